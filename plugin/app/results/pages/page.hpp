// Puts together a page that needs no other file: its markup, styles, scripts, words and font.
#pragma once

#include <nlohmann/json.hpp>

#include <functional>
#include <string>

#include "geodata/base/words.hpp"

namespace rahyab::results {

/// With every '<' escaped, no text of a user's can end the script element that holds it.
std::string script_safe(const nlohmann::json& json);

/// Members of an object as script_safe() would write them. The streets of a city are on thousands
/// of pages, and would take most of the time as a tree of JSON.
struct JsonMembers {
    std::string text;
};

class PageFrame {
public:
    /// Files below plugin/app/results. Those of this folder come before the styles and scripts.
    PageFrame(const std::string& markup, const Names& styles, const Names& scripts);

    /// `fallback` is the markup for a viewer that runs no scripts.
    std::string fill(const std::string& title, const std::string& fallback,
                     const nlohmann::json& plan, const JsonMembers& backdrop) const;
    /// The plan gets a list of `vehicles`, made one by one, since a city's would take a gigabyte as
    /// a tree of JSON.
    std::string fill(const std::string& title, const std::string& fallback,
                     const nlohmann::json& plan, const JsonMembers& backdrop, std::size_t vehicles,
                     const std::function<nlohmann::json(std::size_t)>& vehicle_at) const;

private:
    std::string with_data(const std::string& title, const std::string& fallback,
                          std::string data) const;

    std::string markup_;
    std::string style_;
    std::string script_;
    std::string words_;
};

/// The CSS of the font "Rahyab" if `text` has letters of the Arabic script, else nothing.
std::string font_for(std::string_view text);

}  // namespace rahyab::results

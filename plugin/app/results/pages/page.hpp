// Puts together a page that needs no other file: its markup, styles, scripts, words and font.
#pragma once

#include <nlohmann/json.hpp>

#include <functional>
#include <string>

#include "geodata/base/words.hpp"

namespace rahyab::results {

class PageFrame {
public:
    /// Files below plugin/app/results. Those of this folder come before the styles and scripts.
    PageFrame(const std::string& markup, const Names& styles, const Names& scripts);

    /// `fallback` is the markup for a viewer that runs no scripts.
    std::string fill(const std::string& title, const std::string& fallback,
                     const nlohmann::json& plan) const;
    /// The plan gets a list of `vehicles`, made one by one, since a city's would take a gigabyte as
    /// a tree of JSON.
    std::string fill(const std::string& title, const std::string& fallback,
                     const nlohmann::json& plan, std::size_t vehicles,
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

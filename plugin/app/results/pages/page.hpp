// Puts together a page that needs no other file: its markup, styles, scripts, words and font.
#pragma once

#include <nlohmann/json.hpp>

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

private:
    std::string markup_;
    std::string style_;
    std::string script_;
    std::string words_;
};

/// The CSS of the font "Rahyab" if `text` has letters of the Arabic script, else nothing.
std::string font_for(std::string_view text);

}  // namespace rahyab::results

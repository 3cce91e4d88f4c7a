// Tells what a heading of several words, such as "Waste weight (t)", is likely to mean.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "geodata/tables/naming/vocabulary.hpp"

namespace rahyab::tables {

/// How a column's numbers come to the unit that Rahyab reads them in.
struct Conversion {
    double factor = 1;
    std::string_view unit = {};  ///< The heading's, where the factor is not 1.
};

struct HeadingMatch {
    int rank = 0;  ///< The lower, the surer.
    Conversion conversion = {};
};

/// Folded, and parted also at capitals and digits: "LongX4326" has three.
std::vector<std::string> heading_words(std::string_view heading);

/// Nothing unless every word of the heading suits the column `name`.
std::optional<HeadingMatch> match_heading(std::string_view heading, std::string_view name);

/// By the unit at the end of a heading that the user chose for the column `name`.
Conversion conversion_of(std::string_view heading, std::string_view name);

Content content_of(std::string_view name);

/// Whether it matches any column.
bool is_likely_heading(std::string_view text);

/// Such as "(kg)" or "hh:mm".
bool is_unit(std::string_view text);

}  // namespace rahyab::tables

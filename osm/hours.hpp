// Days and times as OpenStreetMap writes them, such as "Sa-We 07:00-09:00,16:00-18:00; PH off".
#pragma once

#include <bitset>
#include <optional>
#include <string_view>
#include <vector>

#include "routing/network/store/rules.hpp"

namespace rahyab::osm {

/// A bit for each minute of each kind of day. The two differ where the text hangs on something
/// unknown, such as the date or the sunset, or can be read in two ways.
struct Week {
    using Minutes = std::bitset<std::size_t{network::kinds_of_day} * network::day_minutes>;
    Minutes surely;
    Minutes possibly;
    bool has_unknowns = false;
};

/// Nothing if it cannot be read.
std::optional<Week> parse_hours(std::string_view text);

std::vector<network::WeekSpan> spans_of(const Week& week);

}  // namespace rahyab::osm

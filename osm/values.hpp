// Tags, and the numbers with units that their values hold.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace rahyab::osm {

struct Tags {
    std::vector<std::pair<std::string_view, std::string_view>> pairs;

    /// The value under `key` followed by `suffix`; empty if there is none.
    std::string_view get(std::string_view key, std::string_view suffix = {}) const;
};

inline bool is_any(std::string_view value, std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, value) != words.end();
}

std::string_view trimmed(std::string_view text);

/// In lower case, with Persian and Arabic digits, and typographic marks, as their ASCII kin.
std::string plain_text(std::string_view text);

/// The parts between semicolons, without the spaces around them.
std::vector<std::string_view> split_list(std::string_view value);

// Each gives infinity for a value such as `none`, nothing for one that cannot be read, and for a
// list or a range the least.

/// From 50, 30 mph, walk, IR:urban, DE:zone30 and the like.
std::optional<float> parse_kmh(std::string_view value);
/// From 3.5, 3,5 t, 7500 kg, 3.5 tons, 10 st or 20,000 lbs.
std::optional<float> parse_tonnes(std::string_view value);
/// From 3.8, 3.8 m, 3m80, 380 cm, 12 ft or 12'6".
std::optional<float> parse_metres(std::string_view value);

}  // namespace rahyab::osm

#include "geodata/base/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rahyab {

std::string list_all(const Names& words) {
    std::string list;
    // Translators: what stands between the members of a list.
    const std::string comma = tr(", ");
    for (const std::string& word : words)
        list += (&word == words.data() ? "" : comma) + isolated(word);
    return list;
}

std::string list_words(const Names& words) {
    constexpr std::size_t most_shown = 12;
    if (words.size() <= most_shown) return list_all(words);
    return tr("{} and {} more", list_all({words.begin(), words.begin() + most_shown}),
              words.size() - most_shown);
}

int edit_distance(std::string_view first, std::string_view second) {
    std::vector<int> row(second.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    std::vector<int> above = row;
    std::vector<int> two_above = row;
    for (std::size_t i = 1; i <= first.size(); ++i) {
        two_above.swap(above);
        above.swap(row);
        row[0] = static_cast<int>(i);
        for (std::size_t j = 1; j <= second.size(); ++j) {
            const int change = above[j - 1] + (first[i - 1] == second[j - 1] ? 0 : 1);
            row[j] = std::min({above[j] + 1, row[j - 1] + 1, change});
            const bool swapped =
                i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1];
            if (swapped) row[j] = std::min(row[j], two_above[j - 2] + 1);
        }
    }
    return row.back();
}

std::string nearest_word(std::string_view word, const Names& known) {
    const std::string typed = lower_case(std::string(word));
    // A part of a name, as "unload" is of "unload_minutes", counts as a slip of under two letters.
    const auto unlikeness = [&](const std::string& name) {
        const double distance = edit_distance(typed, name);
        const bool is_part =
            std::min(typed.size(), name.size()) >= 3 &&
            (name.find(typed) != std::string::npos || typed.find(name) != std::string::npos);
        return is_part ? std::min(distance, 1.5 + distance / 100) : distance;
    };
    return *std::ranges::min_element(known, {}, unlikeness);
}

std::string with_separators(double value, int decimals) {
    std::string text = fmt::format("{:.{}f}", std::abs(value), decimals);
    const bool is_zero = text.find_first_not_of("0.") == std::string::npos;
    const int digits = static_cast<int>(text.size()) - (decimals > 0 ? decimals + 1 : 0);
    for (int place = digits - 3; place > 0; place -= 3) text.insert(place, ",");
    return local_digits(value < 0 && !is_zero ? "-" + text : text);
}

std::string plain_clock_text(double seconds) {
    const long minutes = std::lround(seconds / 60);
    const bool next_day = minutes > 24 * 60;
    return fmt::format("{:02}:{:02}{}", minutes / 60 - (next_day ? 24 : 0), minutes % 60,
                       next_day ? " (next day)" : "");
}

std::string clock_text(double seconds) {
    const std::string plain = plain_clock_text(seconds);
    const std::size_t space = plain.find(' ');
    const std::string time = local_digits(plain.substr(0, space));
    return space == std::string::npos ? time : tr("{} (next day)", time);
}

std::string duration_text(double seconds) {
    if (seconds < 59) return tr("{:.0f} s", std::ceil(seconds));
    const long minutes = std::lround(seconds / 60);
    if (minutes < 60) return tr("{} min", minutes);
    return tr("{} h {:02} min", minutes / 60, minutes % 60);
}

std::string distance_text(double metres) {
    return metres < 10'000 ? tr("{:.0f} m", metres) : tr("{:.1f} km", metres / 1000);
}

std::string amount_text(double amount) {
    return local_digits(fmt::format("{}", std::round(amount * 100) / 100));
}

}  // namespace rahyab

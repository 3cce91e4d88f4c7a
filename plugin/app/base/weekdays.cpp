#include "plugin/app/base/weekdays.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "geodata/base/text.hpp"

namespace rahyab {
namespace {

struct NamedDays {
    Weekdays days;
    std::array<std::string_view, 3> names;
};

constexpr std::array<NamedDays, 10> named_days{{
    {every_day, {"every", "daily", "هر روز"}},
    {0b0010101, {"even", "even nights", "زوج"}},
    {0b0101010, {"odd", "odd nights", "فرد"}},
    {0b0000001, {"saturday", "sat", "شنبه"}},
    {0b0000010, {"sunday", "sun", "یکشنبه"}},
    {0b0000100, {"monday", "mon", "دوشنبه"}},
    {0b0001000, {"tuesday", "tue", "سه شنبه"}},
    {0b0010000, {"wednesday", "wed", "چهارشنبه"}},
    {0b0100000, {"thursday", "thu", "پنجشنبه"}},
    {0b1000000, {"friday", "fri", "جمعه"}},
}};

std::optional<Weekdays> days_named(std::string_view word) {
    const std::string key = replaced(name_key(word), "روزهای", "");  // "The even days".
    const auto matches = [&](std::string_view name) { return name_key(name) == key; };
    for (const NamedDays& entry : named_days) {
        if (std::ranges::any_of(entry.names, matches)) return entry.days;
    }
    return std::nullopt;
}

std::optional<Weekdays> days_listed(std::string_view text, std::string_view separators) {
    Weekdays days;
    for (const std::string& word : split_list_cell(text, separators)) {
        const std::optional<Weekdays> named = days_named(word);
        if (!named) return std::nullopt;
        days |= *named;
    }
    return days.any() ? std::optional(days) : std::nullopt;
}

}  // namespace

std::optional<Weekdays> parse_weekdays(std::string_view text) {
    // Some names hold a space, so spaces part the names only where nothing else does.
    if (const auto days = days_listed(text, "")) return days;
    return days_listed(text, " /");
}

std::string weekday_word(int day) {
    const auto entry = std::ranges::find(named_days, Weekdays().set(day), &NamedDays::days);
    return std::string(entry->names.front());
}

}  // namespace rahyab

#include "plugin/app/scenario/keys/keys.hpp"

#include <fmt/format.h>

#include "geodata/base/language.hpp"

namespace rahyab::scenario {
namespace {

std::optional<std::string> doubt_about(const Opening& opening, const WorkingDay& day) {
    if (!opening.looks_swapped() || day.window(opening.open, opening.close)) return std::nullopt;
    return tr(
        "the window closes at {} before it opens at {}; swap the two, or write the next "
        "day's hours from 24:00 on",
        clock_text(opening.close.value_or(0)), clock_text(opening.open.value_or(0)));
}

Openings parse_openings(std::string_view text, const WorkingDay& day) {
    Openings openings;
    for (const std::string& part : split_list_cell(replaced(text, " and ", ";"), "/&\n")) {
        const auto ends = span_ends(part);
        if (!ends) {
            throw BadWord(tr("windows has '{}'; write them like 08:00-12:00; 16:00-20:00", part));
        }
        const Opening& opening =
            openings.emplace_back(Opening{parse_clock(ends->first), parse_clock(ends->second)});
        if (const auto doubt = doubt_about(opening, day)) throw BadWord(*doubt);
    }
    constexpr std::size_t most_windows = 8;
    if (openings.size() > most_windows)
        throw BadWord(tr("one visit can have at most {} windows", most_windows));
    return openings;
}

}  // namespace

Names names_of(const Keys& keys) {
    Names names;
    for (const Key& key : keys) names.push_back(key.name);
    return names;
}

void read_keys(const Values& values, const Keys& keys) {
    for (const auto& [name, read, presence] : keys) {
        if (presence == Presence::required) values.require(name);
        if (read && (presence == Presence::implied || values.has(name))) read(values, name);
    }
}

KeyReader as_text(std::string& target) {
    return [&target](const Values& values, auto key) { target = *values.text(key); };
}

KeyReader as_whole(int& target, Range range) {
    return [&target, range](const Values& values, auto key) {
        target = values.whole(key, range).value_or(target);
    };
}

KeyReader as_flag(bool& target) {
    return
        [&target](const Values& values, auto key) { target = values.flag(key).value_or(target); };
}

KeyReader as_clock(double& target) {
    return
        [&target](const Values& values, auto key) { target = values.clock(key).value_or(target); };
}

KeyReader by(std::function<void()> read) {
    return [read = std::move(read)](const Values&, std::string_view) { read(); };
}

std::optional<std::pair<std::string, std::string>> span_ends(std::string_view text) {
    std::string plain = ascii_digits(text);
    for (const char* dash : {"–", "—", "−", "~", " to ", "تا", "الی"})
        plain = replaced(plain, dash, "-");
    Names ends = split_words(plain, "-");
    if (ends.size() != 2) return std::nullopt;
    for (std::string& end : ends) {
        if (end.size() <= 2) end += ":00";
        if (!parse_clock(end)) return std::nullopt;
    }
    return std::pair(ends[0], ends[1]);
}

std::optional<Opening> read_opening(const Values& values, const WorkingDay& day,
                                    const std::string& suffix, Opening defaults) {
    const Opening own{values.clock("open" + suffix), values.clock("close" + suffix)};
    if (!own.open && !own.close) return std::nullopt;
    const Opening opening{own.open ? own.open : defaults.open,
                          own.close ? own.close : defaults.close};
    if (const auto doubt = doubt_about(opening, day)) values.refuse("close" + suffix, *doubt);
    return opening;
}

Keys window_keys(Openings& target, const WorkingDay& day) {
    const auto read = [&](const Values& values, std::string_view) {
        const auto own = read_opening(values, day, "", target.size() == 1 ? target[0] : Opening{});
        if (!own) return;
        target = {*own};
        if (values.has("windows"))
            values.refuse("windows", tr("give either 'windows' or 'open' and 'close', not both"));
    };
    const auto parse = [&](std::string_view text) { return parse_openings(text, day); };
    return {{"open", read, Presence::implied}, {"close"}, {"windows", as_words(target, parse)}};
}

}  // namespace rahyab::scenario

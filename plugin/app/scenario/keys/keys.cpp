#include "plugin/app/scenario/keys/keys.hpp"

#include <fmt/format.h>

#include "geodata/base/language.hpp"

namespace rahyab::scenario {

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

std::optional<model::Window> read_window(const Values& values, const WorkingDay& day,
                                         const std::string& suffix, model::Window defaults) {
    const auto open = values.clock("open" + suffix);
    const auto close = values.clock("close" + suffix);
    if (!open && !close) return std::nullopt;
    const std::optional<model::Window> own = day.window(open, close);
    const model::Window window{own && open ? own->open : open.value_or(defaults.open),
                               own && close ? own->close : close.value_or(defaults.close)};
    if (window.close < window.open) {
        values.refuse("close" + suffix,
                      tr("the window closes at {} before it opens at {}{}",
                         clock_text(window.close), clock_text(window.open),
                         day.end > seconds_per_day ? "" : tr(", and no shift passes midnight")));
    }
    return window;
}

Keys window_keys(model::Window& target, const WorkingDay& day) {
    const auto read = [&](const Values& values, std::string_view) {
        target = read_window(values, day, "", target).value_or(target);
    };
    return {{"open", read, Presence::implied}, {"close"}};
}

}  // namespace rahyab::scenario

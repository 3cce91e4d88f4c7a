#include "plugin/app/scenario/openings.hpp"

#include <algorithm>

#include "geodata/base/time.hpp"

namespace rahyab::scenario {
namespace {

using model::never;
using model::Window;

Window as_given(const Opening& opening) {
    Window window{opening.open.value_or(0), opening.close.value_or(never)};
    if (window.close < window.open) window.close += seconds_per_day;
    return window;
}

/// To a night shift, the small hours are those after its midnight.
Window one_sided(const Opening& opening, Window shift) {
    Window window = as_given(opening);
    if (shift.close <= seconds_per_day) return window;
    if (window.close <= shift.open) window.close += seconds_per_day;
    if (opening.open && window.open < shift.open && window.open + seconds_per_day < shift.close)
        window.open += seconds_per_day;
    return window;
}

void add_one_sided(const Opening& opening, std::span<const Window> shifts,
                   std::vector<Window>& windows) {
    const Window first = one_sided(opening, shifts.front());
    const bool is_agreed = std::ranges::all_of(shifts, [&](Window shift) {
        const Window own = one_sided(opening, shift);
        return own.open == first.open && own.close == first.close;
    });
    if (is_agreed) return windows.push_back(first);
    for (const Window shift : shifts) {
        const Window own = one_sided(opening, shift);
        const Window within{std::max(own.open, shift.open), std::min(own.close, shift.close)};
        if (within.open <= within.close) windows.push_back(within);
    }
}

void add_each_day(Window given, std::vector<Window>& windows) {
    // People write 23:59 for midnight.
    if (given.close == seconds_per_day - seconds_per_minute) given.close = seconds_per_day;
    if (given.open >= seconds_per_day) return windows.push_back(given);
    for (int day = -1; day <= 2; ++day) {
        const double shift = day * seconds_per_day;
        windows.push_back({std::max(0.0, given.open + shift), given.close + shift});
    }
}

}  // namespace

bool Opening::looks_swapped() const {
    if (!open || !close || *close >= *open) return false;
    constexpr double dawn = 5 * seconds_per_hour;
    const double length = *close + seconds_per_day - *open;
    return length < 0 || (length > seconds_per_day / 2 && *close > dawn);
}

model::Hours hours_during(const Openings& openings, std::span<const Window> shifts) {
    if (openings.empty()) return {};
    std::vector<Window> windows;
    for (const Opening& opening : openings) {
        if (opening.open && opening.close) {
            add_each_day(as_given(opening), windows);
        } else if (!shifts.empty()) {
            add_one_sided(opening, shifts, windows);
        }
    }
    std::erase_if(windows, [&](Window window) {
        return std::ranges::none_of(shifts, [&](Window shift) {
            return window.open <= shift.close && window.close >= shift.open && window.close > 0;
        });
    });
    if (windows.empty()) windows = {as_given(openings.front())};
    return open_in(std::move(windows));
}

double earliest_meaning(double clock, std::span<const Window> shifts) {
    double earliest = shifts.empty() ? clock : never;
    for (const Window shift : shifts)
        earliest = std::min(earliest, one_sided({clock, {}}, shift).open);
    return earliest;
}

}  // namespace rahyab::scenario

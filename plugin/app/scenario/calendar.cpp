#include "plugin/app/scenario/calendar.hpp"

#include <algorithm>

#include "routing/dispatch/week/calendar/patterns.hpp"

namespace rahyab::scenario {

int Calendar::days_gathered(Weekdays service_days, int per_week) const {
    const Weekdays served = service_days & ~days_off;
    if (span != Span::week && (per_week == 0 || !served[day])) {
        return dispatch::days_gathered(served, day);
    }
    int most = 0;
    for (const Weekdays days : choices(service_days, per_week)) {
        for (int any = 0; any < dispatch::days_in_week; ++any) {
            most = std::max(most, dispatch::days_gathered(days, any));
        }
    }
    return most;
}

std::vector<Weekdays> Calendar::choices(Weekdays service_days, int per_week) const {
    const Weekdays served = service_days & ~days_off;
    return dispatch::even_patterns(served,
                                   per_week > 0 ? per_week : static_cast<int>(served.count()));
}

std::optional<model::Window> WorkingDay::window(std::optional<double> open,
                                                std::optional<double> close) const {
    model::Window window{open.value_or(0), close.value_or(model::never)};
    const bool has_night = end > seconds_per_day;
    if (has_night && window.close <= start) {
        const bool opens_the_evening_before = window.open > window.close;
        if (open && !opens_the_evening_before) window.open += seconds_per_day;
        window.close += seconds_per_day;
    } else if (has_night && open && !close && *open < start && *open + seconds_per_day < end) {
        window.open += seconds_per_day;
    }
    if (window.close < window.open) return std::nullopt;
    return window;
}

}  // namespace rahyab::scenario

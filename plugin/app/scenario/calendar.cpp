#include "plugin/app/scenario/calendar.hpp"

namespace rahyab::scenario {

int Calendar::days_gathered(Weekdays service_days) const {
    const Weekdays served = service_days & ~days_off;
    if (!served[day]) return 0;
    int days = 1;
    while (!served[(day + 7 - days) % 7]) ++days;
    return days;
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

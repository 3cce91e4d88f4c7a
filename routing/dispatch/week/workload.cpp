#include "routing/dispatch/week/workload.hpp"

#include <algorithm>
#include <cmath>

namespace rahyab::dispatch {

void Workload::add(const ChoreFacts& chore, Pattern pattern, double sign) {
    for (int day = 0; day < days_in_week; ++day) {
        const int gathered = days_gathered(pattern, day);
        if (gathered == 0) continue;
        time[day] += sign * (chore.visit_time + gathered * chore.haul_time);
        room[day] += sign * std::max(chore.visit_room, gathered * chore.haul_room);
    }
}

void Workload::add(const Workload& other, double sign) {
    for (int day = 0; day < days_in_week; ++day) {
        time[day] += sign * other.time[day];
        room[day] += sign * other.room[day];
    }
}

Strain::Strain(const Week& week) {
    for (const Weekday& day : week.days) weekdays_.push_back(day.number);
}

void Strain::calibrate(const Workload& estimated, const ByWeekday& real_time) {
    time_scale_.emplace();
    for (const int day : weekdays_) {
        const bool has_work = estimated.time[day] > 0 && real_time[day] > 0;
        (*time_scale_)[day] = has_work ? real_time[day] / estimated.time[day] : 1;
    }
}

double Strain::need(const Workload& load, int weekday) const {
    // No plan fills every vehicle to the minute and to the brim.
    constexpr double usable_time = 0.97;
    constexpr double usable_room = 0.97;
    const double scale = time_scale_ ? (*time_scale_)[weekday] : 1;
    return std::max(scale * load.time[weekday] / usable_time, load.room[weekday] / usable_room);
}

double Strain::price(const Workload& load) const {
    double sum = 0;
    double squares = 0;
    double peak = 0;
    for (const int day : weekdays_) {
        const double own = need(load, day);
        sum += own;
        squares += own * own;
        peak = std::max(peak, own);
    }
    if (sum <= 0) return 0;
    const auto days = static_cast<double>(weekdays_.size());
    // An hour on a day that is a tenth busier than the mean costs 15% more.
    constexpr double evenness = 0.75;
    const double unevenness = evenness * (squares * days / sum - sum);
    if (!time_scale_) return unevenness;

    // A slope in place of each step shows the search the way down to one vehicle fewer.
    const double slope_length = std::min(1.0, 0.15 * std::max(1.0, std::floor(peak)));
    const double fleet =
        std::floor(peak) + std::sqrt(std::min(1.0, (peak - std::floor(peak)) / slope_length));
    return unevenness + owning_share * days * std::max(1.0, fleet);
}

}  // namespace rahyab::dispatch

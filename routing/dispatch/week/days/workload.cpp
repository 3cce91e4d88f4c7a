#include "routing/dispatch/week/days/workload.hpp"

#include <algorithm>
#include <cmath>

namespace rahyab::dispatch {
namespace {

double crowding_price(double need, double most) {
    // Full days leave the search less choice of which vehicle makes which trip.
    constexpr double tight = 0.1;
    // Dearer than any detour by which work goes to another day.
    constexpr double overflow = 3;
    return tight * std::max(0.0, need - nearly_full * most) + overflow * std::max(0.0, need - most);
}

}  // namespace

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
    time_scale_.fill(pooled_scale_);
}

void Strain::calibrate(const Workload& estimated, const ByWeekday& real_need) {
    double all_estimated = 0;
    double all_real = 0;
    for (const int day : weekdays_) {
        if (estimated.time[day] <= 0 || real_need[day] <= 0) continue;
        time_scale_[day] = real_need[day] / estimated.time[day];
        all_estimated += estimated.time[day];
        all_real += real_need[day];
    }
    if (all_real > 0) pooled_scale_ = all_real / all_estimated;
}

void Strain::set_fleet(std::optional<int> vehicles, double least_peak) {
    fleet_ = vehicles;
    most_need_ = std::max<double>(vehicles.value_or(0), least_peak);
}

double Strain::need(const Workload& load, int weekday) const {
    // No plan fills every vehicle to the brim.
    constexpr double usable_room = 0.97;
    return std::max(time_scale_[weekday] * load.time[weekday], load.room[weekday] / usable_room);
}

double Strain::peak(const Workload& load) const {
    double peak = 0;
    for (const int day : weekdays_) peak = std::max(peak, need(load, day));
    return peak;
}

double Strain::pooled_peak(const Workload& load) const {
    Strain pooled = *this;
    pooled.time_scale_.fill(pooled_scale_);
    return pooled.peak(load);
}

double Strain::price(const Workload& load) const {
    double sum = 0;
    double squares = 0;
    double peak = 0;
    double crowding = 0;
    for (const int day : weekdays_) {
        const double own = need(load, day);
        sum += own;
        squares += own * own;
        peak = std::max(peak, own);
        if (fleet_) crowding += crowding_price(own, most_need_);
    }
    if (sum <= 0) return 0;
    const auto days = static_cast<double>(weekdays_.size());
    const double unevenness = squares * days / sum - sum;
    if (!fleet_) return unevenness + days * peak - sum;

    // An hour on a day that is a tenth busier than the mean costs 2.4% more.
    constexpr double evenness = 0.12;
    // Where days differ by a quarter anyway, a little less of that is worth no detour.
    constexpr double most_felt = 0.25 * 0.25;
    // Sharing days leaves some a quarter busier than the mean, and others about half as busy. Days
    // that differ much more must save much driving.
    constexpr double busiest = 1.35;
    constexpr double lightest = 0.45;
    constexpr double beyond_that = 2;
    const double mean = sum / days;
    double lopsided = 0;
    for (const int day : weekdays_) {
        const double own = need(load, day);
        lopsided += std::abs(own - std::clamp(own, lightest * mean, busiest * mean));
    }
    return evenness * std::min(unevenness, most_felt * sum) + crowding + beyond_that * lopsided;
}

}  // namespace rahyab::dispatch

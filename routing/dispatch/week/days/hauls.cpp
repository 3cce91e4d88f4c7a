#include "routing/dispatch/week/days/hauls.hpp"

#include <algorithm>
#include <cmath>

namespace rahyab::dispatch {

void Hauls::add(const Hauls& other, int days_gathered, double sign) {
    const double amounts = sign * days_gathered;
    for (int ring = 0; ring < rings; ++ring) {
        hops[ring] += sign * other.hops[ring];
        hauling[ring] += amounts * other.hauling[ring];
    }
    for (int level = 0; level < levels; ++level)
        head_starts[level] += amounts * other.head_starts[level];
}

HaulSavings::HaulSavings(const Survey& survey) {
    std::vector<double> head_starts{0};
    for (const ChoreFacts& chore : survey.chores) {
        ring_width_ = std::max(ring_width_, chore.to_site / Hauls::rings);
        head_starts.push_back(chore.head_start);
    }
    // First trips are a small share of all, so the levels lie closer towards the top.
    std::ranges::sort(head_starts, std::greater{});
    auto rank = static_cast<double>(head_starts.size() - 1);
    for (double& level : levels_) {
        level = head_starts[static_cast<std::size_t>(rank)];
        rank *= 0.7;
    }
}

Hauls HaulSavings::of(const ChoreFacts& chore) const {
    Hauls hauls;
    if (ring_width_ == 0) return hauls;
    hauls.hops[std::min(static_cast<int>(chore.to_site / ring_width_), Hauls::rings - 1)] =
        chore.hop;
    for (int ring = 0; ring < Hauls::rings; ++ring) {
        hauls.hauling[ring] =
            2 * chore.loads * std::clamp(chore.to_site - ring * ring_width_, 0.0, ring_width_);
    }
    for (int level = 0; level < Hauls::levels; ++level)
        hauls.head_starts[level] = chore.loads * std::max(0.0, chore.head_start - levels_[level]);
    return hauls;
}

double HaulSavings::saving(const Hauls& day, double vehicles) const {
    // A haul serves the chores on its way. At best, it and their hops add up as the sides of a
    // right angle do; streets allow this share of that.
    constexpr double on_the_way = 0.5;
    double saved = 0;
    for (int ring = 0; ring < Hauls::rings; ++ring) {
        const double hops = day.hops[ring];
        const double hauling = day.hauling[ring];
        saved += on_the_way * (hops + hauling - std::sqrt(hops * hops + hauling * hauling));
    }
    // Each vehicle has one first trip, and those go to the loads that gain most from it.
    double first_trips = model::never;
    for (int level = 0; level < Hauls::levels; ++level)
        first_trips = std::min(first_trips, levels_[level] * vehicles + day.head_starts[level]);
    return saved + first_trips;
}

}  // namespace rahyab::dispatch

#include "routing/dispatch/week/least_fleet.hpp"

#include <algorithm>
#include <cmath>

namespace rahyab::dispatch {

std::vector<Drawing> draw_for_least_fleet(const FleetFacts& facts, const Judged& so_far,
                                          const Draw& draw, Strain& strain) {
    // Not the fleet, which rough days swell by each taking other types.
    double most_routes = 0;
    for (const model::Plan& day : so_far.plan.plans)
        most_routes = std::max(most_routes, static_cast<double>(day.routes.size()));
    // Where windows or other rules keep out a vehicle that the hours and loads do not need, the
    // estimates cannot tell what fits a fleet. Even days are then the safe way to a small one.
    constexpr double easy_fit = 0.88;
    if (!facts.was_hurried && facts.peak_so_far < easy_fit * (most_routes - 1)) {
        strain.set_fleet(std::nullopt);
        return draw(strain);
    }
    const double peak = facts.least_peak;
    int fleet = std::min(static_cast<int>(std::ceil(peak / likely_gain)), facts.owned);
    const bool is_proven = so_far.fleet > 0 && so_far.fleet <= fleet && so_far.missing.empty();
    if (is_proven) fleet = so_far.fleet;
    strain.set_fleet(fleet, peak);
    std::vector<Drawing> tight = draw(strain);
    if (is_proven || facts.is_rough || peak <= nearly_full * fleet || fleet == facts.owned)
        return tight;

    strain.set_fleet(fleet + 1);
    std::vector<Drawing> loose = draw(strain);
    constexpr double little_share = 0.015;
    constexpr double little_days = 0.5;
    const double added = tight.front().value - loose.front().value;
    if (added > std::max(little_days, little_share * loose.front().value)) return loose;
    strain.set_fleet(fleet, peak);
    return tight;
}

}  // namespace rahyab::dispatch

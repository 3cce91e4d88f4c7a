// Tries to do the work with fewer vehicles, which small steps would seldom find: a fixed cost is
// saved only with a vehicle's very last task.
#pragma once

#include "routing/search/drivers/team.hpp"

namespace rahyab::search {

/// Takes vehicles away, lets the others run late, and anneals until they are on time again. Each
/// function leaves a smaller fleet in the course if that pays, and returns the steps made.
class FleetShrinker {
public:
    /// With a cap in the goal, a smaller fleet pays whenever it keeps under that.
    FleetShrinker(Team& team, Course& course, const Goal& goal = {})
        : team_(team), course_(course), goal_(goal) {}

    /// Takes away the vehicles for which the others have the hours and the room already.
    std::int64_t drop_spare_vehicles(const Budget& budget, double heat);

    /// Takes away one more, if shorter driving might make up for it. That needs a whole cooling,
    /// which is given up early if the lateness does not fall quickly enough.
    std::int64_t squeeze(const Budget& budget);
    /// How far the cooling of the last squeeze had gone when it succeeded; 0 if it did not.
    double reached() const { return reached_; }
    /// Whether the last squeeze() failed within a quarter of its budget.
    bool gave_up_early() const { return gave_up_early_; }

private:
    const kernel::Draft& start() const;
    /// Nothing if the other days cannot be driven then.
    std::optional<Course> without(const kernel::Draft& draft, int vehicles);
    bool pays(const kernel::Draft& smaller) const;
    void take(kernel::Draft smaller);

    Team& team_;
    Course& course_;
    double cost_scale_ = 1;
    Goal goal_;
    double reached_ = 0;
    bool gave_up_early_ = false;
    int failed_size_ = 0;  ///< The fleet that a squeeze could not make smaller.
};

/// Prices the hours of the emptiest day, so that its work flows to the others.
void drain_emptiest_day(Team& team, kernel::Draft& draft);
void stop_draining(kernel::Draft& draft);

}  // namespace rahyab::search

#include "routing/dispatch/week/least_fleet.hpp"

#include "tests/routing/dispatch/week/weeks.hpp"

namespace rahyab::dispatch {
namespace {

/// For work that fills 2.5 vehicles, given the vehicle types of each day's routes so far.
std::optional<int> fleet_drawn_for(const std::vector<std::vector<int>>& days, int fleet_so_far,
                                   bool was_hurried) {
    Judged so_far{.fleet = fleet_so_far};
    for (const std::vector<int>& types : days) {
        model::Plan& plan = so_far.plan.plans.emplace_back();
        for (const int type : types) plan.routes.push_back({type});
    }
    Strain strain(town_week(1000));
    draw_for_least_fleet(
        {.owned = 10, .least_peak = 2.5, .peak_so_far = 2.5, .was_hurried = was_hurried}, so_far,
        [](const Strain&) { return std::vector<Drawing>(1); }, strain);
    return strain.fleet();
}

TEST_CASE("days are only made even where settled routes need vehicles that the hours do not") {
    CHECK(!fleet_drawn_for({{0, 0, 0, 0, 0}}, 5, false));
    CHECK(fleet_drawn_for({{0, 0, 0, 0, 0}}, 5, true) == 3);
    CHECK(fleet_drawn_for({{0, 0, 0}, {1, 1, 0}}, 5, false) == 3);
}

}  // namespace
}  // namespace rahyab::dispatch

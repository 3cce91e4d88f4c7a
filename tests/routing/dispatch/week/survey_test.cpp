#include "routing/dispatch/week/days/survey.hpp"

#include "routing/dispatch/week/days/districts.hpp"
#include "routing/dispatch/week/fit_hops.hpp"
#include "routing/kernel/gate/complete.hpp"
#include "tests/routing/dispatch/week/weeks.hpp"

namespace rahyab::dispatch {
namespace {

/// Drives to and from one place take a quarter of the time, at the same cost.
class FastRoad : public travel::PlaneRoads {
public:
    FastRoad(std::vector<model::Point> points, model::Place place)
        : PlaneRoads(std::move(points), travel::Rounding::exact), place_(place) {}

    model::LegTable table(int type, int period, std::span<const model::Place> from,
                          std::span<const model::Place> to, int threads) const override {
        model::LegTable legs = PlaneRoads::table(type, period, from, to, threads);
        for (std::size_t leg = 0; leg < legs.seconds.size(); ++leg) {
            if (from[leg / to.size()] == place_ || to[leg % to.size()] == place_)
                legs.seconds[leg] /= 4;
        }
        return legs;
    }

private:
    model::Place place_;
};

TEST_CASE("a fast road to the disposal site does not change who gains from a first trip") {
    std::vector<model::Point> points{{-100, 0}, {100, 0}, {400, 0}};
    model::Problem problem = bins_at(points, 10, 1000);
    problem.sites.push_back({"tip", {300, 0}, {4}});
    problem.vehicle_types.front().transfer_sites = {1};
    points.insert(points.end(), {{0, 0}, {300, 0}});
    problem.roads = std::make_shared<FastRoad>(points, 4);
    const std::vector<ChoreFacts> bins = survey(week_of(problem, 1, {1, 1, 1}), 1).chores;
    // Metres saved, at the hauls' four a second, in days of 1000 seconds.
    CHECK(bins[0].head_start == Approx(300.0 / 4000));
    CHECK(bins[1].head_start == Approx(100.0 / 4000));
    CHECK(bins[2].head_start == Approx(-300.0 / 4000));
}

TEST_CASE("a bin that may be served in two directions has the hops of both") {
    // The next bin is 10 from where the first is served one way, and 70 from the other.
    model::Problem problem = bins_at({{100, 0}, {110, 0}}, 10, 1000);
    problem.roads = std::make_shared<travel::PlaneRoads>(
        std::vector<model::Point>{{100, 0}, {110, 0}, {0, 0}, {40, 0}}, travel::Rounding::exact);
    const auto hop = [&] { return survey(week_of(problem, 1, {1, 1}), 1).chores[0].hop; };
    const double one_way = hop();
    REQUIRE(one_way > 0);
    problem.tasks[0].modes.push_back({3, 3});
    CHECK(hop() == Approx(4 * one_way));
}

TEST_CASE("hops are lengthened until the estimate is the routes' time without their waiting") {
    // Out along a row of bins and back: 600 s of driving, and 600 s at the bins.
    std::vector<model::Point> points;
    kernel::Itinerary itinerary;
    for (int bin = 0; bin < 30; ++bin) {
        points.push_back({10.0 * (bin + 1), 0});
        itinerary.entries.push_back({model::CallKind::task, bin});
    }
    model::Problem problem = bins_at(points, 1000, 5000);
    problem.tasks.front().window.close = 100;
    problem.tasks.back().window.open = GENERATE(0, 3000);
    const Week week = week_of(problem, 1, std::vector(30, 1));
    const WeekPlan plan{std::vector(30, Pattern(1)), {kernel::complete(problem, {itinerary})}};
    Survey facts = survey(week, 1);
    REQUIRE(5000 * estimate(facts, plan.patterns).time[0] < 1100);
    CHECK(fit_hops(week, judge(week, plan, 1), facts) > 1);
    CHECK(5000 * estimate(facts, plan.patterns).time[0] == Approx(1200));
}

}  // namespace
}  // namespace rahyab::dispatch

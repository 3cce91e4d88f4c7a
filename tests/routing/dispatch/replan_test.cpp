#include "routing/dispatch/replan/replan.hpp"

#include <numeric>
#include <ranges>
#include <set>

#include "routing/dispatch/replan/changes.hpp"
#include "routing/dispatch/replan/head_start.hpp"
#include "routing/dispatch/replan/placing.hpp"
#include "routing/dispatch/replan/shared_tables.hpp"
#include "routing/travel/plane_roads.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_problem.hpp"

using namespace rahyab;
using namespace rahyab::dispatch;
using model::CallKind;

namespace {

constexpr int cases = 40;

/// Each vehicle gets a type of its own, as replanning needs.
void name_vehicles(testing::RandomProblem& made) {
    model::Problem& problem = made.problem;
    const int kinds = static_cast<int>(problem.vehicle_types.size());
    for (int kind = 0; kind < kinds; ++kind) {
        const int count = std::exchange(problem.vehicle_types[kind].count, 1);
        for (int copy = 0; copy < count; ++copy) {
            for (model::Task& task : problem.tasks) {
                if (std::ranges::count(task.vehicle_types, kind) > 0)
                    task.vehicle_types.push_back(static_cast<int>(problem.vehicle_types.size()));
            }
            problem.vehicle_types.push_back(problem.vehicle_types[kind]);
            made.roads->prices.push_back(made.roads->prices[kind]);
        }
    }
}

EarlierDay day_from(const model::Route& route) {
    EarlierDay day{kernel::itinerary_of(route)};
    day.itinerary.not_before = route.calls.front().not_before;
    for (int at = 0; at < std::ssize(route.calls); ++at) {
        if (route.calls[at].kind == CallKind::driver_break)
            day.driver_break = {at - 1, route.calls[at].is_on_the_way};
    }
    return day;
}

/// A random problem, and yesterday's plan for it.
struct Dispatch {
    explicit Dispatch(int seed, int tasks = 24) : random(seed) {
        testing::Rules rules = testing::Rules::drawn(random);
        rules.traffic = random.chance(0.2);
        rules.day_limits = random.chance(0.2);
        testing::RandomProblem made(tasks, rules, random);
        name_vehicles(made);
        problem = made.problem;
    }

    /// Yesterday, some of the tasks did not exist.
    void plan_yesterday(double new_share) {
        model::Problem yesterday = problem;
        for (model::Task& task : yesterday.tasks) {
            task.priority = 0;
            if (random.chance(new_share)) task.demand = {1e6, 1e6};
        }
        earlier = search::solve(yesterday, {.iterations = 300});
        for (const model::Route& route : earlier.routes) days.push_back(day_from(route));
    }

    /// Higher priorities may take the place of old work.
    void level_priorities() {
        for (model::Task& task : problem.tasks) task.priority = 0, task.skip_cost = model::never;
    }

    void run(Keep keep) {
        model::Problem shared = problem;
        shared.roads = roads_sharing_tables(problem, 1);
        redriven = redrive(shared, days, 1);
        plan = replan(shared, days, redriven, keep, {.iterations = 300});
        changes = list_changes(shared, days, redriven, keep, plan);
        REQUIRE(evaluate(problem, plan).feasible());
    }

    std::vector<int> served_by(int type) const {
        const auto found = std::ranges::find(plan.routes, type, &model::Route::vehicle_type);
        return found == plan.routes.end() ? std::vector<int>() : tasks_on(*found);
    }

    /// The day's own tasks, in the order in which its vehicle now serves them.
    std::vector<int> kept_of(const EarlierDay& day) const {
        std::vector<int> kept = served_by(day.type());
        std::erase_if(kept,
                      [&](int task) { return std::ranges::count(day.all_tasks(), task) == 0; });
        return kept;
    }

    bool is_reported(int task) const {
        return std::ranges::count(changes, task, &Change::task) > 0;
    }

    Random random;
    model::Problem problem;
    model::Plan earlier;
    std::vector<EarlierDay> days;
    std::vector<RedrivenDay> redriven;
    model::Plan plan;
    std::vector<Change> changes;
};

std::set<int> as_set(const std::vector<int>& tasks) {
    return {tasks.begin(), tasks.end()};
}

}  // namespace

TEST_CASE("an unchanged problem keeps every stop's vehicle, order and trip") {
    for (int seed = 0; seed < cases; ++seed) {
        CAPTURE(seed);
        Dispatch desk(seed);
        desk.earlier = search::solve(desk.problem, {.iterations = 600});
        for (const model::Route& route : desk.earlier.routes) desk.days.push_back(day_from(route));
        desk.run(Keep::order);
        const model::Evaluation before = evaluate(desk.problem, desk.earlier);
        for (const EarlierDay& day : desk.days) CHECK(desk.kept_of(day) == day.ordered_tasks());
        // Work that was left out may always be let in.
        if (!before.unserved.empty()) continue;
        CHECK(desk.changes.empty());
        REQUIRE(desk.plan.routes.size() == desk.earlier.routes.size());
        for (std::size_t route = 0; route < desk.plan.routes.size(); ++route) {
            CHECK(std::ranges::equal(desk.plan.routes[route].calls,
                                     desk.earlier.routes[route].calls, {}, &model::Call::index,
                                     &model::Call::index));
        }
    }
}

TEST_CASE("new work never moves a stop that is to keep its order or its vehicle") {
    const Keep keep = GENERATE(Keep::order, Keep::vehicle);
    int added = 0;
    for (int seed = 0; seed < cases; ++seed) {
        CAPTURE(seed, keep);
        Dispatch desk(seed);
        desk.level_priorities();
        desk.plan_yesterday(0.25);
        desk.run(keep);
        for (const EarlierDay& day : desk.days) {
            CHECK(as_set(desk.kept_of(day)) == as_set(day.ordered_tasks()));
            if (keep == Keep::order) CHECK(desk.kept_of(day) == day.ordered_tasks());
        }
        for (const Change& change : desk.changes) CHECK(change.cause == Cause::not_listed);
        added += static_cast<int>(desk.changes.size());
    }
    CHECK(added > 2 * cases);
}

TEST_CASE("a locked day stays as it is, whatever happens to the others") {
    const Keep keep = GENERATE(Keep::order, Keep::vehicle, Keep::most);
    for (int seed = 0; seed < cases; ++seed) {
        CAPTURE(seed, keep);
        Dispatch desk(seed);
        desk.plan_yesterday(0.25);
        if (desk.days.size() < 2) continue;
        desk.days[0].is_locked = true;
        desk.problem.vehicle_types[desk.days[1].type()].count = 0;
        desk.days[1].itinerary.vehicle_type = missing_vehicle;
        desk.run(keep);
        CHECK(std::ranges::equal(desk.plan.routes[0].calls, desk.earlier.routes[0].calls, {},
                                 &model::Call::index, &model::Call::index));
        for (const int task : desk.days[1].ordered_tasks()) CHECK(desk.is_reported(task));
    }
}

TEST_CASE(
    "when the rules tighten, only days that break one lose work, and each loss has a reason") {
    const Keep keep = GENERATE(Keep::order, Keep::vehicle);
    int moved = 0;
    for (int seed = 0; seed < cases; ++seed) {
        CAPTURE(seed, keep);
        Dispatch desk(seed);
        desk.level_priorities();
        // A day that changes its times could cut the gap to a visit on another.
        for (model::Task& task : desk.problem.tasks) task.follows = -1;
        desk.plan_yesterday(0);
        if (desk.days.empty()) continue;
        EarlierDay& tight = desk.days.front();
        const int limit = static_cast<int>(tight.ordered_tasks().size()) - 1;
        desk.problem.vehicle_types[tight.type()].most_tasks = limit;
        tight.is_locked = seed % 3 == 0;
        desk.run(keep);
        for (const EarlierDay& day : desk.days) {
            std::vector<int> unreported = day.ordered_tasks();
            std::erase_if(unreported, [&](int task) { return desk.is_reported(task); });
            std::vector<int> kept = desk.kept_of(day);
            std::erase_if(kept, [&](int task) { return desk.is_reported(task); });
            CHECK(as_set(kept) == as_set(unreported));
            if (keep == Keep::order) CHECK(kept == unreported);
            // One too many, so one goes.
            CHECK(unreported.size() == day.ordered_tasks().size() - (&day == &tight ? 1 : 0));
        }
        for (const Change& change : desk.changes) {
            if (change.from_day < 0) continue;
            CHECK(change.rule.kind == model::ViolationKind::too_many_tasks);
            moved += change.to_route >= 0 ? 1 : 0;
        }
    }
    CHECK(moved > cases / 2);
}

TEST_CASE("by default the moves save more than their price") {
    int moved = 0;
    for (int seed = 0; seed < cases; ++seed) {
        CAPTURE(seed);
        Dispatch desk(seed);
        desk.level_priorities();
        model::Problem scattered = desk.problem;
        for (model::VehicleType& type : desk.problem.vehicle_types) type.fixed_cost *= 10;
        for (model::Task& task : scattered.tasks) {
            task.affinities = {{{desk.random.below(desk.problem.vehicle_types.size())}, 1000}};
        }
        desk.earlier = search::solve(scattered, {.iterations = 100});
        const model::Evaluation before = evaluate(desk.problem, desk.earlier);
        if (!before.unserved.empty()) continue;
        for (const model::Route& route : desk.earlier.routes) desk.days.push_back(day_from(route));
        desk.run(Keep::most);
        const double price = move_prices(desk.problem, desk.redriven).usual;
        const double saving = before.objective() - evaluate(desk.problem, desk.plan).objective();
        if (!desk.changes.empty()) CHECK(saving >= 0.9 * price * desk.changes.size());
        moved += static_cast<int>(desk.changes.size());
    }
    CHECK(moved > 0);
}

TEST_CASE("a stop without a place gets the best of all places on its vehicle") {
    for (int seed = 0; seed < cases; ++seed) {
        CAPTURE(seed);
        Dispatch desk(seed);
        desk.plan_yesterday(0);
        if (desk.days.empty() || desk.days[0].ordered_tasks().size() < 2) continue;
        EarlierDay day{{desk.days[0].type(), desk.days[0].itinerary.entries}};
        auto& entries = day.itinerary.entries;
        if (entries[1].kind != CallKind::task) continue;
        day.unplaced = {entries.front().index};
        entries.erase(entries.begin());

        const auto cost_of = [&](const kernel::Itinerary& itinerary) {
            const auto result = evaluate(desk.problem, kernel::complete(desk.problem, {itinerary}));
            return result.feasible() ? result.totals.cost + result.totals.penalty : model::never;
        };
        double least = model::never;
        for (std::size_t at = 0; at <= entries.size(); ++at) {
            if (at == entries.size() && entries.back().kind != CallKind::task) continue;
            kernel::Itinerary trial = day.itinerary;
            trial.entries.insert(trial.entries.begin() + at, {CallKind::task, day.unplaced[0]});
            least = std::min(least, cost_of(trial));
        }
        EarlierDay placed{with_best_places(desk.problem, day)};
        CHECK(cost_of(placed.itinerary) <= least + 1e-6);
        std::vector<int> order = placed.ordered_tasks();
        CHECK(std::erase(order, day.unplaced[0]) == 1);
        CHECK(order == day.ordered_tasks());
    }
}

TEST_CASE("the lengths of a day's legs bring back its sides, though others would be cheaper") {
    for (int seed = 0; seed < cases; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const testing::RandomProblem made(12, {.modes = true, .streets = true}, random);
        model::Route route = search::solve(made.problem, {.iterations = 0}).routes.front();
        for (model::Call& call : route.calls) {
            if (call.kind == CallKind::task)
                call.mode = made.problem.tasks[call.index].modes.back();
        }
        const auto legs_of = [&](const model::Route& one) {
            const model::Evaluation day = evaluate(made.problem, {{one}});
            std::vector<double> legs;
            for (const model::CallResult& call : day.routes[0].calls | std::views::drop(1)) {
                legs.push_back(call.approach.metres + call.service.metres);
            }
            return legs;
        };
        EarlierDay day = day_from(route);
        day.leg_metres = legs_of(route);
        if (!evaluate(made.problem, {{route}}).feasible()) continue;
        CHECK(legs_of(redrive(made.problem, {day}, 1).front().route) == day.leg_metres);
    }
}

TEST_CASE("shared tables give the search the same plan") {
    for (int seed = 0; seed < 10; ++seed) {
        const Dispatch desk(seed);
        const auto cost_on = [&](const model::Problem& problem) {
            return evaluate(desk.problem, search::solve(problem, {.iterations = 300})).objective();
        };
        model::Problem shared = desk.problem;
        shared.roads = roads_sharing_tables(desk.problem, 1);
        CHECK(cost_on(shared) == cost_on(desk.problem));
    }
}

namespace {

/// Bins of 1 kg at every 10 m of a road that starts at the depot, and trucks of a type each.
model::Problem road_of_bins(int bins, double capacity, int trucks) {
    model::Problem problem{.dimensions = {"kg"}};
    std::vector<model::Point> points;
    for (int bin = 0; bin < bins; ++bin) {
        points.push_back({10.0 * (bin + 1), 0});
        problem.tasks.push_back({std::to_string(bin), points.back(), {{bin, bin}}, {1}});
    }
    problem.sites.push_back({"depot", {}, {bins}});
    points.emplace_back();
    problem.vehicle_types.assign(
        trucks, {.capacity = {capacity}, .shift = {0, 1e5}, .transfer_sites = {0}});
    problem.roads = std::make_shared<travel::PlaneRoads>(points, travel::Rounding::exact);
    return problem;
}

EarlierDay day_of_trips(int type, const std::vector<std::vector<int>>& trips) {
    EarlierDay day{{type}};
    for (const std::vector<int>& trip : trips) {
        for (const int bin : trip) day.itinerary.entries.push_back({CallKind::task, bin});
        day.itinerary.entries.push_back({CallKind::transfer, 0});
    }
    return day;
}

}  // namespace

TEST_CASE("a missing truck's trips go whole to trucks that are not locked") {
    const model::Problem problem = road_of_bins(8, 2, 2);
    const std::vector days{day_of_trips(0, {{0, 1}}), day_of_trips(1, {{2, 3}}),
                           day_of_trips(missing_vehicle, {{7, 6}, {4, 5}})};
    const std::vector<RedrivenDay> redriven = redrive(problem, days, 1);
    model::Plan plan = plan_of(redriven);
    hand_over_trips(problem, days, redriven, {true, false}, 1, plan);
    CHECK(tasks_on(plan.routes[0]) == std::vector{0, 1});
    CHECK(tasks_on(plan.routes[1]) == std::vector{2, 3, 7, 6, 4, 5});
    CHECK(evaluate(problem, plan).feasible());
}

TEST_CASE("a full trip takes a far new bin for the one that it has nearest to the depot") {
    const model::Problem problem = road_of_bins(60, 59, 1);
    std::vector<int> old(60);
    std::iota(old.begin(), old.end(), 0);
    std::erase(old, 55);
    const std::vector days{day_of_trips(0, {old})};
    const auto absent_with = [&](Keep keep) {
        model::Plan plan = plan_of(redrive(problem, days, 1));
        make_room_nearby(problem, Holds(problem, days, keep, {}), {false}, 1, plan);
        return evaluate(problem, plan).unserved;
    };
    CHECK(absent_with(Keep::most) == std::vector{0});
    CHECK(absent_with(Keep::order) == std::vector{55});
}

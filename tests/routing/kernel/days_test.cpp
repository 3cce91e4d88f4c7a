// Summaries and edits against plain walks.
#include "routing/kernel/days/edits.hpp"
#include "routing/kernel/days/timetable.hpp"
#include "routing/kernel/gate/conversion.hpp"
#include "routing/model/evaluator.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_problem.hpp"

using namespace rahyab;
using namespace rahyab::kernel;
using namespace rahyab::testing;

namespace {

/// Stands at each stop in turn, and is set back wherever it comes too late.
TimeSpan walked(std::span<const TimeSpan> stops, Seconds drive, Seconds start) {
    TimeSpan result;
    Seconds clock = start - drive;
    for (const TimeSpan& stop : stops) {
        clock = max(clock + drive, stop.earliest);
        result.lateness += excess(clock, stop.latest);
        clock = min(clock, stop.latest) + stop.duration;
    }
    result.duration = clock - start + result.lateness;
    return result;
}

TimeSpan joined_anyhow(std::span<const TimeSpan> stops, Seconds drive, Random& random) {
    if (stops.size() == 1) return stops.front();
    const int cut = 1 + random.below(stops.size() - 1);
    const TimeSpan first = joined_anyhow(stops.first(cut), drive, random);
    return join(first, drive, joined_anyhow(stops.subspan(cut), drive, random));
}

void edit_at_random(Solution& solution, Random& random) {
    const Workspace& work = solution.work();
    const int task = random.below(work.task_count);
    const Where near = solution.where(random.below(work.task_count));
    const int node = work.first_node(task);
    const int type = random.below(work.rules.size());
    if (solution.is_served(task)) {
        const auto [trip, position] = solution.where(task);
        std::vector<int> loose;
        solution.remove(trip, position, random.between(position + 1, solution.trip(trip).last()),
                        loose);
        if (solution.trip(trip).tasks() == 0) tidy(solution, solution.trip(trip).day);
    } else if (near.trip < 0) {
        if (solution.idle_vehicles(type) == 0) return;
        set_day(solution, solution.new_day({type}), as_day(work, type, {&node, 1}));
    } else if (const Trip& trip = solution.trip(near.trip); work.uses.trips && random.chance(0.2)) {
        add_trip(solution, trip.day, random.between(0, working_trips(solution, trip.day)), node,
                 work.rules[trip.type].last_transfers.front());
    } else {
        solution.insert(near.trip, near.position + random.below(2), node);
    }
}

std::vector<std::vector<int>> nodes_of(const Draft& draft) {
    std::vector<std::vector<int>> nodes;
    nodes.reserve(draft.days.size());
    for (const DayDraft& day : draft.days) nodes.push_back(day.nodes);
    return nodes;
}

}  // namespace

TEST_CASE("joined times are those of the best start, however the stretch is cut") {
    Random random(GENERATE(range(0, 200)));
    const Seconds drive(random.below(10));
    std::vector<TimeSpan> stops(random.between(1, 8));
    for (TimeSpan& stop : stops) {
        const Seconds open(random.below(100));
        stop = {Seconds(random.below(10)), Seconds(), open, open + Seconds(random.below(120))};
    }
    std::pair best(model::never, model::never);
    for (Seconds start = stops[0].earliest; start <= stops[0].latest; start += Seconds(1)) {
        const TimeSpan day = walked(stops, drive, start);
        best = std::min(best, {day.lateness.value, day.duration.value});
    }
    const TimeSpan joined = joined_anyhow(stops, drive, random);
    CHECK(std::pair(joined.lateness.value, joined.duration.value) == best);
    for (const Seconds start : {joined.earliest, joined.latest}) {
        const TimeSpan day = walked(stops, drive, start);
        CHECK(std::pair(day.lateness.value, day.duration.value) == best);
    }
}

TEST_CASE("any edits keep the score true, and undoing them leaves no trace") {
    const int seed = GENERATE(range(0, 80));
    CAPTURE(seed);
    Random random(seed);
    Rules rules = Rules::drawn(random);
    if (seed >= 40) rules = rules.with_fleet_rules(random, 0.5);
    rules.gaps = false;
    rules.load_cost = seed % 2 == 0;
    const model::Problem problem = RandomProblem(12, rules, random).problem;
    const Workspace work(problem, 1);
    Solution solution(work);
    for (int round = 0; round < 60; ++round) {
        const Draft before = solution.draft();
        for (int edits = random.between(1, 4); edits > 0; --edits) edit_at_random(solution, random);
        settle_edits(solution);
        if (random.chance(0.5)) {
            solution.undo();
            REQUIRE(nodes_of(solution.draft()) == nodes_of(before));
            REQUIRE(solution.score().rank.objective == before.score.rank.objective);
        } else {
            solution.keep();
        }
        const model::Evaluation truth = evaluate(problem, plan_of(solution));
        REQUIRE(solution.absent_tasks().size() == truth.unserved.size());
        const auto is_priced = [](const model::Violation& violation) {
            return violation.kind != model::ViolationKind::wrong_vehicle &&
                   violation.kind != model::ViolationKind::too_many_trips;
        };
        // The evaluator goes on to a later window where the kernel is late for the one it chose.
        if (!work.uses.several_windows || solution.score().is_feasible()) {
            REQUIRE(solution.score().is_feasible() ==
                    std::ranges::none_of(truth.violations, is_priced));
        }
        if (truth.feasible() && solution.score().is_feasible())
            REQUIRE(solution.score().rank.objective == Approx(truth.objective()).margin(1e-6));
    }
}

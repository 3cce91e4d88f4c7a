#include "routing/search/drivers/fleet_size.hpp"

#include <algorithm>
#include <limits>

#include "routing/kernel/days/edits.hpp"

namespace rahyab::search {
namespace {

using kernel::Day;
using kernel::Draft;
using kernel::Solution;
using kernel::VehicleRules;

constexpr Seconds endless_day(1e9);

/// The days that cost something to send out, those with the least work first. One always stays.
std::vector<int> emptiest_days(const Solution& solution, double steering) {
    const kernel::Workspace& work = solution.work();
    std::vector<int> days;
    if (work.problem.preferences.use_every_vehicle) return days;
    for (int index = 0; index < std::ssize(solution.days()); ++index) {
        if (work.rules[solution.day(index).type].fixed_cost + steering > 0) days.push_back(index);
    }
    std::ranges::stable_sort(days, {}, [&](int index) {
        const kernel::Summary& day = solution.day(index).summary;
        return work.uses.times ? day.busy.value : day.tasks;
    });
    if (!days.empty() && days.size() == solution.days().size()) days.pop_back();
    return days;
}

/// How many of the emptiest days the others have the hours and the room for, if the driving were
/// shorter by the share `gain`.
int spare_vehicles(const Solution& solution, double steering, double gain) {
    const kernel::Workspace& work = solution.work();
    const auto hours_of = [&](const Day& day) {
        return min(work.rules[day.type].hours(), endless_day);
    };
    const auto room_of = [&](const Day& day) {
        const VehicleRules& rules = work.rules[day.type];
        const Amount room = work.dimensions > 0 ? rules.most_trips * rules.capacity[0] : Amount();
        return rules.day_capacity.empty() ? room : min(room, rules.day_capacity[0]);
    };
    Seconds hours;
    Amount room;
    for (const Day& day : solution.days()) {
        hours += hours_of(day) - day.summary.busy + gain * day.summary.moving;
        room += room_of(day);
        for (const int trip : day.trips)
            room -= work.dimensions > 0 ? solution.trip(trip).load[0] : Amount();
    }
    int spare = 0;
    for (const int index : emptiest_days(solution, steering)) {
        const Day& day = solution.day(index);
        hours -=
            hours_of(day) - (day.has_break ? work.rules[day.type].driver_break->length : Seconds());
        room -= room_of(day);
        if (hours < Seconds() || room < Amount()) break;
        ++spare;
    }
    return spare;
}

/// Where the hour does not matter, the trips of the days that go are given whole to the vehicles
/// with the most time to spare. Their other tasks are absent. No other vehicle can be sent out.
Draft without_days(const Solution& solution, std::span<const int> spared) {
    const kernel::Workspace& work = solution.work();
    Draft draft = solution.draft();
    std::vector<Seconds> spare;
    std::vector<int> trips;
    for (int index = 0; index < std::ssize(solution.days()); ++index) {
        const Day& day = solution.day(index);
        spare.push_back(min(work.rules[day.type].hours(), endless_day) - day.summary.busy);
        trips.push_back(working_trips(solution, index));
    }
    for (const int day : spared) draft.days[day].nodes.clear();
    const auto is_timeless = [&](const kernel::Visit& visit) {
        return visit.task < 0 || (solution.windows()[visit.task].close == model::never &&
                                  !work.is_repeated(visit.task));
    };
    for (const kernel::Trip& trip : solution.trips()) {
        if (trip.day < 0 || trip.tasks() == 0 || !draft.days[trip.day].nodes.empty() ||
            !std::ranges::all_of(trip.visits, is_timeless)) {
            continue;
        }
        int taker = -1;
        for (int index = 0; index < std::ssize(spare); ++index) {
            const kernel::DayDraft& day = draft.days[index];
            const bool may_take = !day.nodes.empty() && day.type == trip.type &&
                                  trips[index] < work.rules[trip.type].most_trips;
            if (may_take && (taker < 0 || spare[index] > spare[taker])) taker = index;
        }
        if (taker < 0) continue;
        std::vector<int>& nodes = draft.days[taker].nodes;
        nodes.back() = work.rules[trip.type].transfers.front();
        for (const kernel::Visit& visit : std::span(trip.visits).subspan(1))
            nodes.push_back(visit.node);
        nodes = as_day(work, trip.type, nodes);
        spare[taker] -= trip.summary.busy;
        ++trips[taker];
    }
    std::erase_if(draft.days, [](const kernel::DayDraft& day) { return day.nodes.empty(); });
    std::ranges::fill(draft.vehicles, 0);
    for (const kernel::DayDraft& day : draft.days) ++draft.vehicles[day.type];
    return draft;
}

}  // namespace

const Draft& FleetShrinker::start() const {
    return course_.current.score.is_feasible() ? course_.current : *course_.best;
}

std::optional<Course> FleetShrinker::without(const Draft& draft, int vehicles) {
    const Solution& solution = team_.view(draft);
    cost_scale_ = cost_scale_of(solution);
    const std::vector<int> days = emptiest_days(solution, goal_.steering.vehicle);
    Annealer& annealer = team_.leader();
    annealer.adopt(without_days(solution, std::span(days).first(vehicles)));
    if (annealer.current().score().undrivable_days > 0) return std::nullopt;
    annealer.squeeze_in(cost_scale_);
    return Course{annealer.current().draft()};
}

bool FleetShrinker::pays(const Draft& smaller) const {
    const model::Rank& rank = smaller.score.rank;
    if (!goal_.most_objective) return rank.beats(start().score.rank);
    return rank.compare_work(start().score.rank) <= 0 && rank.objective <= *goal_.most_objective;
}

void FleetShrinker::take(Draft smaller) {
    smaller.vehicles = course_.current.vehicles;
    if (goal_.most_objective || smaller.score.rank.beats(course_.best->score.rank))
        course_.best = smaller;
    course_.current = std::move(smaller);
}

std::int64_t FleetShrinker::drop_spare_vehicles(const Budget& budget, double heat) {
    const std::int64_t patience = 2000 + 6 * std::ssize(start().tasks);
    std::int64_t steps = 0;
    const auto run = [&](Course& trial, double good_enough, std::int64_t most_steps) {
        const Budget rest = budget.slice(std::min(budget.used(steps), 1.0), 1).capped(most_steps);
        steps += team_.run(trial, rest, {heat, heat, cost_scale_, {}, good_enough});
    };
    const auto may_shrink = [&] {
        return start().score.missing == 0 && start().score.vehicles != failed_size_;
    };
    for (int most = std::numeric_limits<int>::max();
         most > 0 && may_shrink() && budget.used(steps) < 1;) {
        const int count = std::min(
            most, (spare_vehicles(team_.view(start()), goal_.steering.vehicle, 0) + 1) / 2);
        std::optional<Course> trial = count > 0 ? without(start(), count) : std::nullopt;
        if (!trial) break;
        run(*trial, model::never, patience);
        // The squeezed plan is rough, so it may need polishing before it pays.
        if (trial->has_reached(model::never) && !pays(*trial->best)) {
            run(*trial, goal_.most_objective.value_or(start().score.rank.objective), patience);
        }
        team_.forget_penalties();
        if (trial->best && pays(*trial->best)) {
            take(*trial->best);
        } else {
            most = count / 2;
        }
    }
    return steps;
}

std::int64_t FleetShrinker::squeeze(const Budget& budget) {
    // The share of the driving that a whole cooling may still save.
    constexpr double likely_gain = 0.12;
    reached_ = 0;
    gave_up_early_ = false;
    if (start().score.missing > 0 || spare_vehicles(team_.view(start()), 0, likely_gain) == 0)
        return 0;
    std::optional<Course> trial = without(start(), 1);
    if (!trial) return 0;
    constexpr int turns = 8;
    constexpr int lenient_turns = 5;
    // The first plan that keeps the rules may still be too rough to pay.
    const double to_beat = start().score.rank.objective;
    const Stage cooling{0.3, 1, cost_scale_, {.caps_lateness_price = true}, to_beat};
    std::int64_t steps = 0;
    double progress = 0;
    for (int turn = 0; turn < turns && !trial->has_reached(to_beat); ++turn) {
        const double from = static_cast<double>(turn) / turns;
        const double to = static_cast<double>(turn + 1) / turns;
        Stage stage = cooling.slice(from, to);
        progress = stage.from;
        stage.goal.caps_lateness_price = turn < lenient_turns;
        steps += team_.run(*trial, budget.slice(from, to), stage);
        Seconds moving;
        for (const Day& day : team_.view(trial->current).days()) moving += day.summary.moving;
        // The rest of the cooling could not win back more lateness than this.
        if (trial->current.score.lateness > 0.08 * (1 - to) * moving) {
            gave_up_early_ = turn < 2;
            break;
        }
    }
    team_.forget_penalties();
    if (!trial->best || !pays(*trial->best)) {
        failed_size_ = start().score.vehicles;
        return steps;
    }
    take(*trial->best);
    reached_ = progress;
    return steps;
}

void drain_emptiest_day(Team& team, Draft& draft) {
    const Solution& solution = team.view(draft);
    const std::vector<int> days = emptiest_days(solution, 0);
    if (days.empty() || !team.work().uses.day_length) return;
    const int day = days.front();
    const VehicleRules& rules = team.work().rules[solution.day(day).type];
    draft = solution.draft();
    draft.days[day].draining_price = rules.fixed_cost / rules.hours().value;
}

void stop_draining(Draft& draft) {
    for (kernel::DayDraft& day : draft.days) day.draining_price = 0;
}

}  // namespace rahyab::search

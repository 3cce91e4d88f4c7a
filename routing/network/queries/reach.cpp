#include "routing/network/queries/reach.hpp"

#include <algorithm>
#include <queue>

namespace rahyab::network {
namespace {

constexpr int unvisited = -1;
constexpr int not_reached = std::numeric_limits<int>::max();
/// Puts seconds on the scale of metres: 36 km/h.
constexpr double effort_per_second = 10;

double effort(Goal goal, double metres, double seconds) {
    return goal.measure == Measure::distance ? metres : effort_per_second * seconds;
}

double turn_weight(Goal goal, const Turn& turn, double seconds) {
    const double penalty = turn.kind == TurnKind::u_turn ? goal.u_turn_metres : 0;
    return weight_of(turn, effort(goal, 0, seconds) + penalty, seconds);
}

struct Heavier {
    bool operator()(const Reach::Visit& first, const Reach::Visit& second) const {
        return first.progress.weight > second.progress.weight;
    }
};

}  // namespace

Metric goal_metric(const Pace& pace, Goal goal, Regime regime) {
    const auto along = [&pace, goal, regime](const Stretch& stretch) -> Step {
        const std::optional<SpeedRange> range = pace.speeds(stretch.arc, regime);
        if (!range) return {};
        const double metres = stretch.to - stretch.from;
        const double seconds = metres / (range->top_kmh / kmh_per_metre_a_second);
        return {weight_of(effort(goal, metres, seconds), seconds), static_cast<float>(metres),
                static_cast<float>(seconds)};
    };
    const auto turning = [&pace, goal, regime](const Turn& any) -> Step {
        const std::optional<Turn> turn = pace.graph().turn_in(any, regime.phase);
        if (!turn) return {};
        const double seconds = pace.seconds(*turn);
        return {turn_weight(goal, *turn, seconds), 0, static_cast<float>(seconds)};
    };
    return {along, turning};
}

Reach::Reach(const Pace& pace, Goal goal)
    : pace_(pace),
      goal_(goal),
      visit_of_arc_(pace.graph().arc_count(), unvisited),
      fewest_intrusions_(pace.graph().arc_count(), not_reached) {}

Reach::Progress Reach::advance(const Visit& visit, double offset) const {
    const Stretch stretch{visit.arc, visit.from, offset};
    const double start = depart_ + visit.progress.seconds;
    // The shortest way is the shortest of those open: it does not stand and wait.
    if (goal_.measure == Measure::distance &&
        !pace_.speeds(visit.arc, pace_.period_at(start).regime)) {
        return {};
    }
    const double metres = offset - visit.from;
    const double seconds = pace_.arrival(stretch, start) - start;
    if (seconds == unreachable) return {};
    const Progress& before = visit.progress;
    const bool closes = pace_.ever_closes(visit.arc);
    return {before.weight + weight_of(effort(goal_, metres, seconds), seconds),
            before.metres + metres, before.seconds + seconds, before.may_wait || !closes,
            before.meets_closure || closes};
}

Reach::Progress Reach::after_turn(const Progress& before, const Turn& turn) const {
    const double arrive = depart_ + before.seconds;
    const bool may_wait = goal_.measure == Measure::time && before.may_wait;
    const double start = may_wait ? pace_.opening(turn, arrive).value_or(arrive) : arrive;
    const std::optional<Turn> taken = pace_.turn_at(turn, start);
    if (!taken) return {};
    const double seconds = start - arrive + pace_.seconds(*taken);
    return {before.weight + turn_weight(goal_, *taken, seconds), before.metres,
            before.seconds + seconds, before.may_wait, before.meets_closure || turn.varies()};
}

/// A limited search may end before it finds the lawful way round a private road, and must not
/// then take the short cut.
bool Reach::cuts_through(const Visit& visit) {
    const auto intrusions = static_cast<int>(visit.progress.weight / intrusion_weight);
    int& fewest = fewest_intrusions_[pace_.graph().neighbourhood(visit.arc)];
    fewest = std::min(fewest, intrusions);
    return intrusions > fewest;
}

void Reach::search(std::span<const Position> from, double depart, double limit) {
    const Graph& graph = pace_.graph();
    for (const Visit& visit : visits_) {
        visit_of_arc_[visit.arc] = unvisited;
        fewest_intrusions_[graph.neighbourhood(visit.arc)] = not_reached;
    }
    visits_.clear();
    depart_ = depart;

    std::priority_queue<Visit, std::vector<Visit>, Heavier> queue;
    const auto enter = [&](const Visit& visit) {
        visits_.push_back(visit);
        const Progress end = advance(visit, graph.metres(visit.arc));
        if (end.weight == unreachable) return;
        for (const Turn& turn : graph.turns(visit.arc)) {
            if (visit_of_arc_[turn.to] != unvisited) continue;
            const Progress next = after_turn(end, turn);
            const double spent = goal_.measure == Measure::time ? next.seconds : next.metres;
            if (next.weight == unreachable || spent > limit) continue;
            queue.push({turn.to, 0, next, static_cast<int>(visits_.size()) - 1});
        }
    };
    for (const Position start : from) enter({start.arc, start.offset, {0, 0, 0}});
    start_count_ = static_cast<int>(visits_.size());
    while (!queue.empty()) {
        const Visit visit = queue.top();
        queue.pop();
        if (visit_of_arc_[visit.arc] != unvisited) continue;
        if (limit != unreachable && cuts_through(visit)) continue;
        visit_of_arc_[visit.arc] = static_cast<int>(visits_.size());
        enter(visit);
    }
}

Reach::Arrival Reach::best_arrival(std::span<const Position> to) const {
    Arrival best;
    const auto consider = [&](int visit, Position end) {
        if (visits_[visit].arc != end.arc || visits_[visit].from > end.offset) return;
        const Progress progress = advance(visits_[visit], end.offset);
        if (progress.weight < best.progress.weight) best = {visit, end.offset, progress};
    };
    for (const Position end : to) {
        for (int start = 0; start < start_count_; ++start) consider(start, end);
        if (visit_of_arc_[end.arc] != unvisited) consider(visit_of_arc_[end.arc], end);
    }
    return best;
}

std::optional<Reach::Progress> Reach::progress_at(std::span<const Position> to) const {
    const Arrival arrival = best_arrival(to);
    if (arrival.visit == unvisited) return std::nullopt;
    return arrival.progress;
}

std::optional<Journey> Reach::journey(std::span<const Position> to) const {
    const Arrival arrival = best_arrival(to);
    if (arrival.visit == unvisited) return std::nullopt;
    Path path;
    for (int index = arrival.visit; index != unvisited; index = visits_[index].previous) {
        const Visit& visit = visits_[index];
        const double end = path.empty() ? arrival.offset : pace_.graph().metres(visit.arc);
        path.push_back({visit.arc, visit.from, end});
    }
    std::ranges::reverse(path);
    return pace_.travel(std::move(path), depart_);
}

}  // namespace rahyab::network

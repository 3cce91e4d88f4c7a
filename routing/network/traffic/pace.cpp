#include "routing/network/traffic/pace.hpp"

#include <algorithm>
#include <cmath>

#include "routing/network/graph/metric.hpp"
#include "routing/network/store/shape.hpp"

namespace rahyab::network {
namespace {

/// Traffic repeats every day, so what does not open within two never will.
constexpr double longest_wait = 2 * day_seconds;

void add_up(const std::vector<Turn>& turns, Journey& journey) {
    for (const Stretch& stretch : journey.path) journey.metres += stretch.to - stretch.from;
    for (const Turn& turn : turns) {
        journey.u_turns += turn.kind == TurnKind::onward ? 0 : 1;
        journey.junction_u_turns += turn.kind == TurnKind::u_turn ? 1 : 0;
        journey.intrusions += turn.intrudes ? 1 : 0;
    }
}

}  // namespace

Pace::Pace(std::shared_ptr<const Graph> graph, const Traffic& traffic, SpeedSettings settings)
    : graph_(std::move(graph)),
      clock_(traffic, static_cast<int>(graph_->network().zones.size()), graph_->vehicle().profile),
      settings_(settings) {}

Period Pace::period_at(double time) const {
    const TrafficClock::Period traffic = clock_.period_at(time);
    const Phases::Period rules = graph_->phases().period_at(time);
    return {{traffic.regime, rules.phase}, std::min(traffic.end, rules.end)};
}

std::optional<SpeedRange> Pace::speeds(Arc arc, Regime regime) const {
    const Network& network = graph_->network();
    const Directed street = graph_->street(arc);
    const Ruling& ruling = graph_->ruling(arc, regime.phase);
    const Conditions& now = clock_.conditions(regime.traffic, network.segment(street).zone,
                                              network.way(street).road_class);
    if (now.closed || ruling.access == Access::closed) return std::nullopt;

    const double own = settings_.fixed_kmh.value_or(ruling.free_kmh);
    const double allowed = std::max<double>(own, ruling.limit_kmh);
    const double flowing = (now.kmh > 0 && !settings_.fixed_kmh ? now.kmh : own) * now.factor;
    const double top = std::min({flowing, allowed, now.max_kmh, settings_.top_kmh});
    return SpeedRange{settings_.fixed_kmh ? top : std::min(now.min_kmh, top), top};
}

bool Pace::ever_closes(Arc arc) const {
    if (!closes_anything()) return false;
    const Network& network = graph_->network();
    const Directed street = graph_->street(arc);
    const auto is_closed = [&](Phase phase) {
        return graph_->ruling(arc, phase).access == Access::closed;
    };
    return clock_.ever_closes(network.segment(street).zone, network.way(street).road_class) ||
           (graph_->phases().street_varies(street) &&
            std::ranges::any_of(graph_->phases().all(), is_closed));
}

std::optional<Turn> Pace::turn_at(const Turn& turn, double time) const {
    return turn.varies() ? graph_->turn_in(turn, graph_->phases().period_at(time).phase) : turn;
}

std::optional<double> Pace::opening(const Turn& turn, double time) const {
    double next = time;
    while (next - time < longest_wait) {
        if (turn_at(turn, next)) return next;
        next = graph_->phases().period_at(next).end;
    }
    return std::nullopt;
}

double Pace::arrival(const Stretch& stretch, double start) const {
    double metres = stretch.to - stretch.from;
    double time = start;
    double moved_until = start;
    while (time - moved_until < longest_wait) {
        const Period period = period_at(time);
        if (const std::optional<SpeedRange> range = speeds(stretch.arc, period.regime)) {
            const double speed = range->top_kmh / kmh_per_metre_a_second;
            if (time + metres / speed <= period.end) return time + metres / speed;
            metres -= (period.end - time) * speed;
            moved_until = period.end;
        }
        time = period.end;
    }
    return unreachable;
}

bool Pace::advance(Journey& journey, int stretch, const SpeedChoice& choose) const {
    const Stretch& part = journey.path[stretch];
    double& time = journey.arrive;
    Period period = period_at(time);
    std::optional<SpeedRange> range = speeds(part.arc, period.regime);
    const auto drive_slope = [&](double from, double to, double grade) {
        while (range && from < to) {
            const double kmh = choose ? choose(*range, grade) : range->top_kmh;
            const double speed = kmh / kmh_per_metre_a_second;
            const double finish = time + (to - from) / speed;
            const double end = std::min(finish, period.end);
            const double reached = end < finish ? std::min(to, from + (end - time) * speed) : to;
            if (reached > from) {
                journey.pieces.push_back({stretch, from, reached, time, end, kmh, grade});
            }
            from = reached;
            time = end;
            if (end < finish) {
                period = period_at(time);
                range = speeds(part.arc, period.regime);
            }
        }
    };
    for_each_slope(graph_->network(), graph_->street(part.arc), part.from, part.to, drive_slope);
    return range.has_value();
}

std::optional<double> Pace::opening(Arc arc, double time) const {
    double next = time;
    while (next - time < longest_wait) {
        const Period period = period_at(next);
        if (speeds(arc, period.regime)) return next;
        next = period.end;
    }
    return std::nullopt;
}

std::optional<Journey> Pace::travel(Path path, double depart, const SpeedChoice& choose) const {
    if (!std::isfinite(depart)) return std::nullopt;
    Journey journey{.path = std::move(path), .depart = depart, .arrive = depart};
    const Path& way = journey.path;

    /// The last place to wait: just before the streets that close at some hour.
    struct Gate {
        int stretch = 0;
        std::size_t pieces = 0;
        double time = 0;
    };
    std::optional<Gate> gate;
    std::vector<Turn> turns(way.size());  // Into each stretch, as they were when taken.

    // Both give the time at which something was found closed. Nobody passes the gate before it
    // opens, or they would overtake those who waited.
    const auto take_turn = [&](int stretch, const Turn& turn) -> std::optional<double> {
        if (gate && !turn_at(turn, gate->time)) return gate->time;
        const std::optional<Turn> taken = turn_at(turn, journey.arrive);
        if (!taken) return journey.arrive;
        turns[stretch] = *taken;
        journey.arrive += seconds(*taken);
        return std::nullopt;
    };
    const auto take_street = [&](int stretch) -> std::optional<double> {
        const Arc arc = way[stretch].arc;
        if (gate && ever_closes(arc) && !speeds(arc, period_at(gate->time).regime)) {
            return gate->time;
        }
        if (advance(journey, stretch, choose)) return std::nullopt;
        return journey.arrive;
    };

    for (int stretch = 0; stretch < std::ssize(way); ++stretch) {
        const Arc arc = way[stretch].arc;
        const Turn turn = stretch > 0 ? graph_->turn(way[stretch - 1].arc, arc) : Turn{};
        if (stretch > 0 && !ever_closes(way[stretch - 1].arc)) {
            gate = {stretch, journey.pieces.size(), journey.arrive};
        }
        std::optional<double> opens;
        if (const std::optional<double> banned = take_turn(stretch, turn)) {
            opens = opening(turn, *banned);
        } else if (const std::optional<double> closed = take_street(stretch)) {
            opens = opening(arc, *closed);
        } else {
            continue;
        }
        if (!gate || !opens || journey.waiting_seconds > longest_wait) return std::nullopt;
        journey.waiting_seconds += *opens - gate->time;
        journey.arrive = *opens;
        journey.pieces.resize(gate->pieces);
        stretch = gate->stretch - 1;
    }
    add_up(turns, journey);
    return journey;
}

}  // namespace rahyab::network

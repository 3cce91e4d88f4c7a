#include "routing/network/traffic/pace.hpp"

#include <algorithm>
#include <cmath>

#include "routing/network/store/shape.hpp"

namespace rahyab::network {
namespace {

constexpr double endless = std::numeric_limits<double>::infinity();

/// Traffic repeats every day, so what does not open within two never will.
constexpr double longest_wait = 2 * day_seconds;

void count_turns(const Graph& graph, Journey& journey) {
    for (std::size_t index = 0; index < journey.path.size(); ++index) {
        const Stretch& stretch = journey.path[index];
        journey.metres += stretch.to - stretch.from;
        if (index == 0) continue;
        const Turn& turn = graph.turn(journey.path[index - 1].arc, stretch.arc);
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

std::optional<SpeedRange> Pace::speeds(Arc arc, int regime) const {
    const Network& network = graph_->network();
    const Directed street = graph_->street(arc);
    const Profile profile = graph_->vehicle().profile;
    const Conditions& now =
        clock_.conditions(regime, network.segment(street).zone, network.way(street).road_class);
    if (now.closed || !graph_->is_open(arc)) return std::nullopt;

    const double own =
        settings_.fixed_kmh ? *settings_.fixed_kmh : free_kmh(network, street, profile);
    const double allowed = std::max(own, limit_kmh(network, street, profile));
    const double flowing = (now.kmh > 0 && !settings_.fixed_kmh ? now.kmh : own) * now.factor;
    const double top = std::min({flowing, allowed, now.max_kmh, settings_.top_kmh});
    return SpeedRange{settings_.fixed_kmh ? top : std::min(now.min_kmh, top), top};
}

bool Pace::ever_closes(Arc arc) const {
    const Network& network = graph_->network();
    const Directed street = graph_->street(arc);
    return clock_.ever_closes(network.segment(street).zone, network.way(street).road_class);
}

double Pace::arrival(const Stretch& stretch, double start) const {
    double metres = stretch.to - stretch.from;
    double time = start;
    double moved_until = start;
    while (time - moved_until < longest_wait) {
        const TrafficClock::Period period = clock_.period_at(time);
        if (const std::optional<SpeedRange> range = speeds(stretch.arc, period.regime)) {
            const double speed = range->top_kmh / kmh_per_metre_a_second;
            if (time + metres / speed <= period.end) return time + metres / speed;
            metres -= (period.end - time) * speed;
            moved_until = period.end;
        }
        time = period.end;
    }
    return endless;
}

bool Pace::advance(Journey& journey, int stretch, const SpeedChoice& choose) const {
    const Stretch& part = journey.path[stretch];
    double& time = journey.arrive;
    TrafficClock::Period period = clock_.period_at(time);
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
                period = clock_.period_at(time);
                range = speeds(part.arc, period.regime);
            }
        }
    };
    for_each_slope(graph_->network(), graph_->street(part.arc), part.from, part.to, drive_slope);
    return range.has_value();
}

std::optional<double> Pace::reopening(Arc arc, double time) const {
    double next = time;
    while (next - time < longest_wait) {
        const TrafficClock::Period period = clock_.period_at(next);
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
    for (int stretch = 0; stretch < std::ssize(way); ++stretch) {
        if (stretch > 0) {
            if (!ever_closes(way[stretch - 1].arc)) {
                gate = {stretch, journey.pieces.size(), journey.arrive};
            }
            journey.arrive += seconds(graph_->turn(way[stretch - 1].arc, way[stretch].arc));
        }
        // Nobody passes the gate before the street opens, or they would overtake those who waited.
        const Arc arc = way[stretch].arc;
        const bool too_early =
            gate && ever_closes(arc) && !speeds(arc, clock_.period_at(gate->time).regime);
        if (!too_early && advance(journey, stretch, choose)) continue;

        const std::optional<double> opens = reopening(arc, too_early ? gate->time : journey.arrive);
        if (!gate || !opens || journey.waiting_seconds > longest_wait) return std::nullopt;
        journey.waiting_seconds += *opens - gate->time;
        journey.arrive = *opens;
        journey.pieces.resize(gate->pieces);
        stretch = gate->stretch - 1;
    }
    count_turns(*graph_, journey);
    return journey;
}

}  // namespace rahyab::network

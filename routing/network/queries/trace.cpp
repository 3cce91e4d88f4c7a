#include "routing/network/queries/trace.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geodata/base/language.hpp"
#include "routing/network/store/shape.hpp"

namespace rahyab::network {
namespace {

// Degrees of turn up to which each word is used.
constexpr double straight_degrees = 25;
constexpr double slight_degrees = 55;
constexpr double plain_degrees = 135;
// A way on needs no word if it turns no more than this, and every other by so much more.
constexpr double gentle_degrees = 40;
constexpr double clear_lead_degrees = 25;

struct Wording {
    std::string_view name;
    std::string_view alone;
    std::string_view with_street;
};

/// In the order of Manoeuvre.
constexpr std::array<Wording, 10> wordings{
    {{"start"},
     {"straight", for_tr("Continue"), for_tr("Continue onto {}")},
     {"slight_left", for_tr("Bear left"), for_tr("Bear left onto {}")},
     {"left", for_tr("Turn left"), for_tr("Turn left onto {}")},
     {"sharp_left", for_tr("Turn sharp left"), for_tr("Turn sharp left onto {}")},
     {"slight_right", for_tr("Bear right"), for_tr("Bear right onto {}")},
     {"right", for_tr("Turn right"), for_tr("Turn right onto {}")},
     {"sharp_right", for_tr("Turn sharp right"), for_tr("Turn sharp right onto {}")},
     {"u_turn", for_tr("Turn round"), for_tr("Turn round on {}")},
     {"roundabout", for_tr("Enter the roundabout"), for_tr("Enter the roundabout onto {}")}}};

constexpr std::array<std::string_view, 8> compass{
    for_tr("north"), for_tr("north-east"), for_tr("east"), for_tr("south-east"),
    for_tr("south"), for_tr("south-west"), for_tr("west"), for_tr("north-west")};

Manoeuvre manoeuvre_for(double degrees) {
    const bool left = degrees < 0;
    const double size = std::abs(degrees);
    if (size < straight_degrees) return Manoeuvre::straight;
    if (size < slight_degrees) return left ? Manoeuvre::slight_left : Manoeuvre::slight_right;
    if (size < plain_degrees) return left ? Manoeuvre::left : Manoeuvre::right;
    return left ? Manoeuvre::sharp_left : Manoeuvre::sharp_right;
}

class Tracer {
public:
    Tracer(const Graph& graph, const Journey& journey)
        : graph_(graph), network_(graph.network()), journey_(journey) {}

    Trace run() {
        const Path& path = journey_.path;
        const int first = journey_.pieces.empty() ? 0 : journey_.pieces.front().stretch;
        const Directed start = graph_.street(path[first].arc);
        const double offset = path[first].from;
        trace_.points.push_back({point_at(network_, start, offset),
                                 height_at(network_, start, offset), 0, journey_.depart, start});
        for (int stretch = 0; stretch < std::ssize(path); ++stretch) {
            const std::size_t before = trace_.points.size() - 1;
            add_points(stretch);
            // A turn at the very start or end is the driver's all the same.
            if (stretch > 0) {
                add_turn(path[stretch - 1].arc, path[stretch].arc, before);
            } else if (trace_.points.size() > 1) {
                add_direction(Manoeuvre::start, start, 0);
            }
        }
        measure_directions();
        return std::move(trace_);
    }

private:
    /// Offsets must be asked for in the order driven.
    double time_at(int stretch, double offset) {
        const std::vector<Piece>& pieces = journey_.pieces;
        while (piece_ + 1 < pieces.size() &&
               (pieces[piece_].stretch < stretch ||
                (pieces[piece_].to < offset && pieces[piece_ + 1].stretch == stretch))) {
            ++piece_;
        }
        const Piece& piece = pieces[piece_];
        return std::lerp(piece.start, piece.end, (offset - piece.from) / (piece.to - piece.from));
    }

    void add_points(int index) {
        const Stretch& stretch = journey_.path[index];
        if (stretch.to <= stretch.from) return;
        const Directed street = graph_.street(stretch.arc);
        const double metres = trace_.points.back().metres - stretch.from;
        const std::vector<ShapePoint> line = shape(network_, street, stretch.from, stretch.to);
        for (const ShapePoint& point : std::span(line).subspan(1)) {
            trace_.points.push_back({point.at, height_at(network_, street, point.offset),
                                     metres + point.offset, time_at(index, point.offset), street});
        }
        const Relief hills = relief(network_, street, stretch.from, stretch.to);
        trace_.climb += hills.climb;
        trace_.descent += hills.descent;
    }

    void add_direction(Manoeuvre manoeuvre, Directed street, std::size_t point) {
        const std::vector<TracePoint>& points = trace_.points;
        const double heading = point + 1 < points.size()
                                   ? bearing(points[point].at, points[point + 1].at)
                                   : start_bearing(network_, street);
        trace_.directions.push_back({.manoeuvre = manoeuvre,
                                     .street = local_name(network_.way(street)),
                                     .at = points[point].at,
                                     .bearing = heading,
                                     .time = points[point].time,
                                     .metres = points[point].metres,
                                     .point = point,
                                     .is_obvious = manoeuvre == Manoeuvre::start,
                                     .is_slip_road = network_.way(street).link});
    }

    /// The ways on at the end of `from`, but for `taken` and turning round.
    std::vector<Directed> other_ways(Arc from, Directed taken) const {
        std::vector<Directed> others;
        for (const Turn& turn : graph_.turns(from)) {
            const Directed street = graph_.street(turn.to);
            if (street != taken && street != reversed(graph_.street(from))) {
                others.push_back(street);
            }
        }
        return others;
    }

    static bool is_visible_road(const Way& way) {
        return way.road_class <= RoadClass::track && !way.driveway;
    }

    bool is_no_entry(Directed street) const {
        const Profiles against = network_.way(street).wrong_way[is_backward(street) ? 1 : 0];
        return (against & bit(graph_.vehicle().profile)) != 0;
    }

    /// A driver also counts an exit that is closed to this vehicle.
    bool passes_exit(Arc from, Directed taken) const {
        const auto is_exit = [&](Directed other) {
            const Way& way = network_.way(other);
            // A version 1 network does not tell a one-way street from a closed one.
            return !network_.has_few_rules && !way.roundabout && is_visible_road(way) &&
                   !is_no_entry(other);
        };
        return !other_ways(from, taken).empty() ||
               std::ranges::any_of(graph_.leaving(network_.tail(taken)), is_exit);
    }

    /// Whether `other` could be taken for the way on. What a driver sees counts here, so a street
    /// that is closed only to this vehicle does, and a driveway or a side road off a main one does
    /// not.
    bool is_rival(Directed came, Directed to, Directed other) const {
        const Way& own = network_.way(to);
        const Way& way = network_.way(other);
        if (other == to || other == reversed(came)) return false;

        // Some maps hold a street twice.
        const bool is_twin =
            network_.head(other) == network_.head(to) &&
            std::abs(network_.segment(other).metres - network_.segment(to).metres) < 1 &&
            way.name == own.name && !own.name.empty();
        if (is_twin) return false;
        const double degrees = std::abs(angle_between(network_, came, to));
        const double other_degrees = std::abs(angle_between(network_, came, other));
        if (way.road_class > RoadClass::living_street && way.road_class > own.road_class) {
            return is_visible_road(way) && degrees > gentle_degrees &&
                   other_degrees < straight_degrees;
        }
        if (degrees > gentle_degrees) return true;

        const bool keeps_its_name = !own.name.empty() && own.name == network_.way(came).name;
        const bool is_lesser = way.road_class > own.road_class || (way.link && !own.link);
        if (is_no_entry(other) || (keeps_its_name && is_lesser && degrees < straight_degrees))
            return false;
        return other_degrees < degrees + clear_lead_degrees;
    }

    bool is_obvious(Directed came, Directed to) const {
        return to != reversed(came) &&
               std::ranges::none_of(graph_.leaving(network_.head(came)),
                                    [&](Directed other) { return is_rival(came, to, other); });
    }

    /// Nothing where the road only bends. At a fork even a slight turn needs its side named.
    std::optional<Manoeuvre> turn_to_tell(Arc from, Directed to) const {
        const Directed came = graph_.street(from);
        if (to == reversed(came)) return Manoeuvre::u_turn;
        const double degrees = angle_between(network_, came, to);
        const Manoeuvre manoeuvre = manoeuvre_for(degrees);
        const std::vector<Directed> others = other_ways(from, to);
        for (const Directed other : others) {
            const double rival = angle_between(network_, came, other);
            if (manoeuvre == Manoeuvre::straight && std::abs(rival) < straight_degrees) {
                return degrees < rival ? Manoeuvre::slight_left : Manoeuvre::slight_right;
            }
        }
        const bool same_name = network_.way(came).name == network_.way(to).name;
        const bool only_bends = others.empty() && is_obvious(came, to);
        if (same_name && (only_bends || manoeuvre == Manoeuvre::straight)) return std::nullopt;
        return manoeuvre;
    }

    void add_turn(Arc from, Arc to, std::size_t point) {
        const Directed street = graph_.street(to);
        const bool on_ring = network_.way(street).roundabout;
        if (exits_passed_ && on_ring) {
            *exits_passed_ += passes_exit(from, street) ? 1 : 0;
        } else if (exits_passed_) {
            trace_.directions.back().exit = *exits_passed_ + 1;
            trace_.directions.back().street = local_name(network_.way(street));
            exits_passed_.reset();
        } else if (on_ring && !network_.way(graph_.street(from)).roundabout) {
            add_direction(Manoeuvre::roundabout, street, point);
            exits_passed_ = 0;
        } else if (const std::optional<Manoeuvre> manoeuvre = turn_to_tell(from, street)) {
            const bool sets_off = trace_.directions.empty() && manoeuvre == Manoeuvre::straight;
            add_direction(sets_off ? Manoeuvre::start : *manoeuvre, street, point);
            trace_.directions.back().is_obvious = is_obvious(graph_.street(from), street);
        } else if (trace_.directions.empty() && trace_.points.size() > 1) {
            add_direction(Manoeuvre::start, street, point);
        }
    }

    /// Until now each direction's metres were those before it.
    void measure_directions() {
        double metres = trace_.points.back().metres;
        double time = journey_.arrive;
        for (auto step = trace_.directions.rbegin(); step != trace_.directions.rend(); ++step) {
            const double before = step->metres;
            step->metres = metres - before;
            step->seconds = time - step->time;
            metres = before;
            time = step->time;
        }
    }

    const Graph& graph_;
    const Network& network_;
    const Journey& journey_;
    Trace trace_;
    std::size_t piece_ = 0;
    std::optional<int> exits_passed_;  ///< Set while on a roundabout.
};

}  // namespace

Trace trace(const Graph& graph, const Journey& journey) {
    return journey.path.empty() ? Trace{} : Tracer(graph, journey).run();
}

std::string_view name_of(Manoeuvre manoeuvre) {
    return wordings[static_cast<std::size_t>(manoeuvre)].name;
}

std::string describe(const Direction& direction) {
    const std::string& street = direction.street;
    if (direction.manoeuvre == Manoeuvre::start) {
        const std::string heading =
            tr(compass[std::lround(direction.bearing / 45) % compass.size()]);
        return street.empty() ? tr("Head {}", heading) : tr("Head {} on {}", heading, street);
    }
    if (direction.exit > 0) {
        return street.empty()
                   ? tr("At the roundabout take exit {}", direction.exit)
                   : tr("At the roundabout take exit {} onto {}", direction.exit, street);
    }
    const Wording& wording = wordings[static_cast<std::size_t>(direction.manoeuvre)];
    return street.empty() ? tr(wording.alone) : tr(fmt::runtime(wording.with_street), street);
}

}  // namespace rahyab::network

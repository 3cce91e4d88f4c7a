// Drives a path against the clock. Speed is integrated across periods, so on any one path a
// later start never arrives earlier.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "routing/network/graph/graph.hpp"
#include "routing/network/traffic/traffic.hpp"

namespace rahyab::network {

constexpr double kmh_per_metre_a_second = 3.6;

struct SpeedSettings {
    double top_kmh = no_limit;
    /// In place of every street's own speed. It is an average, so turns then take no time.
    std::optional<double> fixed_kmh;

    bool operator==(const SpeedSettings&) const = default;
};

struct SpeedRange {
    double least_kmh = 0;
    double top_kmh = 0;
};

/// Picks the speed for a grade. An empty one picks the top.
using SpeedChoice = std::function<double(SpeedRange, double grade)>;

/// Part of a stretch, with one speed and one grade.
struct Piece {
    int stretch = 0;  ///< Into the path.
    double from = 0;
    double to = 0;
    double start = 0;
    double end = 0;
    double kmh = 0;
    double grade = 0;
};

struct Journey {
    Path path;
    std::vector<Piece> pieces;
    double depart = 0;
    double arrive = 0;
    double metres = 0;
    double waiting_seconds = 0;  ///< Outside what is closed, until it opens.
    int u_turns = 0;             ///< At dead ends too.
    int junction_u_turns = 0;
    int intrusions = 0;
};

/// A state of the traffic and of the map's timed rules.
struct Regime {
    int traffic = 0;
    Phase phase = 0;

    bool operator==(const Regime&) const = default;
};

struct Period {
    Regime regime;
    double end = 0;  ///< Infinite if nothing changes any more.
};

class Pace {
public:
    Pace(std::shared_ptr<const Graph> graph, const Traffic& traffic, SpeedSettings settings = {});

    const Graph& graph() const { return *graph_; }
    const std::shared_ptr<const Graph>& shared_graph() const { return graph_; }
    const TrafficClock& clock() const { return clock_; }

    Period period_at(double time) const;
    bool closes_anything() const { return clock_.closes_anything() || graph_->varies(); }
    bool ever_closes(Arc arc) const;

    /// Nothing while the street is closed.
    std::optional<SpeedRange> speeds(Arc arc, Regime regime) const;
    /// Nothing while the turn is banned.
    std::optional<Turn> turn_at(const Turn& turn, double time) const;
    /// The first time from `time` on at which the turn is allowed.
    std::optional<double> opening(const Turn& turn, double time) const;
    double seconds(const Turn& turn) const { return settings_.fixed_kmh ? 0 : turn.seconds; }

    /// When a stretch is done at top speed, standing still while it is closed; maybe infinite.
    double arrival(const Stretch& stretch, double start) const;

    /// Waits outside a zone or street that is closed or would close on the way through. Nothing
    /// if there is no such place or time.
    std::optional<Journey> travel(Path path, double depart, const SpeedChoice& choose = {}) const;

private:
    /// Adds a stretch's pieces and moves the journey's clock; false if it meets a closure.
    bool advance(Journey& journey, int stretch, const SpeedChoice& choose) const;
    std::optional<double> opening(Arc arc, double time) const;

    std::shared_ptr<const Graph> graph_;
    TrafficClock clock_;
    SpeedSettings settings_;
};

}  // namespace rahyab::network

// A journey as people see it: a line with heights and times, and street-by-street directions.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "routing/network/traffic/pace.hpp"

namespace rahyab::network {

struct TracePoint {
    LonLat at;
    std::optional<double> height;
    double metres = 0;  ///< From the start.
    double time = 0;    ///< On reaching it.
    /// What leads here, or for the first point what leads on. See Network::way and ::segment.
    Directed street = 0;
};

enum class Manoeuvre {
    start,
    straight,
    slight_left,
    left,
    sharp_left,
    slight_right,
    right,
    sharp_right,
    u_turn,
    roundabout,
};

/// One manoeuvre and the driving that follows it.
struct Direction {
    Manoeuvre manoeuvre = Manoeuvre::start;
    int exit = 0;        ///< Of a roundabout, from 1; 0 if the journey ends on it.
    std::string street;  ///< Empty if it has no name.
    LonLat at;
    double bearing = 0;
    double time = 0;
    double metres = 0;
    double seconds = 0;
    std::size_t point = 0;  ///< Of the trace.
    /// A driver who only follows the road takes it without being told.
    bool is_obvious = false;
    bool is_slip_road = false;
};

struct Trace {
    /// Both ends and every OSM vertex between them. A journey of no length has one point.
    std::vector<TracePoint> points;
    std::vector<Direction> directions;
    double climb = 0;
    double descent = 0;
};

Trace trace(const Graph& graph, const Journey& journey);

/// The enumerator's own name, such as "slight_left".
std::string_view name_of(Manoeuvre manoeuvre);

/// Such as "Turn left onto Via Roma".
std::string describe(const Direction& direction);

}  // namespace rahyab::network

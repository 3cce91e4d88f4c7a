// Each vehicle's day with everything that the outputs need in one place: words, figures, lines.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "geodata/base/geometry.hpp"
#include "plugin/app/solve/outcome.hpp"
#include "routing/network/queries/trace.hpp"

namespace rahyab::results {

enum class Hand { none, left, right };

/// The points of a route's line from `first` to `last`.
struct Stretch {
    int first = 0;
    int last = 0;
    bool exists = false;  ///< If not, both are where the vehicle already stands.
};

/// A call, and the way to it. It points into the Outcome that it was made from.
struct Visit {
    const std::string* vehicle = nullptr;
    int seq = 0;              ///< From 0 at the start, through the whole day.
    int trip = 1;             ///< From 1.
    const char* kind = "";    ///< depot, stop, street, disposal or break.
    const char* action = "";  ///< start, serve, unload, reload, break or end.
    const scenario::Label* label = nullptr;
    const scenario::Work* work = nullptr;  ///< Only where it serves some, as is the next.
    const model::Task* task = nullptr;
    const model::CallResult* result = nullptr;
    LonLat at;
    double set_out = 0;  ///< When the approach begins.
    Stretch approach;
    Stretch service;
    Hand hand = Hand::none;  ///< The side of the vehicle on which its work is.
    std::string street;      ///< On which its work is.
};

/// From a turn to the next one that a driver must be told, or else a call at a site or a break.
struct Step {
    /// Its metres run to the next step. Nothing for a site or a break, which is its one visit.
    std::optional<network::Direction> direction;
    int point = 0;  ///< Where it begins on the route's line.
    int trip = 1;
    int first_visit = 0;
    int visit_count = 0;
    /// The parts of it that are served, in metres from its start.
    std::vector<std::pair<double, double>> served = {};
};

/// The way to a visit and along it, in a detail that a city's plan has no room to keep.
struct VisitTraces {
    network::Trace approach;
    network::Trace service;
};

struct TracedRoute {
    std::string vehicle;
    std::string colour;
    const model::VehicleType* type = nullptr;
    const model::RouteResult* result = nullptr;
    solve::Crew crew;
    std::vector<Visit> visits;
    std::vector<Step> steps;
    std::vector<network::Coordinate> points;  ///< Of its line; one at least.
    std::vector<double> climbs;  ///< By trip; no value where the network has no heights.
    /// Metres from the start and height, thinned to what a chart can show.
    std::vector<std::array<float, 2>> heights;

    Line line(Stretch part) const;
    Line line() const;
    /// The visits of one trip, counted from 1.
    std::span<const Visit> trip(int number) const;
};

/// One for each route.
std::vector<TracedRoute> trace_routes(const solve::Outcome& outcome, int threads);

/// The line through some of the route's visits; it has two points at least.
Line line_through(const TracedRoute& route, std::span<const Visit> visits);

}  // namespace rahyab::results

// Each vehicle's day with everything that the outputs need in one place: words, figures, lines.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "geodata/base/geometry.hpp"
#include "plugin/app/solve/outcome.hpp"
#include "routing/network/queries/trace.hpp"

namespace rahyab::results {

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

    /// The visits of one trip, counted from 1.
    std::span<const Visit> trip(int number) const;
};

/// One for each route.
std::vector<TracedRoute> trace_routes(const solve::Outcome& outcome, int threads);

/// Goes on along `trace`, without repeating the point where the two meet.
void extend(Line& line, const network::Trace& trace);

/// The line through some visits; it has two points at least.
Line line_through(std::span<const Visit> visits);

}  // namespace rahyab::results

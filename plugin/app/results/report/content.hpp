// The words and shapes of the report that take some working out.
#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "plugin/app/results/traced_routes.hpp"
#include "routing/network/store/network.hpp"

namespace rahyab::results {

struct Tile {
    std::string label;
    std::string value;
    std::string note = {};
};

struct Alert {
    std::string text;
    bool grave = false;
};

std::string subtitle(const solve::Outcome& outcome);
std::vector<Tile> headline_tiles(const solve::Outcome& outcome);
std::vector<Alert> alerts(const solve::Outcome& outcome);

/// What a driver should know about a visit, such as its window; often empty.
std::string visit_note(const Visit& visit);

/// One line of directions. The street is apart, since it may be written from right to left.
struct Instruction {
    std::string words;
    std::string street;
    double metres = 0;
};

std::vector<Instruction> steps_along(const network::Trace& trace);

/// Metres from the start and height, thinned to what a chart can show.
std::vector<std::array<double, 2>> height_profile(const TracedRoute& traced);

/// In the "encoded polyline" format, which takes about four bytes a point and is good to a metre.
std::string encode_line(std::span<const LonLat> line);

/// The streets around the plan, as encoded lines.
struct Backdrop {
    LonLat middle;
    std::vector<std::string> main_streets;
    std::vector<std::string> minor_streets;
};

Backdrop backdrop(const network::Network& network, const std::vector<TracedRoute>& routes);

}  // namespace rahyab::results

// What [students] says, and the two tables that it names.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "plugin/app/build/outcome.hpp"
#include "plugin/app/scenario/work_table.hpp"
#include "routing/network/queries/walks.hpp"

namespace rahyab::app {

/// The limits of size, as docs/school.md states them.
constexpr std::size_t most_students = 20'000;
constexpr std::size_t most_bus_stops = 3'000;

/// A place where a bus might stop.
struct Candidate {
    Label label;
    double opening_cost = 0;
    double standing_seconds = 0;
    bool needs_kerb = true;
};

struct SchoolSpec {
    Source homes;
    SiteSpec school;
    double bell = 0;
    bool is_morning = true;
    double longest_walk_metres = 750;
    double longest_ride_seconds = model::never;

    std::optional<Source> candidates;
    Candidate usual_stop;  ///< What empty cells and proposed stops get.
    std::optional<double> stop_spacing_metres;

    double fare = 0;
    double cost_per_metre_walked = 0;
    double left_out_cost = model::never;
};

struct Homes {
    std::vector<Label> labels;
    std::vector<network::Home> places;
};

/// Also refuses what the rest of the scenario asks for and school buses cannot do.
SchoolSpec read_school_spec(const Scenario& scenario);

Homes read_homes(const SchoolSpec& spec, const TableContext& context);
std::vector<Candidate> read_candidates(const SchoolSpec& spec, const TableContext& context);

}  // namespace rahyab::app

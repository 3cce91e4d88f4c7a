// A finished plan in the user's terms: names, figures, what is unserved and what is broken.
#pragma once

#include "plugin/app/scenario/roster.hpp"
#include "plugin/app/solve/measure.hpp"
#include "plugin/app/solve/searcher.hpp"

namespace rahyab::solve {

struct BrokenRule {
    std::string vehicle;
    std::string id;  ///< Of the task or the site at which it shows.
    scenario::Reason reason;
};

/// A stop that is served from far away, or because its own street is barred.
struct Link {
    int task = 0;
    std::string vehicle;
    LonLat from;         ///< Where the vehicle stands.
    std::string reason;  ///< Empty unless its street is barred.
};

/// A stop is served from far away beyond this.
constexpr double far_metres = 50;

using Crew = scenario::Vehicle;

struct Outcome {
    build::Job job;
    model::Plan plan;
    model::Evaluation evaluation;
    PlanFigures figures;
    Names vehicle_names;                   ///< One for each of Plan::routes.
    std::vector<scenario::Work> unserved;  ///< What the job left out, then what the plan does.
    std::vector<BrokenRule> broken_rules;  ///< Only a user's own plan has any.
    std::vector<int> crowded_out;          ///< The tasks that are unserved as `fleet_full`.
    std::vector<Link> links;
    Names colours;  ///< One for each route; empty for the usual series.
    /// Driven to disposal sites and on from them; set when the scenario has such sites.
    std::optional<double> haul_metres;
    Names warnings;  ///< Already shown on the terminal; for the report.
    RunFacts run;

    Crew crew_of(std::size_t route) const;

    /// The unserved work that is not optional.
    std::size_t missed() const;
    /// The warning about it.
    std::string missed_text() const;
    /// Warns of broken rules and of missed work, and keeps all warnings so far for the report.
    void close_warnings(Warnings& all);
};

/// Without the warnings and the run's facts. Names are given with a plan that the user made;
/// otherwise the vehicles are numbered by kind.
Outcome make_outcome(build::Job job, Measured measured, Names given_vehicle_names = {});
Outcome make_outcome(build::Job job, Measured measured, Names vehicle_names, bool is_given);

/// Names each stop once, on however many days it is served from far away or from another street.
void warn_of_links(const std::vector<const Outcome*>& days, Warnings& warnings);

}  // namespace rahyab::solve

// A scenario made ready for the search.
#pragma once

#include "plugin/app/build/fleet.hpp"
#include "plugin/app/build/work.hpp"

namespace rahyab::app {

struct Job {
    Scenario scenario;
    Fleet fleet;  ///< Its problem holds a task for each of `work.items`.
    Work work;
    double credibility = 0.5;  ///< At which the tasks' demands are planned.

    const model::Problem& problem() const { return fleet.problem; }
};

/// Reads the tables and snaps the work. Amounts are planned at the scenario's credibility, or at
/// the likeliest until a sweep chooses one.
Job build_job(const Scenario& scenario, const SharedNetwork& network, Warnings& warnings);

void set_credibility(Job& job, double credibility);

bool has_uncertain_amounts(const Work& work);

}  // namespace rahyab::app

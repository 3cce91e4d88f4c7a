#include "plugin/app/planning/job.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "plugin/app/scenario/words.hpp"
#include "routing/base/error.hpp"

namespace rahyab::app {
namespace {

[[noreturn]] void refuse(const Scenario& scenario, std::string_view message) {
    throw InputError(fmt::format("{}: {}", geodata::to_utf8(scenario.file), message));
}

/// An empty plan would help nobody, and would replace an earlier one.
void refuse_empty_work(const Job& job) {
    const Work& work = job.work;
    if (!work.items.empty()) return;
    if (work.left_out.empty()) refuse(job.scenario, "no work is due on the day in [calendar]");
    refuse(job.scenario, fmt::format("none of the work can be reached on this map. '{}': {}",
                                     work.left_out.front().label.id, work.left_out.front().reason));
}

void check_uncertainty(const Job& job, Warnings& warnings) {
    const UncertaintySpec& spec = job.scenario.uncertainty;
    if (!spec.is_stated || has_uncertain_amounts(job.work)) return;
    const std::string text = fmt::format(
        "[uncertainty] has nothing to work on, as every amount is certain; give it a 'spread', or "
        "add columns such as {0}_low and {0}_high",
        job.scenario.dimensions.front());
    if (!spec.credibility) refuse(job.scenario, text);
    warnings.add(text);
}

void check_every_vehicle_has_work(const Job& job) {
    if (!job.scenario.objective.use_every_vehicle) return;
    std::size_t vehicles = 0;
    for (const VehicleSpec& spec : job.scenario.vehicles) vehicles += spec.type.count;
    if (vehicles <= job.work.items.size()) return;
    refuse(job.scenario,
           fmt::format("the objective uses every vehicle, but there are {} for {}; lower 'count' "
                       "or set use_every_vehicle = false",
                       counted(vehicles, "vehicle"), counted(job.work.items.size(), "task")));
}

}  // namespace

Job build_job(const Scenario& scenario, const SharedNetwork& network, Warnings& warnings) {
    Job job{scenario, prepare_fleet(scenario, network, warnings)};
    const TableContext context{job.scenario, box_around(*network), warnings};
    add_stop_tasks(context, *job.fleet.roads, job.work);
    add_street_tasks(context, *job.fleet.roads, job.work);
    refuse_empty_work(job);
    check_uncertainty(job, warnings);
    check_every_vehicle_has_work(job);

    std::vector<model::Load> largest_demands;
    for (WorkItem& item : job.work.items) {
        job.fleet.problem.tasks.push_back(item.task);
        item.label.likely_demand = planned_load(item.demand, 0.5);
        largest_demands.push_back(planned_load(item.demand, 1));
    }
    fit_fleet_to_work(largest_demands, job.fleet.problem);
    set_credibility(job, scenario.uncertainty.credibility.value_or(0.5));
    return job;
}

void set_credibility(Job& job, double credibility) {
    for (std::size_t task = 0; task < job.work.items.size(); ++task) {
        job.fleet.problem.tasks[task].demand =
            planned_load(job.work.items[task].demand, credibility);
    }
}

bool has_uncertain_amounts(const Work& work) {
    return std::ranges::any_of(work.items, [](const WorkItem& item) {
        return !std::ranges::all_of(item.demand, &costs::Fuzzy::is_certain);
    });
}

}  // namespace rahyab::app

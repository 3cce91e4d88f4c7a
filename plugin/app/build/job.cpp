#include "plugin/app/build/job.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/words.hpp"
#include "routing/base/error.hpp"

namespace rahyab::app {
namespace {

[[noreturn]] void refuse(const Scenario& scenario, std::string_view message) {
    throw InputError(fmt::format("{}: {}", to_utf8(scenario.file), message));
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

/// Where hours cost nothing, the shortest way to keep a gap is to wait at the bin. An hour of
/// standing is made to weigh as much as a short drive, so that the gap is filled with work.
double standing_penalty(const Job& job) {
    constexpr double km_for_an_hour = 2;
    constexpr double usual_litres_per_km = 0.25;
    constexpr double usual_co2_kg_per_km = 0.67;
    const auto has_gap = [](const WorkItem& item) { return item.task.least_gap_seconds > 0; };
    if (std::ranges::none_of(job.work.items, has_gap)) return 0;
    double least_per_km = model::never;
    for (const VehicleSpec& spec : job.scenario.vehicles) {
        const Prices prices = weighted(spec.prices, job.scenario.objective.weights);
        if (prices.per_hour > 0) return 0;
        least_per_km =
            std::min(least_per_km, prices.per_km + prices.per_litre * usual_litres_per_km +
                                       prices.per_co2_kg * usual_co2_kg_per_km);
    }
    return least_per_km * km_for_an_hour / seconds_per_hour;
}

}  // namespace

Job build_job(const Scenario& scenario, const SharedNetwork& network, Warnings& warnings) {
    Job job{scenario, prepare_fleet(scenario, network, warnings)};
    const TableContext context{job.scenario, box_around(bounds(*network)), warnings};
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
    job.fleet.problem.preferences.standing = standing_penalty(job);
    set_credibility(job, scenario.uncertainty.credibility.value_or(0.5));
    return job;
}

void set_credibility(Job& job, double credibility) {
    job.credibility = credibility;
    for (std::size_t task = 0; task < job.work.items.size(); ++task) {
        job.fleet.problem.tasks[task].demand =
            planned_load(job.work.items[task].demand, credibility);
    }
}

bool has_uncertain_amounts(const Work& work) {
    return std::ranges::any_of(work.items, [](const WorkItem& item) {
        return !std::ranges::all_of(item.demand, &model::Fuzzy::is_certain);
    });
}

}  // namespace rahyab::app

#include "plugin/app/build/job.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "geodata/base/language.hpp"
#include "plugin/app/build/fleet.hpp"
#include "plugin/app/build/stop_places.hpp"
#include "plugin/app/build/stop_tasks.hpp"
#include "plugin/app/build/street_tasks.hpp"
#include "plugin/app/build/tasks.hpp"
#include "plugin/app/build/territories.hpp"
#include "plugin/app/build/vehicles.hpp"
#include "plugin/app/scenario/fleet/dimensions.hpp"
#include "plugin/app/scenario/sections/stops.hpp"
#include "routing/base/error.hpp"
#include "routing/model/split_loads.hpp"

namespace rahyab::build {
namespace {

[[noreturn]] void refuse(const scenario::Scenario& scenario, std::string_view message) {
    throw InputError(fmt::format("{}: {}", to_utf8(scenario.file), message));
}

/// An empty plan would help nobody, and would replace an earlier one.
void refuse_empty_work(const Job& job) {
    const auto lacks_vehicle = [](const scenario::Work& work) {
        return work.reason.code == no_vehicle_reason().code;
    };
    if (!job.work.empty() || std::ranges::any_of(job.left_out, lacks_vehicle)) return;
    if (job.left_out.empty()) refuse(job.scenario, tr("no work is due on the day in [calendar]"));
    refuse(job.scenario, tr("none of the work can be reached on this map. '{}': {}",
                            job.left_out.front().label.id, job.left_out.front().reason.text));
}

/// Which timed rules get periods depends on all the work, and where a stop is served on those. So
/// the streets are made first, though the stops come first in the lists.
void add_work(const scenario::TableContext& context, Job& job) {
    std::vector<scenario::Work> stops = scenario::read_stops(context);
    add_street_tasks(context, job);
    std::vector<network::StopSite> due;
    for (const scenario::Work& stop : stops) {
        if (!stop.label.has_position) continue;
        if (days_gathered(stop.rules, job.scenario) > 0) due.push_back(site_of(stop, job));
    }
    job.roads->focus_on(job.problem.sites, job.problem.tasks, due);

    std::vector<model::Task> passes = std::exchange(job.problem.tasks, {});
    std::vector<scenario::Work> streets = std::exchange(job.work, {});
    std::vector<scenario::Work> streets_left_out = std::exchange(job.left_out, {});
    add_stop_tasks(std::move(stops), context, job);
    std::ranges::move(passes, std::back_inserter(job.problem.tasks));
    std::ranges::move(streets, std::back_inserter(job.work));
    std::ranges::move(streets_left_out, std::back_inserter(job.left_out));
    scenario::refuse_too_many_tasks(job.work.size(), to_utf8(job.scenario.file));
}

void check_uncertainty(const Job& job, Warnings& warnings) {
    const scenario::UncertaintySpec& spec = job.scenario.uncertainty;
    if (!spec.is_stated || has_uncertain_amounts(job)) return;
    const std::string text = tr(
        "[uncertainty] has nothing to work on, as every amount is certain; give it a 'spread', or "
        "add columns such as {0}_low and {0}_high",
        job.scenario.dimensions.front());
    if (!spec.credibility) refuse(job.scenario, text);
    warnings.add(text);
}

void check_every_vehicle_has_work(const Job& job) {
    if (!job.scenario.objective.use_every_vehicle) return;
    std::size_t vehicles = 0;
    for (const scenario::VehicleSpec& spec : job.scenario.vehicles) vehicles += spec.type.count;
    if (vehicles <= job.work.size()) return;
    refuse(job.scenario,
           tr("the objective uses every vehicle, but there are {} for {}; lower 'count' "
              "or set use_every_vehicle = false",
              counted(vehicles, "{} vehicle", "{} vehicles"),
              counted(job.work.size(), "{} task", "{} tasks")));
}

/// Where hours cost nothing, the shortest way to keep a gap is to wait at the bin, and a spot
/// may as well be set up twice. So an hour of standing is made to weigh as much as a short drive.
double standing_penalty(const Job& job) {
    constexpr double km_for_an_hour = 2;
    constexpr double usual_litres_per_km = 0.25;
    constexpr double usual_co2_kg_per_km = 0.67;
    const auto may_stand = [](const model::Task& task) {
        return task.least_gap_seconds > 0 || task.setup_seconds > 0;
    };
    if (std::ranges::none_of(job.problem.tasks, may_stand)) return 0;
    double least_per_km = model::never;
    for (const scenario::VehicleSpec& spec : job.scenario.vehicles) {
        const scenario::CostRates rates =
            scenario::weighted(spec.rates, job.scenario.objective.weights);
        if (rates.per_hour > 0) return 0;
        least_per_km = std::min(least_per_km, rates.per_km + rates.per_litre * usual_litres_per_km +
                                                  rates.per_co2_kg * usual_co2_kg_per_km);
    }
    return least_per_km * km_for_an_hour / seconds_per_hour;
}

/// A kind that leaves out a measure such as m3 is simply not limited by it. For anything else that
/// may not be what the user meant.
void warn_of_unlimited_goods(const Job& job, Warnings& warnings) {
    const Names& dimensions = job.scenario.dimensions;
    for (std::size_t index = 0; index < dimensions.size(); ++index) {
        const auto has_some = [&](const scenario::Work& work) {
            return work.demand[index].high > 0;
        };
        if (scenario::is_measure(dimensions[index]) || std::ranges::none_of(job.work, has_some))
            continue;
        Names kinds;
        for (const scenario::VehicleSpec& kind : job.scenario.vehicles) {
            if (kind.type.capacity[index] == model::never) kinds.push_back(kind.type.id);
        }
        if (kinds.empty()) continue;
        warnings.add(
            tr("the capacity of {0} does not name '{1}', so any amount of it may be carried; "
               "write {1} = 0 there to forbid that",
               list_words(kinds), dimensions[index]));
    }
}

/// Makes each task count by its amount: that of all its streams, or else its weight.
void weigh_by_amount(Job& job) {
    const scenario::Scenario& scenario = job.scenario;
    if (!scenario.objective.serves_most_amount.value_or(scenario.flow == model::Flow::collection))
        return;
    std::vector<double> amounts;
    for (const scenario::Work& work : job.work) {
        double& amount = amounts.emplace_back(
            scenario.streams.empty() ? work.demand[scenario.weight_dimension].likely : 0);
        for (const int stream : scenario.streams) amount += work.demand[stream].likely;
        if (!work.pickup.empty()) amount += work.pickup[scenario.weight_dimension];
    }
    const double largest = amounts.empty() ? 0 : std::ranges::max(amounts);
    // In millionths of the largest. The 1 lets the number of stops decide between equal amounts.
    for (std::size_t task = 0; task < amounts.size() && largest > 0; ++task)
        job.problem.tasks[task].worth = 1 + std::llround(1e6 * amounts[task] / largest);
}

/// Cuts unlimited capacities and huge counts to what the work can use.
void fit_fleet_to_work(Job& job) {
    model::Load total(job.problem.dimensions.size(), 1);
    for (const scenario::Work& work : job.work) {
        std::ranges::transform(total, planned_load(work.demand, 1), total.begin(), std::plus{});
        std::ranges::transform(work.pickup, total, total.begin(), std::plus{});
    }
    for (model::VehicleType& type : job.problem.vehicle_types) {
        type.count = std::min(type.count, static_cast<int>(job.work.size()));
        for (std::size_t dimension = 0; dimension < total.size(); ++dimension) {
            if (type.capacity[dimension] == model::never)
                type.capacity[dimension] = total[dimension];
        }
    }
}

}  // namespace

Job build_job(const scenario::Scenario& scenario, const importer::SharedNetwork& network,
              Warnings& warnings) {
    Job job = place_fleet(scenario, network, warnings);
    load_work(job, warnings);
    check_work(job, warnings);
    settle_job(job, {}, warnings);
    return job;
}

void check_work(const Job& job, Warnings& warnings) {
    refuse_empty_work(job);
    check_uncertainty(job, warnings);
    check_every_vehicle_has_work(job);
    warn_of_unlimited_goods(job, warnings);
}

void load_work(Job& job, Warnings& warnings) {
    add_work({job.scenario, box_around(bounds(job.roads->network())), warnings}, job);
}

void settle_job(Job& job, std::span<const scenario::VehicleNumber> also_named, Warnings& warnings) {
    const scenario::Scenario& scenario = job.scenario;
    tie_to_named_vehicles(job, also_named);
    tie_to_territories(job, warnings);
    weigh_by_amount(job);
    fit_fleet_to_work(job);
    constexpr double tie_allowance = 0.001;
    job.problem.preferences.tie_allowance = tie_allowance;
    job.problem.preferences.standing = standing_penalty(job);
    set_credibility(job, scenario.uncertainty.credibility.value_or(0.5));
}

void set_credibility(Job& job, double credibility) {
    job.credibility = credibility;
    for (std::size_t task = 0; task < job.work.size(); ++task) {
        job.problem.tasks[task].demand = planned_load(job.work[task].demand, credibility);
    }
}

bool has_uncertain_amounts(const Job& job) {
    return std::ranges::any_of(job.work, [](const scenario::Work& work) {
        return !std::ranges::all_of(work.demand, &model::Fuzzy::is_certain);
    });
}

}  // namespace rahyab::build

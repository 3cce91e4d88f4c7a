#include "plugin/app/build/fleet.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/language.hpp"
#include "plugin/app/import/traffic_file.hpp"
#include "plugin/app/scenario/keys/work_table.hpp"
#include "plugin/app/scenario/roster.hpp"
#include "routing/base/error.hpp"

namespace rahyab::build {
namespace {

/// A yard's middle may lie well off its gate, so sites get more room than stops.
constexpr double farthest_site_metres = 1000;

FuelCalibration fit_fuel_log(const scenario::Source& source) {
    const tables::Table table = scenario::read_source_table(source);
    const tables::Column model_column = table.require("model_l");
    const tables::Column logged_column = table.require("logged_l");
    tables::RowReader reader(table);
    std::vector<double> modelled;
    std::vector<double> logged;
    for (const tables::Row& row : table.rows) {
        reader.filled(row, model_column);
        reader.filled(row, logged_column);
        modelled.push_back(reader.amount(row, model_column).value_or(0));
        logged.push_back(reader.amount(row, logged_column).value_or(0));
    }
    reader.finish(tables::OtherColumns::expected);
    try {
        return {travel::fit_calibration(modelled, logged), static_cast<int>(logged.size())};
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", table.source, error.what()));
    }
}

std::vector<travel::Temperature> temperatures(const scenario::Scenario& scenario) {
    const std::vector<double>& degrees = scenario.temperatures_c;
    const double step = (scenario.day.end - scenario.day.start) /
                        std::max(1.0, static_cast<double>(degrees.size()) - 1);
    std::vector<travel::Temperature> readings;
    readings.reserve(degrees.size());
    for (const double celsius : degrees) {
        readings.push_back({scenario.day.start + step * readings.size(), celsius});
    }
    return readings;
}

bool drives_for_free(const travel::StreetVehicle& vehicle) {
    const travel::Prices& prices = vehicle.prices;
    const bool pays_for_fuel =
        vehicle.fuel.kind != travel::FuelKind::none && prices.per_litre + prices.per_kg_co2 > 0;
    return prices.per_km + prices.per_hour <= 0 && !pays_for_fuel;
}

travel::StreetVehicle street_vehicle(const scenario::VehicleSpec& spec,
                                     const scenario::Scenario& scenario,
                                     const std::optional<FuelCalibration>& calibration) {
    travel::StreetVehicle vehicle = spec.street;
    if (travel::FuelModel& fuel = vehicle.fuel; fuel.kind != travel::FuelKind::none) {
        if (spec.fuel_model == "meet") {
            fuel.kind = travel::FuelKind::meet;
            fuel.temperatures = temperatures(scenario);
        }
        fuel.co2_kg_per_litre = scenario.co2_kg_per_litre;
        if (calibration) fuel.calibration = calibration->fit.line;
    }
    const scenario::CostRates rates = scenario::weighted(spec.rates, scenario.objective.weights);
    vehicle.prices = {rates.per_km, rates.per_hour + rates.per_driving_hour, rates.per_litre,
                      rates.per_co2_kg};
    if (drives_for_free(vehicle)) {
        throw InputError(
            tr("{}: driving costs the vehicle '{}' nothing under this objective, so no route is "
               "better than another; give it a cost_per_km or cost_per_hour above 0, however small",
               to_utf8(scenario.file), spec.type.id));
    }
    vehicle.u_turn_metres = scenario.u_turn_penalty_metres;
    return vehicle;
}

model::VehicleType priced_type(const scenario::VehicleSpec& spec,
                               const scenario::Weights& weights) {
    const scenario::CostRates rates = scenario::weighted(spec.rates, weights);
    model::VehicleType type = spec.type;
    type.fixed_cost = rates.fixed;
    type.cost_per_second = rates.per_hour / seconds_per_hour;
    type.overtime.surcharge = rates.overtime_surcharge / seconds_per_hour;
    return type;
}

std::vector<int> types_calling_at(int site, const std::vector<model::VehicleType>& types) {
    std::vector<int> callers;
    for (int index = 0; index < std::ssize(types); ++index) {
        const model::VehicleType& type = types[index];
        if (type.start_site == site || type.end_site == site ||
            std::ranges::count(type.transfer_sites, site) > 0) {
            callers.push_back(index);
        }
    }
    return callers;
}

[[noreturn]] void refuse_far_site(const scenario::SiteSpec& spec, double metres,
                                  const BoundingBox& map) {
    const std::string mend =
        map.contains({spec.at.lat, spec.at.lon})
            ? tr("longitude and latitude seem to be swapped")
            : tr("the map spans longitude {:.4f} to {:.4f} and latitude {:.4f} to {:.4f}", map.west,
                 map.east, map.south, map.north);
    throw InputError(tr("{}: '{}' is {} from the nearest street its vehicles can use; {}",
                        spec.place, spec.site.id, distance_text(metres), mend));
}

/// Snaps it to a street that suits every vehicle that calls there.
void add_site(const scenario::SiteSpec& spec, Job& job, Warnings& warnings) {
    const int index = static_cast<int>(job.sites.size());
    const auto snap = job.roads->snap(spec.at, types_calling_at(index, job.problem.vehicle_types));
    if (!snap) {
        throw InputError(
            tr("{}: the map has no street that every vehicle of '{}' can use; "
               "check their profiles and sizes",
               spec.place, spec.site.id));
    }
    const double metres = snap->place.metres_away;
    if (metres > std::max(farthest_site_metres, job.scenario.max_snap_metres)) {
        refuse_far_site(spec, metres, box_around(bounds(job.roads->network())));
    }
    if (metres > job.scenario.max_snap_metres) {
        warnings.add(tr("'{}' is {} from the nearest street that its vehicles can use",
                        spec.site.id, distance_text(metres)));
    }

    model::Site& site = job.problem.sites.emplace_back(spec.site);
    site.window = hours_during(spec.openings, shifts_of(job.scenario));
    site.point = job.roads->point(spec.at);
    site.places = job.roads->add_places(*snap, site.is_depot);
    job.sites.push_back({site.id, spec.name, spec.at});
    note_snap(*snap, job, job.sites.back());
}

}  // namespace

Job place_fleet(const scenario::Scenario& scenario, const importer::SharedNetwork& network,
                Warnings& warnings) {
    Job job{scenario};
    if (scenario.fuel_log) job.fuel_calibration = fit_fuel_log(*scenario.fuel_log);
    model::Problem& problem = job.problem;
    problem.dimensions = scenario.dimensions;
    problem.weight_dimension = scenario.weight_dimension;
    problem.flow = scenario.flow;
    problem.unload_in_order = scenario.items && scenario.items->unload_in_order;
    problem.preferences.use_every_vehicle = scenario.objective.use_every_vehicle;

    std::vector<travel::StreetVehicle> vehicles;
    for (const scenario::VehicleSpec& spec : scenario.vehicles) {
        vehicles.push_back(street_vehicle(spec, scenario, job.fuel_calibration));
        problem.vehicle_types.push_back(priced_type(spec, scenario.objective.weights));
    }
    const network::Traffic traffic =
        scenario.traffic ? importer::read_traffic(*scenario.traffic, *network) : network::Traffic{};
    job.roads = std::make_shared<travel::StreetRoads>(
        network, vehicles, traffic, model::Window{scenario.day.start, scenario.day.end},
        scenario.calendar ? std::optional(scenario.calendar->day) : std::nullopt);
    problem.roads = job.roads;

    for (const scenario::SiteSpec& site : scenario.sites) add_site(site, job, warnings);
    return job;
}

std::vector<const network::Graph*> graphs_of(const Job& job) {
    std::vector<const network::Graph*> graphs(job.problem.vehicle_types.size());
    for (int type = 0; type < std::ssize(graphs); ++type) graphs[type] = &job.roads->graph(type);
    return graphs;
}

void note_snap(const network::Snap& snap, const Job& job, scenario::Label& label) {
    label.snap_metres = snap.place.metres_away;
    label.way_id = job.roads->network().way(network::directed(snap.place.segment, false)).osm_id;
}

}  // namespace rahyab::build

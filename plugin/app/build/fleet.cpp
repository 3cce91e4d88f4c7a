#include "plugin/app/build/fleet.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/words.hpp"
#include "plugin/app/import/open.hpp"
#include "plugin/app/scenario/work_table.hpp"
#include "routing/base/error.hpp"

namespace rahyab::app {
namespace {

/// A yard's middle may lie well off its gate, so sites get more room than stops.
constexpr double farthest_site_metres = 1000;

FuelCalibration fit_fuel_log(const Source& source) {
    const geodata::Table table = read_source_table(source);
    const geodata::Column model_column = table.require("model_l");
    const geodata::Column logged_column = table.require("logged_l");
    geodata::RowReader reader(table);
    std::vector<double> modelled;
    std::vector<double> logged;
    for (const geodata::Row& row : table.rows) {
        reader.filled(row, model_column);
        reader.filled(row, logged_column);
        modelled.push_back(reader.amount(row, model_column).value_or(0));
        logged.push_back(reader.amount(row, logged_column).value_or(0));
    }
    reader.finish();
    try {
        const travel::CalibrationFit fit = travel::fit_calibration(modelled, logged);
        return {fit.line.slope, fit.line.litres_per_route, fit.r_squared,
                static_cast<int>(logged.size())};
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", table.source, error.what()));
    }
}

std::vector<travel::Temperature> temperatures(const Scenario& scenario) {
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

void set_fuel(const VehicleSpec& spec, const Scenario& scenario, travel::FuelModel& fuel) {
    if (fuel.kind == travel::FuelKind::none) return;
    if (spec.fuel_model == "meet") {
        fuel.kind = travel::FuelKind::meet;
        fuel.temperatures = temperatures(scenario);
    }
    fuel.body.payload_kg = spec.payload_kg.value_or(fuel.body.payload_kg);
    fuel.body.empty_kg = spec.empty_kg.value_or(fuel.body.empty_kg);
    fuel.body.frontal_m2 = spec.frontal_area_m2.value_or(fuel.body.frontal_m2);
    fuel.body.engine_litres = spec.engine_litres.value_or(fuel.body.engine_litres);
    fuel.co2_kg_per_litre = scenario.co2_kg_per_litre;
}

bool drives_for_free(const travel::StreetVehicle& vehicle) {
    const travel::Prices& prices = vehicle.prices;
    const bool pays_for_fuel =
        vehicle.fuel.kind != travel::FuelKind::none && prices.per_litre + prices.per_kg_co2 > 0;
    return prices.per_km + prices.per_hour <= 0 && !pays_for_fuel;
}

travel::StreetVehicle street_vehicle(const VehicleSpec& spec, const Scenario& scenario,
                                     const std::optional<FuelCalibration>& calibration) {
    travel::StreetVehicle vehicle =
        travel::usual_street_vehicle(*network::profile_named(spec.profile));
    network::Size& size = vehicle.vehicle.size;
    size = {static_cast<float>(spec.weight_t.value_or(size.tonnes)),
            static_cast<float>(spec.height_m.value_or(size.height_m)),
            static_cast<float>(spec.width_m.value_or(size.width_m)),
            static_cast<float>(spec.length_m.value_or(size.length_m))};
    vehicle.speed = {spec.max_speed_kmh.value_or(vehicle.speed.top_kmh), spec.speed_kmh};
    set_fuel(spec, scenario, vehicle.fuel);
    if (calibration && vehicle.fuel.kind != travel::FuelKind::none) {
        vehicle.fuel.calibration = {calibration->slope, calibration->intercept};
    }

    const Prices prices = weighted(spec.prices, scenario.objective.weights);
    vehicle.prices = {prices.per_km, prices.per_hour + prices.per_driving_hour, prices.per_litre,
                      prices.per_co2_kg};
    if (drives_for_free(vehicle)) {
        throw InputError(fmt::format(
            "{}: driving costs the vehicle '{}' nothing under this objective, so no route is "
            "better than another; give it a cost_per_km or cost_per_hour above 0, however small",
            to_utf8(scenario.file), spec.type.id));
    }
    vehicle.u_turn_metres = scenario.u_turn_penalty_metres;
    return vehicle;
}

model::VehicleType priced_type(const VehicleSpec& spec, const Weights& weights) {
    const Prices prices = weighted(spec.prices, weights);
    model::VehicleType type = spec.type;
    type.fixed_cost = prices.fixed;
    type.cost_per_second = prices.per_hour / seconds_per_hour;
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

[[noreturn]] void refuse_far_site(const SiteSpec& spec, double metres, const BoundingBox& map) {
    const std::string mend =
        map.contains({spec.at.lat, spec.at.lon})
            ? "longitude and latitude seem to be swapped"
            : fmt::format("the map spans longitude {:.4f} to {:.4f} and latitude {:.4f} to {:.4f}",
                          map.west, map.east, map.south, map.north);
    throw InputError(fmt::format("{}: '{}' is {} from the nearest street its vehicles can use; {}",
                                 spec.place, spec.site.id, distance_text(metres), mend));
}

}  // namespace

SharedNetwork open_map(const MapSpec& map) {
    NetworkOptions options{.dems = map.dem,
                           .zones = map.zones,
                           .zone_field = map.zone_field,
                           .overrides = map.overrides};
    if (map.drives_on_left) {
        options.driving_side =
            *map.drives_on_left ? network::DrivingSide::left : network::DrivingSide::right;
    }
    return open_network(map.network, options);
}

Fleet prepare_fleet(const Scenario& scenario, const SharedNetwork& network, Warnings& warnings) {
    Fleet fleet;
    if (scenario.fuel_log) fleet.fuel_calibration = fit_fuel_log(*scenario.fuel_log);
    model::Problem& problem = fleet.problem;
    problem.dimensions = scenario.dimensions;
    problem.weight_dimension = scenario.weight_dimension;
    problem.flow = scenario.flow;
    problem.unload_in_order = scenario.items && scenario.items->unload_in_order;
    problem.preferences.use_every_vehicle = scenario.objective.use_every_vehicle;

    std::vector<travel::StreetVehicle> vehicles;
    for (const VehicleSpec& spec : scenario.vehicles) {
        vehicles.push_back(street_vehicle(spec, scenario, fleet.fuel_calibration));
        problem.vehicle_types.push_back(priced_type(spec, scenario.objective.weights));
    }
    const network::Traffic traffic =
        scenario.traffic ? read_traffic(*scenario.traffic, *network) : network::Traffic{};
    fleet.roads = std::make_shared<travel::StreetRoads>(
        network, vehicles, traffic, model::Window{scenario.day.start, scenario.day.end});
    problem.roads = fleet.roads;

    for (int site = 0; site < std::ssize(scenario.sites); ++site) {
        add_site(scenario.sites[site], types_calling_at(site, problem.vehicle_types), scenario,
                 fleet, warnings);
    }
    return fleet;
}

int add_site(const SiteSpec& spec, std::span<const int> types, const Scenario& scenario,
             Fleet& fleet, Warnings& warnings) {
    const LonLat at = spec.at;
    const std::optional<network::Snap> snap = fleet.roads->snap(at, types);
    if (!snap) {
        throw InputError(
            fmt::format("{}: the map has no street that every vehicle of '{}' can use; "
                        "check their profiles and sizes",
                        spec.place, spec.site.id));
    }
    const network::Network& network = fleet.roads->network();
    const double metres = snap->place.metres_away;
    if (metres > std::max(farthest_site_metres, scenario.max_snap_metres)) {
        refuse_far_site(spec, metres, box_around(bounds(network)));
    }
    if (metres > scenario.max_snap_metres) {
        warnings.add(fmt::format("'{}' is {} from the nearest street that its vehicles can use",
                                 spec.site.id, distance_text(metres)));
    }

    model::Site site = spec.site;
    site.point = fleet.roads->point(at);
    site.places = fleet.roads->add_places(*snap, site.is_depot);
    fleet.problem.sites.push_back(site);
    fleet.site_labels.push_back(
        {.id = site.id,
         .name = spec.name,
         .position = at,
         .snap_metres = metres,
         .way_id = network.ways[network.segments[snap->place.segment].way].osm_id});
    return static_cast<int>(fleet.problem.sites.size()) - 1;
}

std::vector<const network::Graph*> graphs_of(const Fleet& fleet) {
    std::vector<const network::Graph*> graphs(fleet.problem.vehicle_types.size());
    for (int type = 0; type < std::ssize(graphs); ++type) graphs[type] = &fleet.roads->graph(type);
    return graphs;
}

void fit_fleet_to_work(const std::vector<model::Load>& largest_demands, model::Problem& problem) {
    model::Load total(problem.dimensions.size(), 1);
    for (const model::Load& demand : largest_demands) {
        std::ranges::transform(total, demand, total.begin(), std::plus{});
    }
    for (model::VehicleType& type : problem.vehicle_types) {
        type.count = std::min(type.count, std::max(1, static_cast<int>(problem.tasks.size())));
        for (std::size_t dimension = 0; dimension < total.size(); ++dimension) {
            if (type.capacity[dimension] == model::never)
                type.capacity[dimension] = total[dimension];
        }
    }
}

}  // namespace rahyab::app

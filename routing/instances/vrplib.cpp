#include "routing/instances/vrplib.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/language.hpp"
#include "routing/instances/priced_roads.hpp"
#include "routing/instances/vrplib_file.hpp"

namespace rahyab::instances {
namespace {

using travel::Rounding;

/// Vehicles that are alike in all of these are one type.
struct VehicleTraits {
    int depot;
    double capacity;
    double fixed_cost;
    double distance_price;
    std::vector<double> clients;
    std::vector<double> reload_depots;

    auto operator<=>(const VehicleTraits&) const = default;
};

VehicleTraits traits_of(const VrplibFile& file, int vehicle) {
    const double unit = file.dialect != nullptr ? file.dialect->cost_unit : 1;
    VehicleTraits traits{
        static_cast<int>(file.value("VEHICLES_DEPOT_SECTION", vehicle, *file.depots.begin())),
        file.value("CAPACITY_SECTION", vehicle, file.capacity),
        file.value("VEHICLES_FIXED_COST_SECTION", vehicle, 0) / unit,
        file.value("VEHICLES_UNIT_DISTANCE_COST_SECTION", vehicle, unit) / unit};
    if (file.has("VEHICLES_ALLOWED_CLIENTS_SECTION")) {
        traits.clients = file.row("VEHICLES_ALLOWED_CLIENTS_SECTION", vehicle);
        std::ranges::sort(traits.clients);
    }
    if (file.has("VEHICLES_RELOAD_DEPOT_SECTION"))
        traits.reload_depots = file.row("VEHICLES_RELOAD_DEPOT_SECTION", vehicle);
    return traits;
}

std::vector<VehicleTraits> add_vehicles(const Lines& lines, const VrplibFile& file,
                                        Instance& instance) {
    std::vector<VehicleTraits> kinds;
    for (int vehicle = 0; vehicle < file.vehicles.value_or(file.size); ++vehicle) {
        const VehicleTraits traits = traits_of(file, vehicle);
        const auto type =
            static_cast<std::size_t>(std::ranges::find(kinds, traits) - kinds.begin());
        if (type == kinds.size()) {
            kinds.push_back(traits);
            instance.vehicle_numbers.emplace_back();
        }
        instance.vehicle_numbers[type].push_back(vehicle + 1);
    }
    for (std::size_t type = 0; type < kinds.size(); ++type) {
        const auto site_at = [&](int node) {
            const auto depot = file.depots.find(node);
            if (depot == file.depots.end()) {
                lines.fail(
                    tr("vehicle {} starts or reloads at node {}, which is no depot; add "
                       "it to DEPOT_SECTION",
                       instance.vehicle_numbers[type].front(), node + 1));
            }
            return static_cast<int>(std::distance(file.depots.begin(), depot));
        };
        const int site = site_at(kinds[type].depot);
        std::vector<int> reloads;
        for (const double node : kinds[type].reload_depots)
            reloads.push_back(site_at(static_cast<int>(node)));
        instance.problem.vehicle_types.push_back(
            {.id = "vehicle",
             .count = static_cast<int>(instance.vehicle_numbers[type].size()),
             .capacity = {kinds[type].capacity},
             .shift = file.window(kinds[type].depot),
             .longest_day_seconds = file.longest_day,
             .start_site = site,
             .end_site = site,
             .transfer_sites = reloads,
             .fixed_cost = kinds[type].fixed_cost});
    }
    return kinds;
}

model::Task task_at(const Lines& lines, const VrplibFile& file, int node, model::Point point,
                    const std::vector<VehicleTraits>& kinds) {
    model::Task task{std::to_string(node), point, {{node, node}}, file.row("DEMAND_SECTION", node)};
    task.service_seconds = file.value("SERVICE_TIME_SECTION", node, file.service_time);
    task.window = file.window(node);
    task.ready = file.value("RELEASE_TIME_SECTION", node, 0);
    task.skip_cost = file.value("PRIZE_SECTION", node, model::never);
    if (!file.has("VEHICLES_ALLOWED_CLIENTS_SECTION")) return task;
    for (int type = 0; type < std::ssize(kinds); ++type) {
        if (std::ranges::binary_search(kinds[type].clients, node))
            task.vehicle_types.push_back(type);
    }
    if (task.vehicle_types.empty()) {
        lines.fail(tr("no vehicle may serve node {}; add it to VEHICLES_ALLOWED_CLIENTS_SECTION",
                      node + 1));
    }
    return task;
}

}  // namespace

bool is_vrplib(std::string_view text) {
    return text.find("NODE_COORD_SECTION") != std::string_view::npos;
}

Instance read_vrplib(std::string_view text, const std::string& name) {
    Lines lines(text, name);
    const VrplibFile file = read_vrplib_file(lines);
    std::vector<model::Point> points;
    for (const auto& row : file.sections.at("NODE_COORD_SECTION"))
        points.push_back({(*row)[0], (*row)[1]});

    Instance instance{{.dimensions = {"demand"}, .flow = model::Flow::delivery},
                      [](const model::Call& call) { return std::to_string(call.mode.entry); }};
    model::Problem& problem = instance.problem;
    for (const int depot : file.depots)
        problem.sites.push_back({.id = "depot", .point = points[depot], .places = {depot}});
    const std::vector<VehicleTraits> kinds = add_vehicles(lines, file, instance);
    for (int node = 0; node < file.size; ++node) {
        if (!file.depots.contains(node))
            problem.tasks.push_back(task_at(lines, file, node, points[node], kinds));
    }

    const Rounding rounding = file.dialect != nullptr           ? file.dialect->rounding
                              : file.has("TIME_WINDOW_SECTION") ? Rounding::down_to_tenths
                                                                : Rounding::nearest_integer;
    std::vector<double> prices;
    prices.reserve(kinds.size());
    for (const VehicleTraits& kind : kinds) prices.push_back(kind.distance_price);
    problem.roads = std::make_shared<PricedRoads>(travel::PlaneRoads(std::move(points), rounding),
                                                  std::move(prices));
    return instance;
}

}  // namespace rahyab::instances

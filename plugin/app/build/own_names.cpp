#include "plugin/app/build/own_names.hpp"

#include <algorithm>

#include "geodata/tables/naming/names.hpp"
#include "plugin/app/build/vehicles.hpp"
#include "plugin/app/scenario/roster.hpp"

namespace rahyab::build {
namespace {

bool is_whole_kind(const scenario::VehicleSpec& spec) {
    return spec.names.empty();
}

std::optional<int> type_with_own_name(std::string_view name, const Job& job) {
    for (const auto& [type, own] : job.own_names) {
        if (tables::id_key(own) == tables::id_key(name)) return type;
    }
    return std::nullopt;
}

}  // namespace

Names kind_ids(const scenario::Scenario& scenario) {
    Names ids;
    for (const auto* kinds : {&scenario.vehicles, &scenario.idle_kinds}) {
        for (const scenario::VehicleSpec& spec : *kinds) {
            if (is_whole_kind(spec)) ids.push_back(spec.type.id);
        }
    }
    return ids;
}

std::optional<int> kind_named(std::string_view id, const scenario::Scenario& scenario) {
    const std::optional<std::string> known = tables::NameIndex(kind_ids(scenario)).find(id);
    for (int kind = 0; kind < std::ssize(scenario.vehicles); ++kind) {
        const scenario::VehicleSpec& spec = scenario.vehicles[kind];
        if (is_whole_kind(spec) && spec.type.id == known) return kind;
    }
    return std::nullopt;
}

std::vector<int> types_of_kind(int kind, const scenario::Scenario& scenario) {
    std::vector<int> types{kind};
    for (int type = 0; type < std::ssize(scenario.vehicles); ++type) {
        if (scenario.vehicles[type].single_of == kind) types.push_back(type);
    }
    return types;
}

std::optional<int> type_holding(std::string_view name, const Job& job) {
    if (const std::optional<int> type = type_with_own_name(name, job)) return type;
    const auto vehicle = find_vehicle(name, job.scenario);
    if (!vehicle || vehicle->kind >= std::ssize(job.scenario.vehicles)) return std::nullopt;
    return vehicle->kind;
}

std::string route_vehicle_name(int type, int route, const Job& job) {
    if (job.own_names.contains(type)) return job.own_names.at(type);
    const scenario::VehicleSpec& kind = job.scenario.vehicles[type];
    return vehicle_of(kind, number_for_route(kind, route)).name;
}

std::optional<int> single_out_named(std::string_view name, Job& job) {
    const std::optional<int> type = type_with_own_name(name, job);
    return type ? type : single_out(name, job);
}

std::optional<int> name_free_vehicle(const std::string& name, int kind, const std::set<int>& taken,
                                     Job& job) {
    for (const int type : types_of_kind(kind, job.scenario)) {
        const scenario::VehicleSpec& spec = job.scenario.vehicles[type];
        if (spec.type.count == 0 || taken.contains(type) || job.own_names.contains(type)) continue;
        const std::optional<int> single =
            single_out(vehicle_of(spec, number_for_route(spec, 0)).name, job);
        if (single) job.own_names[*single] = name;
        return single;
    }
    return std::nullopt;
}

}  // namespace rahyab::build

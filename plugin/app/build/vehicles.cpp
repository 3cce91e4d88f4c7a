#include "plugin/app/build/vehicles.hpp"

#include <algorithm>
#include <map>

#include "plugin/app/scenario/roster.hpp"

namespace rahyab::build {
namespace {

using scenario::VehicleNumber;
using scenario::VehicleSpec;

int single_out(VehicleNumber vehicle, Job& job) {
    std::vector<VehicleSpec>& specs = job.scenario.vehicles;
    const auto [kind, number] = vehicle;
    if (specs[kind].type.count == 1) return kind;
    const auto type = static_cast<int>(specs.size());
    const scenario::Vehicle own = vehicle_of(specs[kind], number);
    VehicleSpec single = specs[kind];
    single.type.id = own.kind;
    single.type.count = 1;
    single.names = {own.name};
    single.plates = {own.plate};
    single.drivers = {own.driver};
    single.singled_out.clear();
    single.single_of = kind;
    specs.push_back(std::move(single));
    std::vector<int>& gone = specs[kind].singled_out;
    gone.insert(std::ranges::upper_bound(gone, number), number);
    --specs[kind].type.count;

    std::vector<model::VehicleType>& types = job.problem.vehicle_types;
    types.push_back(types[kind]);
    types.back().id = own.kind;
    types.back().count = 1;
    types[kind].count = std::min(types[kind].count, specs[kind].type.count);
    job.roads->add_type_like(kind);

    const auto extend = [&, kind = kind](std::vector<int>& list) {
        if (std::ranges::count(list, kind) > 0) list.push_back(type);
    };
    for (model::Task& task : job.problem.tasks) {
        extend(task.vehicle_types);
        for (model::Affinity& affinity : task.affinities) extend(affinity.vehicle_types);
    }
    for (scenario::Work& work : job.work) {
        if (!work.barred.empty()) work.barred.push_back(work.barred[kind]);
    }
    return type;
}

}  // namespace

std::optional<int> single_out(std::string_view vehicle_name, Job& job) {
    const std::optional<VehicleNumber> vehicle = find_vehicle(vehicle_name, job.scenario);
    if (!vehicle || vehicle->kind >= std::ssize(job.scenario.vehicles) ||
        job.scenario.vehicles[vehicle->kind].type.count == 0) {
        return std::nullopt;
    }
    return single_out(*vehicle, job);
}

void tie_to_named_vehicles(Job& job, std::span<const VehicleNumber> others) {
    const std::vector<VehicleSpec>& specs = job.scenario.vehicles;
    const auto kinds = static_cast<int>(specs.size());
    std::map<VehicleNumber, int> type_of;
    const auto note = [&](VehicleNumber vehicle) {
        if (vehicle.kind < kinds && specs[vehicle.kind].type.count > 0) type_of[vehicle] = 0;
    };
    std::ranges::for_each(others, note);
    for (const scenario::Work& work : job.work) std::ranges::for_each(work.rules.only, note);
    for (auto& [vehicle, type] : type_of) type = single_out(vehicle, job);

    for (std::size_t index = 0; index < job.work.size(); ++index) {
        const std::vector<VehicleNumber>& only = job.work[index].rules.only;
        if (only.empty()) continue;
        model::Task& task = job.problem.tasks[index];
        std::vector<int> types;
        for (int type = 0; type < std::ssize(specs); ++type) {
            const int kind = specs[type].single_of >= 0 ? specs[type].single_of : type;
            const auto is_it = [&](VehicleNumber vehicle) {
                return type_of.contains(vehicle) && type_of[vehicle] == type;
            };
            const bool is_whole = specs[type].type.count == 0 ||
                                  std::ranges::count(only, kind, &VehicleNumber::kind) == 0;
            if (may_serve(task, type) && (is_whole || std::ranges::any_of(only, is_it)))
                types.push_back(type);
        }
        task.vehicle_types = std::move(types);
    }
}

}  // namespace rahyab::build

#include "plugin/app/build/loads.hpp"

#include <algorithm>

#include "routing/kernel/gate/alone.hpp"
#include "routing/model/split_loads.hpp"

namespace rahyab::build {
namespace {

/// Those of the streams that the type collects and the site, if there is one, takes.
std::vector<int> taken_together(std::vector<int> streams, const model::VehicleType& type,
                                const model::Site* site) {
    std::erase_if(streams, [&](int stream) {
        return type.capacity[stream] == 0 ||
               (site != nullptr && std::ranges::count(site->refused, stream) > 0);
    });
    return streams;
}

std::vector<int> largest_group(const std::vector<int>& streams, const std::vector<int>& types,
                               const model::Problem& problem) {
    std::vector<int> largest;
    const auto consider = [&](std::vector<int> group) {
        if (group.size() > largest.size()) largest = std::move(group);
    };
    for (const int index : types) {
        const model::VehicleType& type = problem.vehicle_types[index];
        if (type.transfer_sites.empty()) consider(taken_together(streams, type, nullptr));
        for (const int site : type.transfer_sites)
            consider(taken_together(streams, type, &problem.sites[site]));
    }
    return largest.empty() ? streams : largest;
}

}  // namespace

std::vector<model::FuzzyLoad> by_streams(const model::FuzzyLoad& demand,
                                         const std::vector<int>& types, const Job& job) {
    std::vector<int> left = job.scenario.streams;
    std::erase_if(left, [&](int stream) { return demand[stream].high == 0; });
    if (left.size() < 2) return {demand};
    const auto sum_of = [&](const std::vector<int>& streams) {
        double sum = 0;
        for (const int stream : streams) sum += demand[stream].high;
        return sum;
    };
    const double whole = sum_of(left);
    std::vector<model::FuzzyLoad> parts;
    while (!left.empty()) {
        const std::vector<int> group = largest_group(left, types, job.problem);
        model::FuzzyLoad& part = parts.emplace_back(scaled(demand, sum_of(group) / whole));
        for (const int stream : job.scenario.streams)
            part[stream] = std::ranges::count(group, stream) > 0 ? demand[stream] : model::Fuzzy{};
        std::erase_if(left, [&](int stream) { return std::ranges::count(group, stream) > 0; });
    }
    return parts;
}

double loads_needed(const model::FuzzyLoad& demand, model::Task task, const Job& job) {
    // A sweep keeps the same tasks at every level, so they must fit at the highest.
    model::Load most = planned_load(demand, job.scenario.uncertainty.credibility.value_or(1));
    for (std::size_t dimension = 0; dimension < task.pickup.size(); ++dimension)
        most[dimension] = std::max(most[dimension], task.pickup[dimension]);
    const std::vector<model::VehicleType>& fleet = job.problem.vehicle_types;
    std::vector<int> types;
    std::vector<double> loads;
    for (int type = 0; type < std::ssize(fleet); ++type) {
        if (!may_serve(task, type)) continue;
        types.push_back(type);
        loads.push_back(model::loads_needed(most, fleet, {&type, 1}));
    }
    if (types.size() < 2 || std::ranges::max(loads) == 1)
        return model::loads_needed(most, fleet, types);

    constexpr double morsel = 1e-6;
    task.pickup.clear();
    task.demand = most;
    for (double& amount : task.demand) amount *= morsel;
    model::Problem alone = without_tasks(job.problem);
    alone.tasks = {std::move(task)};
    const std::vector<model::UnservedReason> obstacles =
        kernel::obstacles_alone(alone, std::vector{0}).front();
    std::vector<int> able = types;
    std::erase_if(able,
                  [&](int type) { return obstacles[type] != model::UnservedReason::fleet_full; });
    return model::loads_needed(most, fleet, able.empty() ? types : able);
}

}  // namespace rahyab::build

#include "routing/school/days/tables.hpp"

#include <algorithm>

namespace rahyab::school {
namespace {

/// The fleet with its shifts cut to the hours around a bell, as Legs loads a table for each of
/// their periods. Traffic farther from the bell is estimated by the nearest table.
model::Problem around_bell(const model::SchoolProblem& problem, model::Window at_school) {
    constexpr double horizon_seconds = 2 * 3600;
    model::Problem fleet = without_tasks(problem.buses);
    if (problem.is_to_school() && at_school.close == model::never) return fleet;
    for (model::VehicleType& type : fleet.vehicle_types) {
        type.shift = problem.is_to_school()
                         ? model::Window{at_school.close - horizon_seconds, at_school.close}
                         : model::Window{at_school.open, at_school.open + horizon_seconds};
    }
    return fleet;
}

}  // namespace

SchoolTables::SchoolTables(const model::SchoolProblem& problem, int threads)
    : stop_nodes_(problem.stops.size()) {
    for (int type = 0; type < std::ssize(problem.buses.vehicle_types); ++type)
        groups_.push_back(problem.buses.roads->table_group(type));
    for (int school = 0; school < std::ssize(problem.schools); ++school)
        add_school(problem, school, threads);
}

void SchoolTables::add_school(const model::SchoolProblem& problem, int school, int threads) {
    OneSchool& own = schools_.emplace_back();
    const auto add_nodes = [&](const auto& ways, auto place_of) {
        const int first = static_cast<int>(own.modes.size());
        for (int way = 0; way < std::ssize(ways) && way < most_modes; ++way)
            own.modes.push_back({place_of(ways[way]), place_of(ways[way])});
        return Nodes{first, static_cast<int>(own.modes.size())};
    };
    for (std::size_t stop = 0; stop < problem.stops.size(); ++stop) {
        if (problem.stops[stop].school != school) continue;
        stop_nodes_[stop] =
            add_nodes(problem.buses.tasks[stop].modes, [](model::Mode mode) { return mode.entry; });
    }
    const int stop_node_count = static_cast<int>(own.modes.size());
    for (const model::Site& site : problem.buses.sites)
        own.site_nodes.push_back(add_nodes(site.places, std::identity{}));

    const model::Problem fleet = around_bell(problem, problem.schools[school].at_site);
    own.legs.resize(std::ranges::max(groups_) + 1);
    for (int type = 0; type < std::ssize(groups_); ++type) {
        std::unique_ptr<kernel::Legs>& legs = own.legs[groups_[type]];
        if (legs) continue;
        legs = std::make_unique<kernel::Legs>(
            fleet, type, kernel::TableShape{own.modes, stop_node_count}, threads);
        varies_by_hour_ |= legs->varies_by_hour();
        prices_load_ |= legs->prices_load();
    }
}

}  // namespace rahyab::school

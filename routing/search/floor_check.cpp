#include "routing/search/floor_check.hpp"

#include "routing/model/cargo.hpp"

namespace rahyab::search {

FloorCheck::FloorCheck(const Workspace& work) : work_(work) {
    if (!work.uses.floors) return;
    for (const model::VehicleType& type : work.problem.vehicle_types) {
        packers_.emplace_back();
        if (type.floor) packers_.back().emplace(*type.floor, work.problem.unload_in_order);
    }
    for (const model::Task& task : work.problem.tasks) {
        double area = 0;
        for (const costs::Item& item : task.items) area += 1.0 * item.width * item.length;
        areas_.push_back(area);
    }
}

bool FloorCheck::has_room(const Tour& tour, int trip, int task) const {
    const std::optional<costs::Floor>& floor = work_.fleets[tour.type].type->floor;
    if (!floor) return true;
    double area = areas_[task];
    for (int at = tour.trips[trip].first; at < tour.trips[trip].closer; ++at) {
        area += areas_[tour.visits[at].stop];
    }
    return area <= 1.0 * floor->width * floor->length;
}

bool FloorCheck::admits(const Tour& tour, int trip, int position, int task) {
    list_tasks(tour, trip);
    tasks_.insert(tasks_.begin() + (position - tour.trips[trip].first), task);
    return fits(tour.type, is_strict ? 1 : 0);
}

bool FloorCheck::confirms(const Tour& tour) {
    for (int trip = 0; trip < std::ssize(tour.trips); ++trip) {
        if (!confirms(tour, trip)) return false;
    }
    return true;
}

bool FloorCheck::confirms(const Tour& tour, int trip) {
    if (!work_.uses.floors) return true;
    list_tasks(tour, trip);
    return fits(tour.type, 1);
}

bool FloorCheck::fits(int type, int effort) {
    return !packers_[type] || packers_[type]->fits(cargo_of(work_.problem, tasks_), effort);
}

void FloorCheck::list_tasks(const Tour& tour, int trip) {
    tasks_.clear();
    for (int at = tour.trips[trip].first; at < tour.trips[trip].closer; ++at) {
        tasks_.push_back(tour.visits[at].stop);
    }
}

}  // namespace rahyab::search

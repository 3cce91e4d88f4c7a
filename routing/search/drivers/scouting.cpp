#include "routing/search/drivers/scouting.hpp"

#include <algorithm>
#include <numbers>

#include "routing/kernel/tables/spatial.hpp"

namespace rahyab::search {

std::vector<Patch> Patch::deal(const kernel::Solution& solution, int count, Random& random) {
    std::vector<const kernel::Trip*> trips;
    std::vector<model::Point> points;
    std::vector<double> sizes;
    for (const kernel::Trip& trip : solution.trips()) {
        if (trip.day < 0 || trip.tasks() == 0) continue;
        // By any of its tasks, so that trips that merely cross also meet.
        const int task = trip.visits[1 + random.below(trip.tasks())].task;
        trips.push_back(&trip);
        points.push_back(solution.work().problem.tasks[task].point);
        sizes.push_back(trip.tasks());
    }
    // Tasks change trips only within a patch.
    count = std::min(count, (static_cast<int>(trips.size()) + 1) / 2);
    std::vector<Patch> patches;
    for (const std::vector<int>& group :
         kernel::split_evenly(points, sizes, count, random.uniform(0, std::numbers::pi))) {
        if (group.empty()) continue;
        Patch& patch = patches.emplace_back();
        for (const int member : group) patch.add(*trips[member]);
    }
    random.shuffle(patches);
    std::ranges::stable_partition(patches,
                                  [](const Patch& own) { return own.members_.size() > 1; });
    return patches;
}

void Patch::add(const kernel::Trip& trip) {
    members_.push_back({static_cast<int>(tasks_.size()), trip.tasks(), trip.type});
    for (int at = 1; at < trip.last(); ++at) tasks_.push_back(trip.visits[at].task);
}

void Patch::begin(const kernel::Solution& copy) {
    for (Member& member : members_) member.in_copy = copy.where(tasks_[member.first_task]).trip;
}

int Patch::find(const Member& member, const kernel::Solution& solution) const {
    const std::span<const int> tasks = std::span(tasks_).subspan(member.first_task, member.count);
    const int index = solution.where(tasks.front()).trip;
    const auto is_in_it = [&](int task) { return solution.where(task).trip == index; };
    const bool is_intact = index >= 0 && solution.trip(index).tasks() == member.count &&
                           solution.trip(index).type == member.type &&
                           std::ranges::all_of(tasks, is_in_it);
    return is_intact ? index : -1;
}

void Patch::hand_in(const kernel::Solution& copy, Annealer& leader) const {
    const kernel::Solution& solution = leader.current();
    std::vector<int> nodes;
    nodes.reserve(tasks_.size());
    std::vector<kernel::Splice> splices;
    for (const Member& member : members_) {
        const int index = find(member, solution);
        if (index < 0) return;
        const kernel::Trip& trip = copy.trip(member.in_copy);
        for (int at = 1; at < trip.last(); ++at) nodes.push_back(trip.visits[at].node);
        const kernel::Splice whole{index, 1, member.count + 1, std::span(nodes).last(trip.tasks())};
        if (const auto change = what_differs(solution, whole)) splices.push_back(*change);
    }
    leader.take_over(splices);
}

}  // namespace rahyab::search

#include "routing/kernel/days/draft.hpp"

#include <algorithm>
#include <numeric>

namespace rahyab::kernel {

Score& Score::operator+=(const Score& other) {
    std::ranges::transform(rank.left_out, other.rank.left_out, rank.left_out.begin(), std::plus{});
    rank.idle_vehicles += other.rank.idle_vehicles;
    rank.objective += other.rank.objective;
    missing += other.missing;
    vehicles += other.vehicles;
    fixed_costs += other.fixed_costs;
    skip_costs += other.skip_costs;
    steering += other.steering;
    overload += other.overload;
    lateness += other.lateness;
    overloaded_days += other.overloaded_days;
    late_days += other.late_days;
    undrivable_days += other.undrivable_days;
    return *this;
}

Draft::Draft(const Workspace& work) : tasks(work.task_count), windows(given_windows(work.problem)) {
    std::iota(tasks.begin(), tasks.end(), 0);
    for (const VehicleRules& rules : work.rules) vehicles.push_back(rules.count);
}

}  // namespace rahyab::kernel

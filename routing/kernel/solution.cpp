#include "routing/kernel/solution.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rahyab::search {
namespace {

/// Where every vehicle must work, an idle one counts as missing, but for less than any task.
/// A power of two keeps the sums exact.
double weight_of_idling(const Workspace& work) {
    return work.problem.preferences.use_every_vehicle ? 0x1.0p-16 : 0;
}

double skip_cost_of(const Workspace& work, int task) {
    return work.importance[task] > 0 ? 0 : work.problem.tasks[task].skip_cost;
}

void add(Score& score, const Tour& tour, int sign) {
    score.cost += sign * tour.cost;
    score.overload += sign * tour.overload;
    score.overloaded_tours += tour.overload > 0 ? sign : 0;
}

}  // namespace

bool Score::beats(const Score& other) const {
    if (missing != other.missing) return missing < other.missing;
    return cost < other.cost - 1e-10 * std::abs(other.cost);
}

Solution::Solution(const Workspace& work)
    : tasks(work.task_count), windows(given_windows(work.problem)) {
    std::iota(tasks.begin(), tasks.end(), 0);
    for (const Fleet& fleet : work.fleets) idle_vehicles.push_back(fleet.count);
    recount(work);
}

void Solution::recount(const Workspace& work) {
    tour_of.assign(work.task_count, elsewhere);
    for (const int task : tasks) tour_of[task] = absent;
    score = {};
    for (int index = 0; index < std::ssize(tours); ++index) {
        add(score, tours[index], 1);
        score.is_drivable &= tours[index].is_drivable;
        for (const Visit& visit : tours[index].visits) {
            if (work.is_task(visit.stop)) tour_of[visit.stop] = index;
        }
    }
    absent_tasks.clear();
    for (const int task : tasks) {
        if (tour_of[task] != absent) continue;
        absent_tasks.push_back(task);
        score.missing += work.importance[task];
        score.cost += skip_cost_of(work, task);
    }
    for (const int idle : idle_vehicles) score.missing += idle * weight_of_idling(work);
}

Tour& Change::edit(int index) {
    if (std::ranges::find(edited_, index) == edited_.end()) {
        if (originals_.size() == edited_.size()) originals_.emplace_back();
        originals_[edited_.size()] = solution_.tours[index];
        edited_.push_back(index);
    }
    return solution_.tours[index];
}

int Change::open_tour(int type) {
    std::vector<Tour>& tours = solution_.tours;
    const auto index = static_cast<int>(std::ranges::find(tours, 0, &Tour::tasks) - tours.begin());
    if (index == std::ssize(tours)) tours.emplace_back();
    edit(index).type = type;
    return index;
}

void Change::move_task(int task, int tour) {
    int& present = solution_.tour_of[task];
    if (present == tour) return;
    old_tours_.emplace_back(task, present);
    const int sign = static_cast<int>(tour == absent) - static_cast<int>(present == absent);
    more_missing_ += sign * work_.importance[task];
    if (work_.uses.optional_tasks) more_skip_cost_ += sign * skip_cost_of(work_, task);
    present = tour;
}

void Change::set_window(int task, model::Window window) {
    old_windows_.emplace_back(task, solution_.windows[task]);
    solution_.windows[task] = window;
}

int Change::idle_vehicles(int type) const {
    int idle = solution_.idle_vehicles[type];
    for (std::size_t at = 0; at < edited_.size(); ++at) {
        const Tour& now = solution_.tours[edited_[at]];
        idle += static_cast<int>(originals_[at].tasks > 0 && originals_[at].type == type) -
                static_cast<int>(now.tasks > 0 && now.type == type);
    }
    return idle;
}

Score Change::score() const {
    Score score = solution_.score;
    score.missing += more_missing_;
    score.cost += more_skip_cost_;
    int more_idle = 0;
    for (std::size_t at = 0; at < edited_.size(); ++at) {
        const Tour& now = solution_.tours[edited_[at]];
        add(score, originals_[at], -1);
        add(score, now, 1);
        score.is_drivable &= now.is_drivable;
        more_idle += static_cast<int>(now.tasks == 0) - static_cast<int>(originals_[at].tasks == 0);
    }
    score.missing += more_idle * weight_of_idling(work_);
    if (score.overloaded_tours == 0) score.overload = 0;
    return score;
}

void Change::keep() {
    solution_.score = score();
    for (int type = 0; type < std::ssize(work_.fleets); ++type) {
        solution_.idle_vehicles[type] = idle_vehicles(type);
    }
    std::vector<int>& absent_tasks = solution_.absent_tasks;
    std::erase_if(absent_tasks, [&](int task) { return solution_.tour_of[task] != absent; });
    for (const auto& [task, old_tour] : old_tours_) {
        if (solution_.tour_of[task] == absent &&
            std::ranges::find(absent_tasks, task) == absent_tasks.end()) {
            absent_tasks.push_back(task);
        }
    }
    forget();
}

void Change::undo() {
    for (std::size_t at = 0; at < edited_.size(); ++at) {
        std::swap(solution_.tours[edited_[at]], originals_[at]);
    }
    for (auto old = old_tours_.rbegin(); old != old_tours_.rend(); ++old) {
        solution_.tour_of[old->first] = old->second;
    }
    for (auto old = old_windows_.rbegin(); old != old_windows_.rend(); ++old) {
        solution_.windows[old->first] = old->second;
    }
    forget();
}

void Change::forget() {
    edited_.clear();
    old_tours_.clear();
    old_windows_.clear();
    more_missing_ = more_skip_cost_ = 0;
}

}  // namespace rahyab::search

// The tours that the search is changing, with an undo log for the change being tried.
#pragma once

#include <vector>

#include "routing/kernel/tour.hpp"

namespace rahyab::search {

struct Score {
    /// The importance of the required tasks left out. Any less of it beats any cost.
    double missing = 0;
    double cost = 0;  ///< With the skip costs of optional tasks.
    double overload = 0;
    int overloaded_tours = 0;
    bool is_drivable = true;

    bool is_feasible() const { return is_drivable && overloaded_tours == 0; }
    bool beats(const Score& other) const;
};

/// Values of Solution::tour_of.
constexpr int absent = -1;
constexpr int elsewhere = -2;  ///< In another thread's part of the solution.

struct Solution {
    /// Every task starts absent.
    explicit Solution(const Workspace& work);

    std::vector<Tour> tours;
    std::vector<int> tour_of;  ///< By task.
    std::vector<int> tasks;    ///< Those that are not `elsewhere`.
    std::vector<int> absent_tasks;
    std::vector<int> idle_vehicles;  ///< By type.
    Windows windows;
    Score score;

    /// Recomputes `tour_of`, `absent_tasks` and `score` from `tours` and `tasks`.
    void recount(const Workspace& work);
};

/// Changes a solution so that the change can be kept or undone.
class Change {
public:
    Change(const Workspace& work, Solution& solution) : work_(work), solution_(solution) {}

    const Solution& solution() const { return solution_; }
    const Tour& tour(int index) const { return solution_.tours[index]; }
    const Windows& windows() const { return solution_.windows; }
    const std::vector<int>& edited() const { return edited_; }

    /// The tour, for changing. The reference holds until the next open_tour().
    Tour& edit(int index);
    /// A free slot for a vehicle of this type.
    int open_tour(int type);
    void move_task(int task, int tour);
    void set_window(int task, model::Window window);

    int idle_vehicles(int type) const;
    /// The solution's score as it stands now.
    Score score() const;

    void keep();
    void undo();

private:
    void forget();

    const Workspace& work_;
    Solution& solution_;
    std::vector<int> edited_;
    std::vector<Tour> originals_;  ///< Beside `edited_`; longer, so that memory is reused.
    std::vector<std::pair<int, int>> old_tours_;
    std::vector<std::pair<int, model::Window>> old_windows_;
    double more_missing_ = 0;
    double more_skip_cost_ = 0;
};

}  // namespace rahyab::search

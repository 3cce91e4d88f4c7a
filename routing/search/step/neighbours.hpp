// What lies near each task, which is where a step looks.
#pragma once

#include <span>
#include <vector>

#include "routing/kernel/tables/workspace.hpp"

namespace rahyab::search {

/// Threads share it and never change it.
class Neighbours {
public:
    Neighbours(const kernel::Workspace& work, int threads);

    /// Other tasks, the most likely to come just before or after this one first.
    std::span<const int> of(int task) const { return {lists_.data() + task * count_, count_}; }

    /// The first of them, in whose trips a place is sought. They are more if few vehicles may
    /// serve the task, or few come by in its window.
    std::span<const int> near(int task) const { return of(task).first(near_counts_[task]); }
    static constexpr std::size_t usual_near = 16;

    // All by task.
    std::vector<float> remoteness;         ///< The cost of reaching it from the nearest start.
    std::vector<float> transfer_distance;  ///< Likewise from the nearest transfer site.
    std::vector<double> reach;             ///< The cost of driving to a typical near task.
    /// Around 1: how large changes in cost are near it, compared with elsewhere.
    std::vector<double> sparseness;
    std::vector<char> has_narrow_window;  ///< Open for a small part of the day.

    /// From 0 if any vehicle may serve any task, to 1 if tasks shut out half of the types or more.
    double choosiness = 0;
    /// From 0, with no narrow window, to 1, when a quarter of the tasks have one.
    double rigidity = 0;

    /// By vehicle type, what it pays for the drives between neighbours; only ratios matter.
    std::vector<double> driving_price;

private:
    void list_nearest(const kernel::Workspace& work, int task);

    std::size_t count_;
    std::vector<int> lists_;
    std::vector<std::size_t> near_counts_;
};

}  // namespace rahyab::search

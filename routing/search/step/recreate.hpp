// Puts absent tasks back, one at a time, each where it costs least.
#pragma once

#include <vector>

#include "routing/kernel/mode_choice.hpp"
#include "routing/kernel/repeat_visits.hpp"
#include "routing/search/step/insertion.hpp"

namespace rahyab::search {

class Recreate {
public:
    Recreate(const Workspace& work, Change& change, ModeChooser& modes, FloorCheck& floors,
             Random& random);

    /// Sorts by a rule drawn at random, with the more important tasks first.
    void sort(std::vector<int>& tasks);

    /// Inserts the task if a place costs less than `bound`, and returns the estimate of that cost;
    /// `never` if it stays absent.
    double insert(int task, const Leeway& leeway, double bound);

    /// Gives the task a trip or a vehicle of its own, although that is seldom the cheapest: the
    /// number of trips could not grow otherwise.
    bool insert_apart(int task);

    /// Whether any vehicle could serve the task alone.
    bool is_possible(int task);

private:
    template <typename Find>
    double insert_found(int task, const Leeway& leeway, Find find);
    double cost_alone(int task, int type);
    Insertion best_new_tour(int task);
    Insertion any_new_tour(int task);
    bool try_insertion(int task, const Insertion& at, Siblings siblings);
    int apply(const Insertion& at);
    bool cut_around(int task, Siblings siblings);
    void refuse(const Insertion& at, int attempt);

    const Workspace& work_;
    Change& change_;
    ModeChooser& modes_;
    FloorCheck& floors_;
    Random& random_;
    InsertionScan scan_;

    std::vector<double> alone_;  ///< By type, then task; NaN until asked for.
    Windows given_windows_;
    std::vector<int> refused_types_;
    std::vector<std::pair<double, int>> keyed_;
    Tour backup_;
};

}  // namespace rahyab::search

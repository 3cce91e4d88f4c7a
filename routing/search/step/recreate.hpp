// Puts absent tasks back, one at a time, each where it costs least.
#pragma once

#include <vector>

#include "routing/kernel/days/repeat_visits.hpp"
#include "routing/search/step/insertion.hpp"

namespace rahyab::search {

class Recreate {
public:
    explicit Recreate(StepContext& context);

    /// Sorts by a rule drawn at random, with the more important tasks first.
    void sort(std::vector<int>& tasks);

    /// Inserts the task if a place costs less than `bound`, by estimate.
    bool insert(int task, const ScanOptions& options, double bound);

    /// Inserts the task where it breaks no rule, and keeps that; for a solution that breaks none.
    bool insert_legally(int task, double bound);

    /// Gives the task a trip or a vehicle of its own, although that is seldom the cheapest: the
    /// number of trips could not grow otherwise.
    bool insert_apart(int task);

    /// Gives the task the idle vehicle that does it cheapest.
    bool insert_alone(int task);

    /// Puts the task in a place and a mode drawn at random, whatever that costs.
    bool insert_anywhere(int task);

    /// The idle vehicle that would do the task cheapest.
    Insertion best_new_day(int task, bool heeds_refusals = false);

    /// Whether any vehicle could serve the task alone.
    bool is_possible(int task);

private:
    template <typename Find>
    bool insert_found(int task, Find find);
    Insertion find_best(int task, double bound);
    Insertion any_place(int task);
    double cost_alone(int task, int type);
    void refuse(const Insertion& at);
    void refuse_wrong_order(kernel::Siblings siblings);
    void apply(const Insertion& at);
    void take_back(int task);
    void cut_between(int earlier, int later);

    StepContext& step_;
    const kernel::Workspace& work_;
    kernel::Solution& solution_;
    InsertionScan scan_;
    Insertion last_insertion_;
    int refusals_ = 0;

    kernel::Solution trial_;  ///< For pricing a day with one task.
    kernel::ModeChooser trial_modes_;
    std::vector<double> alone_;  ///< By task, then type; NaN until asked for.
};

}  // namespace rahyab::search

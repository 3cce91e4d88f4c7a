// One thread's search from solution to solution.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "routing/kernel/days/edits.hpp"
#include "routing/search/annealing/cooling.hpp"
#include "routing/search/rehearsal/rehearsal.hpp"
#include "routing/search/step/reshape.hpp"

namespace rahyab::search {

/// What the annealer is after, beyond a good rank.
struct Goal {
    kernel::Steering steering;
    /// If given, the steering counts in choosing the best solution, no rule is bent, and the
    /// objective may not pass this.
    std::optional<double> most_objective;

    bool caps_lateness_price = false;  ///< See Cooling::begin().

    bool prefers(const kernel::Score& score, const kernel::Score& other) const;
};

class Annealer {
public:
    static constexpr int batch_size = 16;

    Annealer(const kernel::Workspace& work, const Neighbours& neighbours, std::uint64_t seed);
    Annealer(const Annealer&) = delete;
    Annealer& operator=(const Annealer&) = delete;

    /// Continues from this draft, and forgets the best one.
    void adopt(const kernel::Draft& draft, const Goal& goal = {});

    /// Removes what breaks a rule, sets aside the tasks that no vehicle could serve alone, and
    /// inserts the absent ones where they break none. If some then stay out, it also tries the
    /// worthiest first.
    void build();
    /// Inserts the required tasks that are absent, if need be by bending rules.
    void squeeze_in(double cost_scale);
    /// Moves each departure to the best border between periods, which random steps may just miss.
    void snap_departures();

    void forget_penalties() { cooling_.forget_penalties(); }

    /// Prepares for run_batch(), with `cost_scale` from cost_scale_of().
    void begin(double cost_scale);
    /// Makes `batch_size` steps at this point of a cooling cycle, from 0 (hot) to 1 (cold).
    /// `pace` is about how much of the cycle a batch takes.
    void run_batch(double progress, double pace);

    /// Until the next adopt(), its steps keep to these tasks, which make up whole trips. A scout
    /// also leaves each trip with some task, and in its place.
    void confine(const std::vector<int>& tasks, bool is_scout);
    /// Makes a scout's changes, if need be by bending rules.
    void take_over(std::span<kernel::Splice> splices);

    const kernel::Solution& current() const { return solution_; }
    /// The best solution since adopt() that keeps every rule; null if there was none.
    const kernel::Draft* best() const { return has_best_ ? &best_ : nullptr; }

private:
    void order_for_building();
    void insert_loose(double greed);
    void start_visits_over(int task);
    void step();
    bool reshape(int seed, double leniency);
    bool rebuild(std::span<const TaskString> strings, double threshold);
    bool may_rehearse() const;
    double blink_rate();
    int task_around(int task);
    int choose_seed();
    void gather_absent(int seed);
    bool reinsert(double threshold);
    bool scramble(int seed);
    void prefetch(int task) const;
    double luck();
    double polishing_gain() const;
    double skip_price(int task) const;
    double waiting_cost() const;
    void drop_what_does_not_pay();
    bool finish(double threshold);
    bool is_acceptable(double threshold);
    bool passes(double threshold) const;
    bool is_small_loss(const kernel::Score& score, const kernel::Score& before) const;
    void keep();

    StepContext step_;
    const kernel::Workspace& work_;
    kernel::Solution& solution_;
    Ruin ruin_;
    VehicleChoice vehicles_;
    Reshape reshape_;
    Recreate recreate_;
    std::unique_ptr<Rehearsal> rehearsal_;  ///< May be null.
    Cooling cooling_;
    Goal goal_;
    kernel::Draft best_;
    bool has_best_ = false;

    double spare_worth_ = 0;  ///< What this step may lose of the work that is served.
    std::vector<int> focus_;
    std::vector<int> own_tasks_;
    bool is_scout_ = false;
    int area_ = 0;  ///< The task around which seeds are drawn.
    /// By task. It grows while a required task stays absent, until another is left out instead.
    std::vector<double> absence_price_;
    std::vector<int> were_absent_;
    std::vector<int> dropped_;
};

}  // namespace rahyab::search

// One thread's walk from solution to solution.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "routing/search/drivers/budget.hpp"
#include "routing/search/step/recreate.hpp"
#include "routing/search/step/reshape.hpp"

namespace rahyab::search {

/// A stretch of a cooling cycle, which runs from 0 (hot) to 1 (cold).
struct Stage {
    double from = 0;
    double to = 1;
    double cost_scale = 1;  ///< What a typical step changes in the cost; see cost_scale_of().

    Stage slice(double first, double last) const {
        return {from + (to - from) * first, from + (to - from) * last, cost_scale};
    }
};

double cost_scale_of(const Workspace& work, const Solution& solution);

class Annealer {
public:
    Annealer(const Workspace& work, std::uint64_t seed);
    Annealer(const Annealer&) = delete;
    Annealer& operator=(const Annealer&) = delete;

    /// Continues from this solution, and forgets the best one.
    void adopt(const Solution& solution);

    /// Removes what breaks a rule, sets aside the tasks that no vehicle could serve alone, and
    /// inserts the absent ones.
    void build();

    /// Takes the smallest day's tasks out and its vehicle away; false if there is none to spare.
    bool retire_vehicle();

    /// Returns the number of steps made. It ends early once the best solution is complete and
    /// costs `good_enough` or less.
    std::int64_t run(const Budget& budget, const Stage& stage, double good_enough = -model::never);

    /// Moves each departure to the best border between periods, which random steps may just miss.
    void snap_departures();

    const Solution& current() const { return current_; }
    /// The best feasible solution since adopt(), if there was one.
    const std::optional<Solution>& best() const { return best_; }

private:
    void order_for_building();
    void step();
    int choose_seed();
    void gather_absent(int seed);
    bool reinsert(double most_cost);
    bool accepts(const Score& score, double threshold);
    double value_of(const Score& score) const;
    void cool(double progress, double cost_scale);
    void adapt_overload_price(double leniency);
    void remember_if_best();

    const Workspace& work_;
    Random random_;
    Solution current_;
    std::optional<Solution> best_;
    Change change_;
    ModeChooser modes_;
    FloorCheck floors_;
    Ruin ruin_;
    Reshape reshape_;
    Recreate recreate_;

    int area_ = 0;  ///< The task around which seeds are drawn.
    double cost_scale_ = 1;
    double temperature_ = 0;
    double overload_price_ = 0;    ///< 0 until it is first needed.
    double overloaded_tours_ = 0;  ///< Summed over the steps since the price was adapted.
    /// By task. It grows while a required task stays absent, until another is left out instead.
    std::vector<double> absence_price_;
    double absence_step_ = 0;
    std::vector<int> loose_;
    std::vector<int> were_absent_;
};

}  // namespace rahyab::search

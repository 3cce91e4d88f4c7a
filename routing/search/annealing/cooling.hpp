// What changes over a cooling cycle: the temperature and the prices of bent rules.
#pragma once

#include "routing/kernel/days/solution.hpp"
#include "routing/search/step/neighbours.hpp"

namespace rahyab::search {

/// What a typical step changes in the cost.
double cost_scale_of(const kernel::Solution& solution);

/// The price of bending one rule. It follows how many days do so.
class Penalty {
public:
    void set_range(double least, double first, double most);
    void count(int days);
    /// Raises the price if more than `wanted` days a count were bent since the last time, or lowers
    /// it.
    void adapt(double wanted, double rate);
    double price() const { return price_; }

private:
    double least_ = 0;
    double most_ = 0;
    double price_ = 0;
    double bent_days_ = 0;
    int counts_ = 0;
};

class Cooling {
public:
    explicit Cooling(const Neighbours& neighbours)
        : rigidity_(neighbours.rigidity), choosiness_(neighbours.choosiness) {}

    /// Fits the ranges of the prices to the solution. `caps_lateness_price` keeps lateness cheap
    /// enough to be annealed, for a fleet that may be too small.
    void begin(const kernel::Solution& solution, double cost_scale, bool caps_lateness_price);
    /// Moves to this point of the cycle, from 0 (hot) to 1 (cold). `pace` is about how much of the
    /// cycle passes between two calls.
    void advance(double progress, double pace);
    /// Notes the rules that the solution bends after a step.
    void count(const kernel::Score& score);
    /// For after a search that could not keep the rules, whose prices have grown without end.
    void forget_penalties() { overload_ = lateness_ = {}; }

    double cost_scale() const { return cost_scale_; }
    double temperature() const { return temperature_; }
    /// What a required task's price grows by in each step that leaves it out.
    double absence_growth() const { return absence_growth_; }
    /// Sets all but the steering.
    void set_prices(kernel::Prices& prices, bool bends_rules) const;

private:
    double rigidity_;
    double choosiness_;
    double cost_scale_ = 1;
    double temperature_ = 0;
    double skipping_ = 0;
    double absence_growth_ = 0;
    double days_ = 0;
    double trips_ = 0;
    Penalty overload_;
    Penalty lateness_;
};

}  // namespace rahyab::search

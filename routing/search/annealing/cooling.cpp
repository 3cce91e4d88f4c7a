#include "routing/search/annealing/cooling.hpp"

#include <algorithm>
#include <cmath>

#include "routing/kernel/days/edits.hpp"

namespace rahyab::search {

double cost_scale_of(const kernel::Solution& solution) {
    double all_links = 0;
    double inner_links = 0;
    double tasks = 0;
    for (const kernel::Trip& trip : solution.trips()) {
        if (trip.day < 0) continue;
        tasks += trip.tasks();
        for (int at = 1; at <= trip.last(); ++at) {
            all_links += trip.visits[at].leg.cost;
            if (at > 1 && at < trip.last()) inner_links += trip.visits[at].leg.cost;
        }
    }
    // Steps mostly change links between tasks, but long hauls make room on a trip worth more.
    const double scale =
        std::sqrt(std::max(inner_links, all_links / 20) * all_links) / std::max(tasks, 1.0);
    return std::max(scale, 1e-9);
}

void Penalty::set_range(double least, double first, double most) {
    least_ = least;
    most_ = std::max(least, most);
    if (price_ == 0) price_ = first;
}

void Penalty::count(int days) {
    bent_days_ += days;
    ++counts_;
}

void Penalty::adapt(double wanted, double rate) {
    price_ =
        std::clamp(bent_days_ > wanted * counts_ ? price_ * rate : price_ / rate, least_, most_);
    bent_days_ = 0;
    counts_ = 0;
}

void Cooling::begin(const kernel::Solution& solution, double cost_scale, bool caps_lateness_price) {
    const kernel::Workspace& work = solution.work();
    cost_scale_ = cost_scale;
    days_ = solution.score().vehicles;
    trips_ = 0;
    double running_cost = 0;
    Seconds moving(1);
    Seconds busy(1);
    for (int index = 0; index < std::ssize(solution.days()); ++index) {
        const kernel::Day& day = solution.day(index);
        if (day.trips.empty()) continue;
        running_cost += day.cost.money - work.rules[day.type].fixed_cost;
        moving += day.summary.moving;
        busy += day.summary.busy;
        trips_ += working_trips(solution, index);
    }
    constexpr double dearest = 1e4;
    // With overload any cheaper, a whole trip is worth dissolving into the others.
    const double saved_with_trips =
        running_cost + (work.uses.trips ? 0 : solution.score().fixed_costs);
    const double trip_cost = std::max(saved_with_trips / std::max(trips_, 1.0), cost_scale);
    overload_.set_range(3 * trip_cost, 10 * trip_cost, dearest * trip_cost);

    const double running_second = std::max(running_cost, cost_scale) / moving.value;
    const double vehicle_second = solution.score().fixed_costs / busy.value;
    const double second = running_second + vehicle_second;
    lateness_.set_range(2 * running_second + vehicle_second, 3 * second,
                        (caps_lateness_price ? 3 : dearest) * second);
}

void Cooling::advance(double progress, double pace) {
    // In units of the cost scale. Windows put higher hills between good solutions.
    const double hot = std::lerp(1.0, 5.0, rigidity_);
    const double cold = std::lerp(0.03, 0.06, rigidity_);
    // The last steps only descend, to the bottom of the valley that the search has settled in.
    constexpr double quench = 0.03;
    temperature_ = cost_scale_ * hot * std::pow(cold / hot, progress) *
                   std::clamp((1 - progress) / quench, 1e-3, 1.0);

    // A long trip of optional tasks pays only as a whole. It is easily lost and hard to start, so
    // skipping is dearer than it really is until the plan has taken shape.
    constexpr double first_surcharge = 0.6;
    constexpr double surcharge_ends = 0.7;
    skipping_ = first_surcharge * std::max(0.0, 1 - progress / surcharge_ends);

    // Bent rules are a short cut between full days, but the search has to end without them.
    constexpr double lenient_until = 0.8;
    const double leniency = std::max(0.0, 1 - progress / lenient_until);
    absence_growth_ = leniency > 0 ? 0.02 * cost_scale_ : 0;
    // However short the cycle, the prices must find their level. Any faster, they swing about it.
    const double rate = 1 + std::clamp(60 * pace, 0.0, 0.1);
    constexpr double always_bent = 0.25;
    constexpr double overloaded_share = 0.06;
    // A task that few vehicles may serve seldom finds another day with time to spare.
    const double late_share = std::lerp(0.2, 0.7, choosiness_);
    overload_.adapt(always_bent + overloaded_share * trips_ * leniency, rate);
    lateness_.adapt(always_bent + late_share * days_ * leniency, rate);
}

void Cooling::count(const kernel::Score& score) {
    overload_.count(score.overloaded_days);
    lateness_.count(score.late_days);
}

void Cooling::set_prices(kernel::Prices& prices, bool bends_rules) const {
    prices.overload = bends_rules ? overload_.price() : kernel::forbidden;
    prices.lateness = bends_rules ? lateness_.price() : kernel::forbidden;
    prices.skipping = skipping_;
}

}  // namespace rahyab::search

// Prices a school bus's day from the kernel's legs, and chooses the direction at each call.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "routing/school/days/day.hpp"
#include "routing/school/days/tables.hpp"

namespace rahyab::school {

class BusRoutes {
public:
    /// A way to have come out to some node. Times are on the outward clock.
    struct Reach {
        int node = 0;
        int before = 0;  ///< Which of the ways to the call before it goes on from.
        double cost = 0;
        double clock = 0;      ///< The stop's own time is included.
        double at_school = 0;  ///< When the run is there.
    };

    BusRoutes(const model::SchoolProblem& problem, int threads);

    const model::SchoolProblem& problem() const { return problem_; }
    /// The type of each bus that could be of use.
    const std::vector<int>& fleet() const { return fleet_; }
    int seats(int type) const { return kinds_[type].seats; }
    int most_runs(int type) const { return kinds_[type].most_runs; }
    /// Whether price() is the evaluator's figure: neither the hour nor the load matters.
    bool is_exact() const { return !tables_.varies_by_hour() && !tables_.prices_load(); }
    /// Whether a day's cost or its times depend on who boards where.
    bool depends_on_riders() const;
    /// A price for a second on board that is too small to do anything but break a tie.
    double tie_price() const { return tie_price_; }

    /// Fixed, travel, opening and riding costs with the best direction at each call; `never` if the
    /// day breaks a rule, and 0 for no stops. With riders, the price of ties is in it.
    double price(const BusDay& day, Riders riders = {}) const;
    /// Of a day with this run alone.
    double price(int type, std::span<const int> stops) const;
    /// Where in `stops` one more adds about the least.
    std::size_t best_place_for(int type, std::span<const int> stops, int stop) const;

    /// The calls behind price() in the order of driving, without times. The day may break rules.
    model::Route untimed_route(const BusDay& day, Riders riders) const;

    /// The steps that price() is made of, for one empty run. A broken rule costs `never`.
    std::vector<Reach> at_school(int type, int school) const;
    Reach step(int type, const Reach& from, int stop, int mode) const;
    Reach finish(int type, int school, const Reach& from) const;

private:
    struct Kind {
        int seats = 0;
        int most_runs = 1;
        int far_site = 0;  ///< Where a morning starts and an afternoon ends.
        model::Window hours;
    };

    /// The best way to each direction of one call.
    struct Ways {
        std::array<Reach, most_modes> to;
        int count = 0;
    };

    class Sweep;

    void find_tie_price();

    const model::SchoolProblem& problem_;
    SchoolTables tables_;
    std::vector<Kind> kinds_;
    std::vector<model::Window> bells_;  ///< By school.
    std::vector<int> fleet_;
    double tie_price_ = 0;
};

}  // namespace rahyab::school

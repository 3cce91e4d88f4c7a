// Prices and times a school bus's route. Stops are listed outwards from the school, so that a
// morning run, which is timed back from the bell, is the mirror image of an afternoon run.
#pragma once

#include <span>
#include <vector>

#include "routing/model/school.hpp"

namespace rahyab::school {

/// One bus's stops, outwards from the school.
struct BusLine {
    int type = 0;
    std::vector<int> stops;
};

class BusRoutes {
public:
    /// A way to have come out to some place. Places are numbered as in the tables.
    struct Reach {
        int place = 0;
        double cost = 0;
        double seconds = 0;  ///< Between there and the school, the stop's own time included.
    };

    BusRoutes(const model::SchoolProblem& problem, int threads);

    const model::SchoolProblem& problem() const { return problem_; }
    /// The type of each bus that could be of use.
    const std::vector<int>& fleet() const { return fleet_; }
    int seats(int type) const;
    /// Whether price() is the evaluator's figure: neither the hour nor the load matters.
    bool is_exact() const { return is_exact_; }

    /// Fixed, travel and opening costs with the best direction at each stop; `never` if the route
    /// breaks a rule, and 0 for no stops.
    double price(int type, std::span<const int> stops) const;
    /// Of a run of its own for each stop and type: more than any sensible plan's routes cost.
    double price_of_single_runs() const;
    /// Where in `stops` one more adds about the least.
    std::size_t best_place_for(int type, std::span<const int> stops, int stop) const;

    /// The route with its directions and its departure, timed on the real roads.
    model::Route route(const BusLine& line) const;
    /// Whether the evaluator finds that route within the shift and the longest ride.
    bool keeps_time(const BusLine& line) const;
    /// Seats the students, and drops stops that nobody uses.
    model::SchoolPlan plan(std::vector<BusLine> lines) const;

    /// The steps that price() is made of. A broken rule gives a cost of `never`.
    std::vector<Reach> at_school(int type) const;
    Reach step(int type, const Reach& from, int stop, int mode) const;
    Reach finish(int type, const Reach& from) const;

private:
    struct Leg {
        float cost = 0;
        float seconds = 0;
    };

    /// Outward legs for the time from `from_seconds` away from the bell.
    struct Table {
        double from_seconds = 0;
        std::vector<Leg> legs;
    };

    struct Kind {
        std::vector<const Table*> tables;
        std::vector<int> school_places;
        std::vector<int> far_places;  ///< None for a route that ends at its last stop.
        double longest_seconds = 0;
    };

    void load_tables(int threads);
    Leg leg(int type, const Reach& from, int to) const;
    std::vector<int> best_places(const BusLine& line) const;
    model::Call call_at(model::CallKind kind, int index, int place) const;
    double latest_departure(model::Route route) const;
    model::RouteResult drive(const model::Route& route) const;

    const model::SchoolProblem& problem_;
    std::vector<model::Place> places_;
    std::vector<int> first_place_;            ///< Of each stop, and one more entry for the end.
    std::vector<std::vector<Table>> tables_;  ///< For each vehicle type; empty if it shares.
    std::vector<Kind> kinds_;
    std::vector<int> fleet_;
    bool is_exact_ = true;
};

}  // namespace rahyab::school

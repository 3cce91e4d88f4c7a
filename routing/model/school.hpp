// School buses: which stops open, who walks to which, and the routes, judged together.
#pragma once

#include <string>
#include <vector>

#include "routing/model/evaluator.hpp"

namespace rahyab::model {

struct Walk {
    int stop = 0;  ///< A task of SchoolProblem::buses.
    double metres = 0;
};

struct Student {
    std::string id;
    std::vector<Walk> walks;  ///< To each stop that this student may use, nearest first.
    int school = 0;
    double metres_to_school = 0;     ///< On foot; `never` if there is no safe way.
    bool may_walk = false;           ///< To school, so that without a seat they are not left out.
    std::vector<int> vehicle_types;  ///< Those that they can ride; empty for all.

    bool may_ride(int vehicle_type) const;
};

/// A place where the students of one school may board.
struct BusStop {
    int school = 0;
    double opening_cost = 0;
};

struct SchoolProblem {
    /// Its tasks are the candidate stops, free to skip, and its one dimension is seats. Each trip
    /// is a run to one school (collection) or from it (delivery), as near to the bell as can be.
    Problem buses;
    std::vector<BusStop> stops;  ///< One for each task.
    std::vector<Student> students;
    /// The bell is the close of `at_site` in the morning, and its opening in the afternoon.
    std::vector<Ride> schools{Ride{}};
    double boarding_seconds = 0;  ///< For each student, on top of the stop's own time.

    double fare = 0;
    double cost_per_metre_walked = 0;
    double cost_per_second_ridden = 0;
    /// `never`: as many ride as can, whatever it costs.
    double left_out_cost = never;
    /// Whether fewer buses, shorter rides and shorter walks decide among plans of one cost.
    bool breaks_ties = false;

    bool is_to_school() const { return buses.flow == Flow::collection; }
    bool are_all_to_ride() const { return left_out_cost == never; }
};

constexpr int no_stop = -1;

struct SchoolPlan {
    Plan routes;
    std::vector<int> stops;  ///< For each student, or `no_stop`.
};

/// A student who is sent to a stop that will not do.
struct Misplacement {
    enum class Kind { out_of_reach, no_bus, wrong_bus };
    Kind kind = Kind::out_of_reach;
    int student = 0;
    int route = -1;  ///< That calls at the stop, if any does.
};

struct SchoolEvaluation {
    Evaluation buses;  ///< Of with_riders().
    std::vector<Misplacement> misplaced;
    int riders = 0;
    int walkers = 0;
    int left_out = 0;
    double metres_to_stops = 0;
    double seconds_ridden = 0;  ///< By all riders together.
    double longest_ride_seconds = 0;

    double fares = 0;
    double travel_cost = 0;
    double opening_cost = 0;
    double walking_cost = 0;  ///< To the stops and to school.
    double riding_cost = 0;
    double left_out_cost = 0;  ///< 0 when everybody is to ride.

    bool feasible() const { return misplaced.empty() && buses.feasible(); }
    double profit() const {
        return fares - travel_cost - opening_cost - walking_cost - riding_cost - left_out_cost;
    }
};

/// How many students use each stop, given each student's stop.
std::vector<int> count_riders(const SchoolProblem& problem, const std::vector<int>& stops);

/// The stop's task with so many students: their seats, their boarding time and their school's
/// rules.
Task with_riders(const SchoolProblem& problem, int stop, int riders);

/// The buses' problem with every stop in that form.
Problem with_riders(const SchoolProblem& problem, const SchoolPlan& plan);

/// The time on board for those who use the stop at `call`.
double ride_seconds(const SchoolProblem& problem, const Route& route, const RouteResult& result,
                    std::size_t call);

SchoolEvaluation evaluate(const SchoolProblem& problem, const SchoolPlan& plan, int threads = 1);

}  // namespace rahyab::model

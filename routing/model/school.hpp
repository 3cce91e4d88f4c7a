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
    std::vector<Walk> walks;  ///< To each stop within this student's limit, nearest first.
};

struct SchoolProblem {
    /// Its tasks are the candidate stops, free to skip, and its one dimension is seats. Each bus
    /// makes one trip. A collection ends at the school, just as the shift closes if it ever does;
    /// a delivery leaves the school when the shift opens.
    Problem buses;
    std::vector<double> opening_costs;  ///< One for each stop.
    std::vector<Student> students;

    double fare = 0;
    double cost_per_metre_walked = 0;
    /// `never`: as many ride as can, whatever it costs.
    double left_out_cost = never;
    double longest_ride_seconds = never;

    bool is_to_school() const { return buses.flow == Flow::collection; }
};

constexpr int no_stop = -1;

struct SchoolPlan {
    Plan routes;
    std::vector<int> stops;  ///< For each student, or `no_stop`.
};

struct SchoolEvaluation {
    Evaluation buses;  ///< Of with_riders().
    int riders = 0;
    int left_out = 0;
    double metres_walked = 0;
    double longest_ride_seconds = 0;
    /// Students sent beyond their limit or to a stop without a bus, and rides that are too long.
    int faults = 0;

    double fares = 0;
    double travel_cost = 0;
    double opening_cost = 0;
    double walking_cost = 0;
    double left_out_cost = 0;  ///< 0 when everybody is to ride.

    bool feasible() const { return faults == 0 && buses.feasible(); }
    double profit() const {
        return fares - travel_cost - opening_cost - walking_cost - left_out_cost;
    }
};

/// The buses' problem with each stop's demand set to the students who use it.
Problem with_riders(const SchoolProblem& problem, const SchoolPlan& plan);

/// The time on board for those who use the stop at `call`.
double ride_seconds(const SchoolProblem& problem, const RouteResult& route, std::size_t call);

SchoolEvaluation evaluate(const SchoolProblem& problem, const SchoolPlan& plan);

}  // namespace rahyab::model

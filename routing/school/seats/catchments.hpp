// What the seating needs to know of the students: who can walk where, and whose claim is stronger.
#pragma once

#include <cstdint>
#include <vector>

#include "routing/model/school.hpp"

namespace rahyab::school {

/// The claim to a seat of a student who lives at the school's gate.
constexpr std::int64_t plain_claim = 1'000'000;

/// By student. It grows with the distance from school, but never so far that two students would
/// give way to one. Where profit is the aim, it only breaks ties.
std::vector<std::int64_t> claims_to_seats(const model::SchoolProblem& problem);

struct Catchments {
    struct Walker {
        int student = 0;
        double cost = 0;
    };

    /// Of all students, at the problem's price of walking.
    explicit Catchments(const model::SchoolProblem& problem);
    Catchments(const model::SchoolProblem& problem, std::vector<int> students,
               double cost_per_metre);

    const model::SchoolProblem* problem;
    std::vector<int> students;  ///< Those who take part.
    double cost_per_metre;
    std::vector<std::vector<Walker>> of_stop;
    std::vector<std::int64_t> claims;
    /// By stop, the riders who take no part and stay as they are.
    std::vector<int> other_riders;
    bool has_needs = false;  ///< Some student needs a certain kind of bus.
};

/// What a student left out costs against one who rides. Where all are to ride, it is more than
/// any plan with `route_cost` of driving could save.
double loss_per_student_left_out(const Catchments& catchments, double route_cost);

}  // namespace rahyab::school

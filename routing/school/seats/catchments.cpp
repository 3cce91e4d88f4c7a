#include "routing/school/seats/catchments.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rahyab::school {
namespace {

std::vector<int> everybody(const model::SchoolProblem& problem) {
    std::vector<int> students(problem.students.size());
    std::iota(students.begin(), students.end(), 0);
    return students;
}

}  // namespace

std::vector<std::int64_t> claims_to_seats(const model::SchoolProblem& problem) {
    const double most_added = problem.are_all_to_ride() ? plain_claim / 2 : plain_claim / 10'000;
    double farthest = 1;
    for (const model::Student& student : problem.students) {
        if (student.metres_to_school != model::never && !student.walks.empty())
            farthest = std::max(farthest, student.metres_to_school);
    }
    std::vector<std::int64_t> claims;
    claims.reserve(problem.students.size());
    for (const model::Student& student : problem.students) {
        const double share = std::min(student.metres_to_school / farthest, 1.0);
        claims.push_back(plain_claim + std::llround(most_added * share));
    }
    return claims;
}

Catchments::Catchments(const model::SchoolProblem& problem)
    : Catchments(problem, everybody(problem), problem.cost_per_metre_walked) {}

Catchments::Catchments(const model::SchoolProblem& problem, std::vector<int> students,
                       double cost_per_metre)
    : problem(&problem),
      students(std::move(students)),
      cost_per_metre(cost_per_metre),
      of_stop(problem.stops.size()),
      claims(claims_to_seats(problem)),
      other_riders(problem.stops.size()) {
    for (const int student : this->students) {
        has_needs |= !problem.students[student].vehicle_types.empty();
        for (const model::Walk& walk : problem.students[student].walks)
            of_stop[walk.stop].push_back({student, walk.metres * cost_per_metre});
    }
}

double loss_per_student_left_out(const Catchments& catchments, double route_cost) {
    const model::SchoolProblem& problem = *catchments.problem;
    if (!problem.are_all_to_ride()) return problem.fare + problem.left_out_cost;
    double metres = 0;
    for (const int index : catchments.students) {
        const model::Student& student = problem.students[index];
        if (student.may_walk) {
            metres += student.metres_to_school;
        } else if (!student.walks.empty()) {
            metres += student.walks.back().metres;
        }
    }
    return 1 + route_cost + metres * catchments.cost_per_metre;
}

}  // namespace rahyab::school

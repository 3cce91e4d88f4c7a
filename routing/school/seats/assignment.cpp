#include "routing/school/seats/assignment.hpp"

#include <numeric>

#include "routing/school/seats/seating.hpp"

namespace rahyab::school {
namespace {

void seat_waiting(const model::SchoolProblem& problem, std::span<const BusDay> days,
                  std::vector<int> waiting, std::span<const double> rides,
                  std::vector<int>& stops) {
    const std::vector<int> taken = count_riders(problem, stops);
    std::vector<Seating::Bus> buses;
    std::vector<Seating::Change> open;
    for (const BusDay& day : days) {
        const double seats = std::min(problem.buses.vehicle_types[day.type].capacity[0],
                                      static_cast<double>(problem.students.size()));
        for (const BusRun& run : day.runs) {
            int free_seats = static_cast<int>(seats);
            for (const int stop : run.stops) {
                open.push_back({stop, static_cast<int>(buses.size())});
                free_seats -= taken[stop];
            }
            if (!run.stops.empty()) buses.push_back({std::max(free_seats, 0), day.type});
        }
    }

    const double ride_price = rides.empty() ? 0 : problem.cost_per_second_ridden;
    double walk_price = problem.cost_per_metre_walked;
    const bool is_free = walk_price == 0 && ride_price == 0;
    constexpr double tie_share = 1e-3;
    if (walk_price == 0) walk_price = is_free ? 1 : tie_share * ride_price;
    Catchments catchments(problem, std::move(waiting), walk_price);
    double dearest = 0;
    for (const auto [stop, bus] : open) {
        for (Catchments::Walker& walker : catchments.of_stop[stop]) {
            if (ride_price > 0) walker.cost += ride_price * rides[stop];
            dearest = std::max(dearest, walker.cost);
        }
    }
    // So large that the least difference between two claims outweighs a walk.
    const double overriding = (1 + dearest) * plain_claim;
    const bool counts_profit = !problem.are_all_to_ride() && !is_free;
    Seating seating(catchments, buses,
                    counts_profit ? loss_per_student_left_out(catchments, 0) : overriding);
    seating.change(open);
    for (const int student : catchments.students) stops[student] = seating.stop_of(student);
}

}  // namespace

std::vector<int> assign_students(const model::SchoolProblem& problem, std::span<const BusDay> days,
                                 std::span<const double> rides) {
    std::vector<int> students(problem.students.size());
    std::iota(students.begin(), students.end(), 0);
    std::vector<int> stops(students.size(), model::no_stop);
    seat_waiting(problem, days, std::move(students), rides, stops);
    return stops;
}

void fill_free_seats(const model::SchoolProblem& problem, std::span<const BusDay> days,
                     std::vector<int> waiting, std::vector<int>& stops) {
    seat_waiting(problem, days, std::move(waiting), {}, stops);
}

}  // namespace rahyab::school

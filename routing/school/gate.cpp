#include "routing/school/gate.hpp"

#include <algorithm>
#include <stdexcept>

#include "routing/base/parallel.hpp"
#include "routing/kernel/gate/gate.hpp"
#include "routing/school/days/timing.hpp"
#include "routing/school/seats/assignment.hpp"

namespace rahyab::school {
namespace {

/// Returns those who lose their seat, as no bus calls at their stop.
std::vector<int> unseat_stranded(const model::SchoolProblem& problem,
                                 const std::vector<BusDay>& days, std::vector<int>& stops) {
    std::vector<char> is_open(problem.stops.size());
    for (const BusDay& day : days) {
        for (const BusRun& run : day.runs) {
            for (const int stop : run.stops) is_open[stop] = 1;
        }
    }
    std::vector<int> stranded;
    for (int student = 0; student < std::ssize(stops); ++student) {
        if (stops[student] == model::no_stop || is_open[stops[student]] != 0) continue;
        stops[student] = model::no_stop;
        stranded.push_back(student);
    }
    return stranded;
}

/// The kernel would mend by dropping stops too, but would not time what is left to the bell again.
void shorten_faulty_days(const BusRoutes& routes, std::vector<BusDay>& days, Riders riders,
                         int threads) {
    const auto is_fine = [&](const BusDay& day) { return keeps_rules(routes, day, riders); };
    parallel_for(days.size(), threads, [&](std::size_t bus, int) {
        while (!is_fine(days[bus])) shorten(days[bus], is_fine);
    });
}

bool all_keep_rules(const BusRoutes& routes, const std::vector<BusDay>& days, Riders riders) {
    return std::ranges::all_of(days,
                               [&](const BusDay& day) { return keeps_rules(routes, day, riders); });
}

/// Changes a day only in ways that cost no more and keep the rules.
class DayTidier {
public:
    DayTidier(const BusRoutes& routes, BusDay& day, Riders riders)
        : routes_(routes), day_(day), riders_(riders), price_(routes.price(day, riders)) {}

    void tidy() {
        constexpr double rounding = 1e-6;
        for (BusRun& run : day_.runs) {
            std::vector<int> used = run.stops;
            if (std::erase_if(used, [&](int stop) { return riders_[stop] == 0; }) > 0)
                try_stops(run, used, rounding);
            while (routes_.problem().breaks_ties && reorder(run)) continue;
        }
    }

private:
    /// Moves single stops and reverses stretches. False if nothing gains.
    bool reorder(BusRun& run) {
        constexpr double least_gain = 1e-12;
        constexpr int longest_move = 40;
        const int size = static_cast<int>(run.stops.size());
        bool gains = false;
        for (int first = 0; first < size; ++first) {
            for (int last = first + 1; last < std::min(size, first + longest_move); ++last) {
                for (const int turn : {0, 1, last - first}) {
                    std::vector<int> stops = run.stops;
                    const auto from = stops.begin() + first;
                    const auto to = stops.begin() + last + 1;
                    turn == 0 ? std::reverse(from, to) : void(std::rotate(from, from + turn, to));
                    gains |= try_stops(run, stops, -least_gain);
                }
            }
        }
        return gains;
    }

    bool try_stops(BusRun& run, std::vector<int>& stops, double allowed_rise) {
        std::swap(run.stops, stops);
        const double price = routes_.price(day_, riders_);
        if (price != model::never && price <= price_ * (1 + allowed_rise) &&
            (routes_.is_exact() || keeps_rules(routes_, day_, riders_))) {
            price_ = price;
            return true;
        }
        std::swap(run.stops, stops);
        return false;
    }

    const BusRoutes& routes_;
    BusDay& day_;
    Riders riders_;
    double price_;
};

model::SchoolPlan finish_with(const BusRoutes& routes, std::vector<BusDay> days,
                              std::vector<int> stops, int threads) {
    const std::vector<int> riders = count_riders(routes.problem(), stops);
    parallel_for(days.size(), threads,
                 [&](std::size_t bus, int) { DayTidier(routes, days[bus], riders).tidy(); });
    return pass_gate(routes, std::move(days), std::move(stops), threads);
}

/// By stop.
std::vector<double> rides_of(const model::SchoolProblem& problem, const model::Plan& plan,
                             const model::Evaluation& evaluation) {
    std::vector<double> rides(problem.stops.size());
    for (std::size_t index = 0; index < plan.routes.size(); ++index) {
        const model::Route& route = plan.routes[index];
        for (std::size_t call = 0; call < route.calls.size(); ++call) {
            if (route.calls[call].kind != model::CallKind::task) continue;
            rides[route.calls[call].index] =
                ride_seconds(problem, route, evaluation.routes[index], call);
        }
    }
    return rides;
}

std::vector<BusDay> days_of(const model::SchoolProblem& problem, const model::Plan& plan) {
    std::vector<BusDay> days;
    days.reserve(plan.routes.size());
    for (const model::Route& route : plan.routes) days.push_back(day_of(problem, route));
    return days;
}

}  // namespace

model::SchoolPlan pass_gate(const BusRoutes& routes, std::vector<BusDay> days,
                            std::vector<int> stops, int threads) {
    const model::SchoolProblem& problem = routes.problem();
    shorten_faulty_days(routes, days, count_riders(problem, stops), threads);
    if (std::vector<int> stranded = unseat_stranded(problem, days, stops); !stranded.empty()) {
        std::vector<int> reseated = stops;
        fill_free_seats(problem, days, std::move(stranded), reseated);
        if (all_keep_rules(routes, days, count_riders(problem, reseated))) stops = reseated;
    }
    model::SchoolPlan plan{timed_plan(routes, days, count_riders(problem, stops), threads), stops};
    // A dropped stop is not put back, as only its students would give it a worth.
    kernel::pass_gate(with_riders(problem, plan), plan.routes, {threads, [] { return true; }});
    unseat_stranded(problem, days_of(problem, plan.routes), plan.stops);
    if (!evaluate(problem, plan, threads).feasible())
        throw std::logic_error("a mended school plan still breaks a rule");
    return plan;
}

model::SchoolPlan finish_plan(const BusRoutes& routes, std::vector<BusDay> days, int threads) {
    const model::SchoolProblem& problem = routes.problem();
    std::vector<int> stops = assign_students(problem, days);
    model::SchoolPlan plan = finish_with(routes, std::move(days), std::move(stops), threads);
    if (problem.cost_per_second_ridden == 0) return plan;

    // Only now are the rides known, for which a student may do better to walk to another stop.
    const model::SchoolEvaluation result = evaluate(problem, plan, threads);
    days = days_of(problem, plan.routes);
    stops = assign_students(problem, days, rides_of(problem, plan.routes, result.buses));
    model::SchoolPlan other = finish_with(routes, std::move(days), std::move(stops), threads);
    const model::SchoolEvaluation trial = evaluate(problem, other, threads);
    const bool seats_as_many = !problem.are_all_to_ride() || trial.left_out <= result.left_out;
    return seats_as_many && trial.profit() > result.profit() ? other : plan;
}

}  // namespace rahyab::school

// The optimum of a small school problem: the best route through every set of stops by dynamic
// programming, then branch and bound over which stops open and how the buses share them.
#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "geodata/base/language.hpp"
#include "routing/base/error.hpp"
#include "routing/methods/exact/exact.hpp"
#include "routing/school/gate.hpp"
#include "routing/school/seats/seating.hpp"
#include "routing/search/drivers/limits.hpp"

namespace rahyab::methods {
namespace {

using model::never;
using school::BusDay;
using school::BusRoutes;
using school::Seating;
using search::Limits;
using Stops = unsigned;  // One bit each.

constexpr int most_stops = 15;

struct BestLine {
    double cost = never;
    std::vector<int> stops;
};

/// For each set of stops. A path is kept unless another to the same place is as cheap and as quick.
std::vector<BestLine> best_lines(const BusRoutes& routes, int type, const Limits& limits) {
    struct Path {
        BusRoutes::Reach reach;
        std::vector<int> stops;
    };
    const model::SchoolProblem& problem = routes.problem();
    const std::vector<model::Task>& stops = problem.buses.tasks;
    std::vector<std::vector<Path>> paths(std::size_t{1} << stops.size());
    std::vector<BestLine> best(paths.size());
    for (const BusRoutes::Reach& reach : routes.at_school(type, 0)) paths[0].push_back({reach, {}});

    const auto offer = [&](Stops set, const Path& from, int stop, BusRoutes::Reach reach) {
        const auto covers = [](const BusRoutes::Reach& one, const BusRoutes::Reach& other) {
            return one.node == other.node && one.cost <= other.cost && one.clock <= other.clock;
        };
        std::vector<Path>& kept = paths[set];
        if (std::ranges::any_of(kept, [&](const Path& it) { return covers(it.reach, reach); }))
            return;
        std::erase_if(kept, [&](const Path& it) { return covers(reach, it.reach); });
        kept.push_back({reach, from.stops});
        kept.back().stops.push_back(stop);
    };
    for (Stops set = 0; set < paths.size(); ++set) {
        limits.require_time();
        for (const Path& path : std::exchange(paths[set], {})) {
            const double cost = routes.finish(type, 0, path.reach).cost;
            if (cost < best[set].cost) best[set] = {cost, path.stops};
            for (int stop = 0; stop < std::ssize(stops); ++stop) {
                for (int mode = 0; (set >> stop & 1U) == 0 && mode < std::ssize(stops[stop].modes);
                     ++mode) {
                    const BusRoutes::Reach reach = routes.step(type, path.reach, stop, mode);
                    if (reach.cost != never) offer(set | 1U << stop, path, stop, reach);
                }
            }
        }
    }
    return best;
}

class Brancher {
public:
    Brancher(const BusRoutes& routes, const Limits& limits)
        : routes_(routes), problem_(routes.problem()), limits_(limits), catchments_(problem_) {
        idle_.resize(problem_.buses.vehicle_types.size());
        for (const int type : routes.fleet()) ++idle_[type];
        double dearest = 0;
        for (int type = 0; type < std::ssize(idle_); ++type) {
            lines_.push_back(best_lines(routes, type, limits));
            most_seats_ = std::max(most_seats_, routes.seats(type));
            for (const BestLine& line : lines_.back()) {
                if (line.cost != never) dearest = std::max(dearest, line.cost);
            }
        }
        loss_ =
            school::loss_per_student_left_out(catchments_, dearest * std::ssize(routes.fleet()));
        // Who rides then comes before the cost, down to about a metre of the way to school.
        if (problem_.are_all_to_ride()) loss_ *= 10'000;
        find_least_costs();
    }

    std::vector<BusDay> run() {
        std::vector<std::pair<double, Stops>> openings;
        for (Stops open = 0; open < lines_.front().size(); ++open) {
            limits_.require_time();
            openings.emplace_back(bound(open, 0, 0).total, open);
        }
        std::ranges::sort(openings);
        for (const auto& [least, open] : openings) {
            if (least < best_cost_) branch(open, 0, 0);
        }
        return best_;
    }

private:
    /// least_[k][set]: the cheapest way for exactly k buses of any type to call at those stops.
    void find_least_costs() {
        const std::size_t sets = lines_.front().size();
        least_.assign(std::min<std::size_t>(routes_.fleet().size(), most_stops) + 1,
                      std::vector<double>(sets, never));
        least_[0][0] = 0;
        for (std::size_t buses = 1; buses < least_.size(); ++buses) {
            limits_.require_time();
            for (Stops set = 1; set < sets; ++set) {
                for_each_first_part(set, [&](Stops part) {
                    for (const std::vector<BestLine>& lines : lines_) {
                        least_[buses][set] = std::min(
                            least_[buses][set], lines[part].cost + least_[buses - 1][set ^ part]);
                    }
                });
            }
        }
    }

    /// Each part that holds the set's lowest stop.
    template <typename Visit>
    static void for_each_first_part(Stops set, Visit visit) {
        const Stops others = set & (set - 1);
        for (Stops some = others;; some = (some - 1) & others) {
            visit(some | (set ^ others));
            if (some == 0) return;
        }
    }

    struct Bound {
        double total = never;
        double seating = 0;
    };

    /// Seats the students as if one bus with all the seats that are left called at all of `rest`.
    /// The seating is known to cost `least_seating` or more.
    Bound bound(Stops rest, double route_cost, double least_seating) const {
        const int idle_buses = std::min(static_cast<int>(routes_.fleet().size() - chosen_.size()),
                                        std::popcount(rest));
        std::vector<Seating::Bus> seats;
        std::vector<Seating::Change> stops;
        auto without_seat = static_cast<double>(
            std::ranges::count(problem_.students, false, &model::Student::may_walk));
        for (const BusDay& day : chosen_) {
            for (const int stop : day.runs.front().stops)
                stops.push_back({stop, static_cast<int>(seats.size())});
            seats.push_back({routes_.seats(day.type), day.type});
            without_seat -= seats.back().seats;
        }
        const auto with_seating = [&](double seating_cost) {
            double least = never;
            for (int buses = 0; buses <= idle_buses; ++buses) {
                const double shortage = loss_ * (without_seat - buses * most_seats_);
                least = std::min(least, least_[buses][rest] + std::max(seating_cost, shortage));
            }
            return route_cost + least;
        };
        if (with_seating(least_seating) >= best_cost_) return {};

        for (int stop = 0; stop < most_stops; ++stop) {
            if ((rest >> stop & 1U) != 0) stops.push_back({stop, static_cast<int>(seats.size())});
        }
        seats.push_back({idle_buses * most_seats_});
        Seating seating(catchments_, std::move(seats), loss_);
        seating.change(stops);
        return {with_seating(seating.cost()), seating.cost()};
    }

    void branch(Stops rest, double route_cost, double least_seating) {
        const Bound least = bound(rest, route_cost, least_seating);
        if (least.total >= best_cost_) return;
        if (rest == 0) {
            best_cost_ = least.total;
            best_ = chosen_;
            return;
        }
        limits_.require_time();
        for_each_first_part(rest, [&](Stops part) {
            for (int type = 0; type < std::ssize(idle_); ++type) {
                const BestLine& line = lines_[type][part];
                if (idle_[type] == 0 || line.cost == never) continue;
                --idle_[type];
                chosen_.push_back({type, {{0, line.stops}}});
                branch(rest ^ part, route_cost + line.cost, least.seating);
                chosen_.pop_back();
                ++idle_[type];
            }
        });
    }

    const BusRoutes& routes_;
    const model::SchoolProblem& problem_;
    const Limits& limits_;
    school::Catchments catchments_;
    std::vector<std::vector<BestLine>> lines_;  ///< By type, then set.
    std::vector<std::vector<double>> least_;
    std::vector<int> idle_;  ///< By type.
    int most_seats_ = 0;
    double loss_ = 0;

    std::vector<BusDay> chosen_;
    std::vector<BusDay> best_;
    double best_cost_ = never;
};

}  // namespace

model::SchoolPlan solve_exactly(const model::SchoolProblem& problem,
                                const search::Options& options) {
    if (problem.buses.tasks.size() > most_stops) {
        throw InputError(
            tr("the case is too large for the exact method: it has {} candidate stops, "
               "and the limit is {}. Use the default method",
               problem.buses.tasks.size(), most_stops));
    }
    const Limits limits(options);
    const BusRoutes routes(problem, options.threads);
    if (!routes.is_exact()) {
        throw InputError(
            tr("the exact method cannot plan school buses whose costs depend on the hour or the "
               "load; remove the traffic and the price of fuel, or use the default method"));
    }
    if (routes.depends_on_riders()) {
        throw InputError(
            tr("the exact method cannot plan school buses with 'board_s' or "
               "'ride_cost_per_min'; remove them, or use the default method"));
    }
    return school::finish_plan(routes, Brancher(routes, limits).run(), options.threads);
}

}  // namespace rahyab::methods

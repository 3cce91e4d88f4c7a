#include "routing/dispatch/week/routes/regroup.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "routing/base/parallel.hpp"
#include "routing/base/random.hpp"
#include "routing/dispatch/week/routes/crews.hpp"
#include "routing/kernel/gate/complete.hpp"

namespace rahyab::dispatch {
namespace {

using model::CallKind;

struct WholeTrip {
    std::vector<int> tasks;
    int site = -1;       ///< At which it ends; -1 for a vehicle without transfers.
    double seconds = 0;  ///< From that site and back.
    // What it adds to that as the first trip of a day.
    double first_seconds = 0;
    double first_cost = 0;
    std::vector<std::pair<int, double>> bonds;  ///< Other days' trips, and what one crew saves.
};

/// One crew's day. Those of one day and vehicle type are a squad, within which trips change hands.
struct Duty {
    std::size_t day = 0;
    Crew crew;
    int squad = 0;
};

struct Squad {
    int first_duty = 0;
    int duties = 0;
    int most_trips = 0;
    double most_seconds = 0;  ///< For its trips, without the way home or a break.
};

class Regrouping {
public:
    Regrouping(const Week& week, const Judged& judged, double penalty, std::uint64_t seed)
        : week_(week), judged_(judged), random_(seed) {
        const Roster roster = name_crews(week, judged.plan);
        const std::vector<int> fleet = fleet_needed(week, judged.plan);
        for (std::size_t day = 0; day < week.days.size(); ++day) {
            for (int type = 0; type < std::ssize(fleet); ++type)
                add_squad(day, type, fleet[type], roster[day]);
        }
        bind_trips(penalty);
    }

    /// `heat` is in terms of what binds a trip to the others.
    void anneal(double heat) {
        if (usual_bond_ == 0) return;
        const auto kept = std::tuple(trips_of_, duty_of_);
        const std::size_t steps = std::min<std::size_t>(2'000'000, 2000 * trips_.size());
        constexpr double coldest = 0.01;
        // Days may run late at first, or full ones could not trade at all.
        constexpr double first_late_seconds = 3600;
        constexpr double last_late_seconds = 10;
        const double before = value(usual_bond_ / last_late_seconds);
        for (std::size_t step = 0; step < steps; ++step) {
            const double share = static_cast<double>(step) / static_cast<double>(steps);
            const double late_seconds =
                first_late_seconds * std::pow(last_late_seconds / first_late_seconds, share);
            try_move(usual_bond_ * heat * std::pow(coldest / heat, share),
                     usual_bond_ / late_seconds);
        }
        if (value(usual_bond_ / last_late_seconds) >= before) std::tie(trips_of_, duty_of_) = kept;
    }

    /// With the task numbers of `due`.
    std::vector<kernel::Itinerary> itineraries(std::size_t day, const search::Part& due) const {
        std::vector<kernel::Itinerary> all;
        for (std::size_t duty = 0; duty < duties_.size(); ++duty) {
            if (duties_[duty].day != day || trips_of_[duty].empty()) continue;
            const int type = duties_[duty].crew.vehicle_type;
            auto& entries = all.emplace_back(kernel::Itinerary{type}).entries;
            std::vector<int> order = trips_of_[duty];
            std::ranges::stable_sort(order, {}, [&](int trip) { return trips_[trip].first_cost; });
            for (const int trip : order) {
                for (const int task : trips_[trip].tasks)
                    entries.push_back({CallKind::task, due.number_of(task)});
                if (trip != order.back() ||
                    unloads_after_last_trip(due.problem, due.problem.vehicle_types[type]))
                    entries.push_back({CallKind::transfer, trips_[trip].site});
            }
        }
        return all;
    }

private:
    void add_squad(std::size_t day, int type, int crews, const std::vector<Crew>& of_route) {
        const model::VehicleType& vehicle = week_.days[day].problem.vehicle_types[type];
        Squad squad{static_cast<int>(duties_.size()), crews,
                    vehicle.transfer_sites.empty() ? 1 : vehicle.most_trips, model::never};
        for (int number = 0; number < crews; ++number)
            duties_.push_back({day, {type, number}, static_cast<int>(squads_.size())});
        trips_of_.resize(duties_.size());
        double longest = 0;
        for (std::size_t route = 0; route < of_route.size(); ++route) {
            if (of_route[route].vehicle_type != type) continue;
            const int duty = squad.first_duty + of_route[route].number;
            const double seconds = add_trips(day, route, duty);
            const double rest = judged_.evaluations[day].routes[route].totals.seconds - seconds;
            squad.most_seconds = std::min(squad.most_seconds, working_seconds(vehicle) - rest);
            longest = std::max(longest, seconds);
        }
        squad.most_seconds = std::max(squad.most_seconds, longest);
        squads_.push_back(squad);
    }

    /// Returns their time.
    double add_trips(std::size_t day, std::size_t index, int duty) {
        const model::Problem& problem = week_.days[day].problem;
        const model::Route& route = judged_.plan.plans[day].routes[index];
        const std::vector<model::CallResult>& times = judged_.evaluations[day].routes[index].calls;
        const model::VehicleType& type = problem.vehicle_types[route.vehicle_type];
        double seconds = 0;
        WholeTrip trip;
        std::size_t first_call = 0;
        for (std::size_t at = 1; at < route.calls.size(); ++at) {
            const model::Call& call = route.calls[at];
            if (call.kind == CallKind::driver_break) continue;
            if (call.kind == CallKind::task) {
                if (trip.tasks.empty()) first_call = at;
                trip.tasks.push_back(call.index);
            }
            if (trip.tasks.empty()) continue;
            trip.seconds += times[at].depart - times[at].arrive +
                            (at == first_call ? 0 : times[at].approach.seconds);
            if (call.kind == CallKind::task) continue;

            if (!type.transfer_sites.empty()) {
                trip.site =
                    call.kind == CallKind::transfer ? call.index : type.transfer_sites.front();
                if (call.kind == CallKind::end)
                    trip.seconds += problem.sites[trip.site].service_seconds;
                add_approaches(problem, route, route.calls[first_call].mode.entry,
                               times[first_call].arrive, trip);
            }
            seconds += trip.seconds + (trips_of_[duty].empty() ? trip.first_seconds : 0);
            trips_of_[duty].push_back(static_cast<int>(trips_.size()));
            duty_of_.push_back(duty);
            trips_.push_back(std::exchange(trip, {}));
        }
        return seconds;
    }

    static void add_approaches(const model::Problem& problem, const model::Route& route,
                               model::Place entry, double time, WholeTrip& trip) {
        const auto from = [&](int site) {
            model::Drive best{.seconds = model::never};
            for (const model::Place place : problem.sites[site].places) {
                const model::Drive drive =
                    problem.roads->drive(route.vehicle_type, place, entry, time, 0);
                if (drive.seconds < best.seconds) best = drive;
            }
            return best;
        };
        const model::Drive later = from(trip.site);
        const model::Drive first = from(route.calls.front().index);
        if (later.seconds == model::never || first.seconds == model::never) return;
        trip.seconds += later.seconds;
        trip.first_seconds = first.seconds - later.seconds;
        trip.first_cost = first.cost - later.cost;
    }

    void bind_trips(double penalty) {
        std::vector<std::vector<int>> callers(week_.choices.size());
        for (int trip = 0; trip < std::ssize(trips_); ++trip) {
            const Weekday& day = week_.days[duties_[duty_of_[trip]].day];
            for (const int task : trips_[trip].tasks) callers[day.chore_of[task]].push_back(trip);
        }
        std::map<std::pair<int, int>, double> bonds;
        for (const std::vector<int>& own : callers) {
            for (const int one : own) {
                for (const int other : own) {
                    if (duties_[duty_of_[one]].day != duties_[duty_of_[other]].day)
                        bonds[{one, other}] += penalty / static_cast<double>(own.size() - 1);
                }
            }
        }
        for (const auto& [pair, saving] : bonds) {
            trips_[pair.first].bonds.emplace_back(pair.second, saving);
            usual_bond_ += saving / static_cast<double>(trips_.size());
        }
    }

    /// Its first drive and its lateness, less what its trips save with those of other days.
    double value_of(int duty, double late_price, double bond_share = 1) const {
        const std::vector<int>& own = trips_of_[duty];
        if (own.empty()) return 0;
        const WholeTrip& first =
            trips_[std::ranges::min(own, {}, [&](int trip) { return trips_[trip].first_cost; })];
        double seconds = first.first_seconds;
        double saved = 0;
        for (const int trip : own) {
            seconds += trips_[trip].seconds;
            for (const auto& [other, saving] : trips_[trip].bonds) {
                if (duties_[duty_of_[other]].crew == duties_[duty].crew) saved += saving;
            }
        }
        const double late = std::max(0.0, seconds - squads_[duties_[duty].squad].most_seconds);
        return first.first_cost + late_price * late - bond_share * saved;
    }

    double value(double late_price) const {
        double sum = 0;
        for (int duty = 0; duty < std::ssize(duties_); ++duty)
            sum += value_of(duty, late_price, 0.5);
        return sum;
    }

    void hand_over(int trip, int from, int to) {
        std::erase(trips_of_[from], trip);
        trips_of_[to].push_back(trip);
    }

    /// A trip goes to another crew for none, one or two of its trips, or they trade their whole
    /// days.
    void try_move(double temperature, double late_price) {
        const int trip = random_.below(trips_.size());
        const int one = duty_of_[trip];
        const Squad& squad = squads_[duties_[one].squad];
        const int other = squad.first_duty + random_.below(squad.duties);
        if (other == one) return;
        const auto worth = [&] { return value_of(one, late_price) + value_of(other, late_price); };
        const double most = worth() - temperature * std::log(1 - random_.uniform());
        std::vector<int>& own = trips_of_[one];
        std::vector<int>& theirs = trips_of_[other];
        kept_own_ = own;
        kept_theirs_ = theirs;
        bool is_allowed = true;
        if (theirs.empty() || random_.chance(0.1)) {
            own.swap(theirs);
        } else {
            for (int back = random_.chance(0.6) ? 1 : 2 * random_.below(2);
                 back > 0 && !theirs.empty(); --back)
                hand_over(theirs[random_.below(theirs.size())], other, one);
            hand_over(trip, one, other);
            is_allowed =
                !own.empty() && std::max(std::ssize(own), std::ssize(theirs)) <= squad.most_trips;
        }
        if (!is_allowed || worth() >= most) {
            own = kept_own_;
            theirs = kept_theirs_;
            return;
        }
        for (const int duty : {one, other}) {
            for (const int moved : trips_of_[duty]) duty_of_[moved] = duty;
        }
    }

    const Week& week_;
    const Judged& judged_;
    Random random_;
    std::vector<WholeTrip> trips_;
    std::vector<Duty> duties_;
    std::vector<Squad> squads_;
    double usual_bond_ = 0;

    std::vector<std::vector<int>> trips_of_;  ///< By duty.
    std::vector<int> duty_of_;                ///< By trip.
    std::vector<int> kept_own_;
    std::vector<int> kept_theirs_;
};

}  // namespace

WeekPlan regroup_trips(const Week& week, const Judged& judged, double penalty, std::uint64_t seed,
                       int threads) {
    Regrouping regrouping(week, judged, penalty, seed);
    // The first finds the areas anew, and the second mends them where that did not pay.
    for (const double heat : {0.4, 0.08}) regrouping.anneal(heat);
    WeekPlan plan = judged.plan;
    parallel_for(week.days.size(), threads, [&](std::size_t day, int) {
        const search::Part due = due_on(week.days[day], plan.patterns, {});
        const model::Plan dealt = kernel::complete(due.problem, regrouping.itineraries(day, due));
        const model::Evaluation evaluation = evaluate(due.problem, dealt);
        // Waiting, traffic and several sites can make a trip dearer in its new turn.
        const double most =
            judged.evaluations[day].objective() + penalty * evaluation.totals.tasks / 2;
        if (evaluation.feasible() && evaluation.objective() <= most)
            plan.plans[day].routes = due.in_whole(dealt);
    });
    return plan;
}

}  // namespace rahyab::dispatch

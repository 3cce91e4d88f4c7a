#include "routing/model/replay.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "routing/base/parallel.hpp"
#include "routing/base/random.hpp"
#include "routing/model/tolerance.hpp"

namespace rahyab::model {
namespace {

struct Detour {
    double cost = never;
    double seconds = 0;
};

/// What one route met over all the days.
struct Tally {
    double added_cost = 0;
    std::vector<int> overflows_by_trip;
    std::vector<bool> overflowed;  ///< By day.
    std::vector<bool> late;        ///< By day.
};

class RouteReplay {
public:
    RouteReplay(const Problem& problem, const Route& route, const RouteResult& result)
        : problem_(problem),
          type_(problem.vehicle_types[route.vehicle_type]),
          route_(route),
          result_(result),
          detours_(route.calls.size()) {
        tally_.overflows_by_trip.resize(result.trips.size());
    }

    Tally run(const std::vector<FuzzyLoad>& demands, const ReplayOptions& options) {
        for (int day = 0; day < options.days; ++day) {
            drive_day(demands, Random(options.seed + day).next());
        }
        return tally_;
    }

private:
    void drive_day(const std::vector<FuzzyLoad>& demands, std::uint64_t day_seed) {
        Load load(type_.capacity.size());
        double delay = 0;
        int overflowed_trip = -1;
        for (std::size_t position = 0; position < route_.calls.size(); ++position) {
            const Call& call = route_.calls[position];
            const CallResult& planned = result_.calls[position];
            delay = shorten_wait(delay, planned.start - planned.arrive - planned.setup_seconds);
            if (call.kind == CallKind::transfer) std::ranges::fill(load, 0);
            if (call.kind != CallKind::task) continue;

            const double luck = Random(day_seed + call.index).uniform();
            const double extra_unloadings = take_on(load, demands[call.index], luck);
            if (extra_unloadings == 0) continue;
            const Detour detour = detour_at(position);
            tally_.added_cost += extra_unloadings * detour.cost;
            delay += extra_unloadings * detour.seconds;
            if (overflowed_trip != planned.trip) ++tally_.overflows_by_trip[planned.trip];
            overflowed_trip = planned.trip;
        }
        tally_.overflowed.push_back(overflowed_trip >= 0);
        tally_.late.push_back(is_late(delay));
    }

    /// A late vehicle waits less, and that time was already paid for.
    double shorten_wait(double delay, double planned_wait) {
        const double absorbed = std::clamp(planned_wait, 0.0, delay);
        tally_.added_cost -= absorbed * type_.cost_per_second;
        return delay - absorbed;
    }

    /// Adds a task's amounts to `load`, and returns how often the vehicle fills up meanwhile.
    double take_on(Load& load, const FuzzyLoad& demand, double luck) const {
        double first_share = 1;     // Of the task, that fits beside the present load.
        double full_share = never;  // That fits an empty vehicle.
        for (std::size_t dimension = 0; dimension < load.size(); ++dimension) {
            const double amount = quantile(demand[dimension], luck);
            const double capacity = type_.capacity[dimension];
            if (amount <= 0 || capacity <= 0) continue;
            full_share = std::min(full_share, capacity / amount);
            if (load[dimension] + amount > capacity * (1 + load_tolerance)) {
                first_share = std::min(first_share, (capacity - load[dimension]) / amount);
            }
            load[dimension] += amount;
        }
        if (first_share == 1) return 0;

        const double unloadings = std::max(1.0, std::ceil((1 - first_share) / full_share));
        const double last_share = 1 - first_share - (unloadings - 1) * full_share;
        for (std::size_t dimension = 0; dimension < load.size(); ++dimension) {
            load[dimension] = last_share * quantile(demand[dimension], luck);
        }
        return unloadings;
    }

    bool is_late(double delay) const {
        const double latest =
            std::min(type_.shift.close, result_.calls.front().depart + type_.longest_day_seconds);
        return result_.calls.back().arrive + delay > latest + time_tolerance;
    }

    Detour detour_at(std::size_t position) {
        if (!detours_[position]) {
            detours_[position] =
                cheapest_detour(route_.calls[position].mode.exit, result_.calls[position].depart,
                                result_.calls[position].load);
        }
        return *detours_[position];
    }

    /// By way of a site that is still open, or failing that, of any.
    Detour cheapest_detour(Place spot, double time, const Load& load) const {
        std::vector<int> sites = type_.transfer_sites;
        if (sites.empty()) sites.push_back(type_.start_site);
        Detour best_open;
        Detour best;
        for (const int index : sites) {
            const Site& site = problem_.sites[index];
            if (!takes(site, load)) continue;
            for (const Place way_in : site.places) {
                const Drive there = drive(spot, way_in, time, problem_.flow == Flow::collection);
                if (there.seconds == never) continue;
                const Detour detour = complete_detour(site, there, spot, time);
                const bool is_open = time + there.seconds <= site.window.close;
                if (is_open && detour.cost < best_open.cost) best_open = detour;
                if (detour.cost < best.cost) best = detour;
            }
        }
        return best_open.cost < never ? best_open : best;
    }

    Detour complete_detour(const Site& site, const Drive& there, Place spot, double time) const {
        const double arrive = time + there.seconds;
        const double depart = site.window.first_start(arrive) + site.service_seconds;
        Detour best;
        for (const Place way_out : site.places) {
            const Drive back = drive(way_out, spot, depart, problem_.flow == Flow::delivery);
            const double cost = there.cost + (depart - arrive) * type_.cost_per_second + back.cost;
            if (back.seconds < never && cost < best.cost) {
                best = {cost, depart + back.seconds - time};
            }
        }
        return best;
    }

    Drive drive(Place from, Place to, double depart, bool is_full) const {
        return problem_.roads->drive(route_.vehicle_type, from, to, depart, is_full ? 1 : 0);
    }

    const Problem& problem_;
    const VehicleType& type_;
    const Route& route_;
    const RouteResult& result_;
    std::vector<std::optional<Detour>> detours_;  ///< By call; found when first needed.
    Tally tally_;
};

/// The share of days on which any route's `flags` is set.
double chance_of_any(const std::vector<Tally>& tallies, std::vector<bool> Tally::*flags, int days) {
    int hits = 0;
    for (int day = 0; day < days; ++day) {
        const auto is_set = [&](const Tally& tally) { return (tally.*flags)[day]; };
        if (std::ranges::any_of(tallies, is_set)) ++hits;
    }
    return static_cast<double>(hits) / days;
}

}  // namespace

Replay replay(const Problem& problem, const Plan& plan, const Evaluation& evaluation,
              const std::vector<FuzzyLoad>& demands, const ReplayOptions& options) {
    std::vector<Tally> tallies(plan.routes.size());
    parallel_for(tallies.size(), options.threads, [&](std::size_t route, int /*worker*/) {
        tallies[route] = RouteReplay(problem, plan.routes[route], evaluation.routes[route])
                             .run(demands, options);
    });

    const double days = options.days;
    Replay result;
    result.overflow_chance = chance_of_any(tallies, &Tally::overflowed, options.days);
    result.overtime_chance = chance_of_any(tallies, &Tally::late, options.days);
    for (const Tally& tally : tallies) {
        result.added_cost += tally.added_cost / days;
        result.route_overtime_chance.push_back(
            std::count(tally.late.begin(), tally.late.end(), true) / days);
        std::vector<double>& chances = result.trip_overflow_chance.emplace_back();
        for (const int overflows : tally.overflows_by_trip) chances.push_back(overflows / days);
    }
    return result;
}

}  // namespace rahyab::model

// What adding a task at one place costs, found from summaries without walking the day.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "routing/kernel/days/solution.hpp"

namespace rahyab::search {

/// What all places in one trip have in common, for one task.
struct TripTerms {
    double surcharge = 0;         ///< Overload, compactness and the time spent standing.
    Seconds begins;               ///< The earliest that the trips before it end.
    Seconds due{model::never};    ///< The latest that those after it start.
    Seconds spare{model::never};  ///< By how much the trip may grow before something is late.
    Seconds waiting;              ///< In the day, which a detour may use up.
    double second_price = 0;      ///< What a longer day costs beyond its driving.
    double waiting_credit = 0;    ///< What a second of that waiting costs now.
    /// Whether the day has rules that only DetourPricer::price() sees in full.
    bool needs_pricing = false;
};

/// The legs to and from a new visit, less the one that they replace.
struct Detour {
    double cost = 0;
    Seconds in;
    Seconds out;
};

using kernel::Timing;

class DetourPricer {
public:
    /// See Neighbours::driving_price.
    DetourPricer(const kernel::Solution& solution, const std::vector<double>& driving_prices)
        : solution_(solution), work_(solution.work()), driving_prices_(driving_prices) {}

    bool may_enlarge = false;  ///< See ScanOptions.

    double overload_cost(const kernel::Trip& trip, int task) const {
        const kernel::VehicleRules& rules = work_.rules[trip.type];
        const Amount* demand = work_.demand(task);
        double added = 0;
        for (int d = 0; d < work_.dimensions; ++d) {
            added += min(excess(trip.load[d] + demand[d], trip.capacity[d]), demand[d]).value *
                     rules.shares[d];
        }
        const double cost = added * solution_.prices.overload;
        return may_enlarge && added > 0 ? std::min(cost, enlarging_cost(trip, task)) : cost;
    }
    /// By estimate, what the cheapest idle vehicle with room for the task too costs more.
    double enlarging_cost(const kernel::Trip& trip, int task) const;
    void find_terms(int trip, int task, TripTerms& terms) const;
    /// Whether the terms are only the overload and what never changes.
    bool has_plain_terms() const {
        const kernel::Features& uses = work_.uses;
        return !(uses.day_length || uses.compactness || uses.day_limits || uses.varying_legs() ||
                 uses.ready_times || uses.pickups || uses.day_loads || uses.affinities ||
                 uses.several_windows ||
                 (uses.times && (uses.trips || !uses.task_windows || uses.unloading)));
    }

    /// For legs that depend on the hour or the load.
    Detour varying_detour(const kernel::Trip& trip, int position, int node) const;

    /// What the time of a detour costs. It is seldom more than price() says, and equal to it unless
    /// the day has a break, waiting or a limit on its distance.
    template <Timing Kind>
    double time_cost(const kernel::Trip& trip, const TripTerms& terms, int position,
                     const Detour& detour, const kernel::TimeSpan& own) const {
        const Seconds added =
            detour.in + own.duration + detour.out - Seconds(trip.visits[position].leg.seconds);
        Seconds late = excess(added, terms.spare);
        if constexpr (Kind == Timing::windows) {
            const kernel::TimeSpan& head = trip.heads[position - 1];
            const kernel::TimeSpan& tail = trip.tails[trip.last() - position];
            const Seconds arrive = leaves(terms, head) + detour.in;
            const Seconds start = min(max(arrive, own.earliest), own.latest);
            late +=
                excess(arrive, own.latest + kernel::time_slack) +
                excess(start + own.duration + detour.out, is_due(terms, tail) + kernel::time_slack);
        }
        return solution_.prices.lateness * late.value + terms.second_price * added.value -
               terms.waiting_credit * min(added, terms.waiting).value;
    }

    /// The earliest that the vehicle leaves a visit, and the latest that it may start one.
    static Seconds leaves(const TripTerms& terms, const kernel::TimeSpan& head) {
        return max(head.earliest, terms.begins) + head.duration - head.lateness;
    }
    static Seconds is_due(const TripTerms& terms, const kernel::TimeSpan& tail) {
        return min(tail.latest, terms.due - tail.duration + tail.lateness);
    }

    /// The rise in the solution's value if the node goes before the visit at `position`.
    double price(int trip, int position, int node) const;

    /// The same for a trip of its own, before the trip that is number `turn` in the day; or any
    /// figure from `bound` up, if it is no less.
    double price_new_trip(int day, int turn, int node, int transfer, double bound) const;

private:
    /// What a task adds to a day wherever it goes: compactness, affinities and the day's load.
    double day_cost(const kernel::Day& day, int task) const;
    /// As overload_cost(), where pickups make it depend on the position.
    double peak_cost(const kernel::Trip& trip, int position, int task) const;
    double rise(const kernel::Day& day, const kernel::Summary& longer) const;

    const kernel::Solution& solution_;
    const kernel::Workspace& work_;
    const std::vector<double>& driving_prices_;
};

}  // namespace rahyab::search

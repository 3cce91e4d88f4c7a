// One vehicle's day as the search holds it, with what is cached for judging changes quickly.
#pragma once

#include <span>
#include <vector>

#include "routing/kernel/workspace.hpp"
#include "routing/model/walk.hpp"

namespace rahyab::search {

/// By stop. A solution has its own, because it narrows them to keep repeat visits apart.
using Windows = std::vector<model::Window>;
Windows given_windows(const model::Problem& problem);

struct Visit {
    int node = 0;
    int stop = 0;
    float cost = 0;     ///< Of the drive here, from LegCosts::cost.
    float seconds = 0;  ///< Likewise; kept only with Features::times.
};

/// Its tasks are the visits from `first` up to `closer`, which is a transfer or the end.
struct Trip {
    int first = 0;
    int closer = 0;
};

/// When a visit can happen, not counting the driver's break.
struct Timing {
    double start = 0;   ///< At the earliest.
    double depart = 0;  ///< At the earliest.
    double latest = 0;  ///< The latest start that keeps every later window.
};

/// What an insertion next to a visit needs to know when hours or loads are priced.
struct Pricing {
    double leg_cost = 0;    ///< Of the drive here, at its hour and load.
    double load_share = 0;  ///< On that drive.
    double carrying = 0;    ///< What a full load costs from the start of the day to leaving here.
    double busy = 0;        ///< Seconds of driving and standing from the start to leaving here.
    double leave_by = 0;    ///< The latest start of the day that keeps the windows up to here.
    double back_from = 0;   ///< The earliest end of the day that the windows from here on allow.
};

struct Day {
    double leave = 0;
    double back = 0;
    double moving_seconds = 0;
    double leg_cost = 0;   ///< Of all drives and services.
    int break_after = -1;  ///< A visit, or -1 for no break.
    bool is_on_time = true;

    double seconds() const { return back - leave; }
};

struct Tour {
    int type = 0;
    int tasks = 0;  ///< With none, the tour has no visits and is a free slot.
    double cost = 0;
    double overload = 0;        ///< Summed over trips and dimensions, in shares of the capacity.
    double most_room = 0;       ///< In the first dimension, on the emptiest trip.
    bool is_drivable = true;    ///< Every leg has a way and every rule of time holds.
    double earliest_leave = 0;  ///< The search's choice, where traffic makes it one.

    std::vector<Visit> visits;
    std::vector<Trip> trips;
    std::vector<double> loads;     ///< By trip, then dimension.
    std::vector<Timing> timing;    ///< By visit, with Features::times.
    std::vector<Pricing> pricing;  ///< By visit, with Features::day_length or varying_legs.
    Day day;
    model::Spread spread;

    int size() const { return static_cast<int>(visits.size()); }
    int position_of(int task) const;
    /// The trip that holds the task or the closer at `position`.
    int trip_at(int position) const {
        int trip = 0;
        while (trips[trip].closer < position && trip + 1 < std::ssize(trips)) ++trip;
        return trip;
    }
    std::vector<int> nodes() const;
};

/// Recomputes the trips, loads, times and cost from the visits and their cached legs.
void refresh(const Workspace& work, const Windows& windows, Tour& tour);

/// Gives the tour these task and transfer nodes. It adds the start and the end, drops the
/// transfers that have no trip or that the type may not make, and adds a last one if due.
void assign(const Workspace& work, const Windows& windows, Tour& tour, std::span<const int> nodes);

/// Gives the tour exactly these nodes, from its start to its end.
void set_nodes(const Workspace& work, const Windows& windows, Tour& tour,
               std::span<const int> nodes);

/// Adds a transfer before each task that would overload its trip.
std::vector<int> with_transfers(const Workspace& work, int type, std::span<const int> nodes);

/// Puts a task's node into `trip` before the visit at `position`.
void insert(const Workspace& work, const Windows& windows, Tour& tour, int trip, int position,
            int node);

/// Takes out the visits whose `stop` has been set to `struck_out`, and the trips that empties.
constexpr int struck_out = -1;
void remove_struck(const Workspace& work, const Windows& windows, Tour& tour);

}  // namespace rahyab::search

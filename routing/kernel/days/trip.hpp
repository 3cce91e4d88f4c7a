// The unit of the search: the visits between two calls at sites, with what is cached about them.
#pragma once

#include <boost/container/small_vector.hpp>
#include <span>
#include <vector>

#include "routing/kernel/days/summary.hpp"
#include "routing/kernel/tables/workspace.hpp"
#include "routing/model/simulation.hpp"

namespace rahyab::kernel {

/// By task. A solution has its own, because it narrows them to keep repeat visits apart.
using Windows = std::vector<model::Window>;
Windows given_windows(const model::Problem& problem);

struct Visit {
    int node = 0;
    int task = -1;
    Leg leg;  ///< The drive here.
    /// When that drive began in the day's last timetable. Edits look up the traffic at this hour.
    float hour = 0;
};

/// What a load costs around one leg.
struct Haul {
    double share = 0;   ///< Of the capacity, on the leg.
    double before = 0;  ///< What a full load costs from the start of the trip up to the leg.
};

/// The most that is on board of one dimension, up to leaving a visit and from then on.
struct Peaks {
    Amount before;
    Amount after;
};

constexpr int no_break = -1;

/// Its first visit is the day's start or the transfer that ended the trip before, and its last is a
/// transfer or the day's end. The drive home after a last unloading is a trip without tasks.
struct Trip {      // NOLINT(bugprone-exception-escape): moving a small_vector never allocates.
    int day = -1;  ///< -1 for a free slot.
    int type = 0;
    Amount room;       ///< In the first dimension.
    double share = 0;  ///< Of the capacity, in one unit of that dimension.
    std::vector<Visit> visits;
    const Amount* capacity = nullptr;  ///< By dimension; it depends on the site that ends the trip.

    Summary summary;
    boost::container::small_vector<Amount, 2> load;
    double overload = 0;  ///< In shares of the capacity, summed over the dimensions.
    TimeSpan opening;     ///< Of the first visit.
    TimeSpan closing;     ///< Of the last.
    /// Until the day is settled again, the break counts as standing time after this visit.
    int break_after = no_break;
    /// The break starts as its window opens, if need be in mid-drive.
    bool is_break_prompt = false;
    Seconds ready;  ///< When the last of its goods is.
    std::vector<Peaks>
        peaks;  ///< By visit but the last, then by dimension, where there are pickups.
    model::Spread spread;
    std::vector<Haul> hauls;  ///< By visit and one more, where load has a price.

    /// How many visits at each end are as they were when the solution was last kept.
    int same_front = 0;
    int same_back = 0;

    /// The times up to each visit, and from each visit on counted from the back. An edit cuts them
    /// back to where it was made, and they grow again only as far as they are read.
    mutable std::vector<TimeSpan> heads;
    mutable std::vector<TimeSpan> tails;

    int size() const { return static_cast<int>(visits.size()); }
    int last() const { return size() - 1; }
    int tasks() const { return summary.tasks; }
};

/// Reads and edits trips. Each edit leaves the sums up to date; finish() then renews the rest.
class TripEditor {
public:
    TripEditor(const Workspace& work, const Windows& windows) : work_(work), windows_(windows) {}

    /// The times from the trip's start to leaving the visit, which is not the last.
    const TimeSpan& head(const Trip& trip, int position) const {
        if (position >= std::ssize(trip.heads)) extend_heads(trip, position);
        return trip.heads[position];
    }
    /// The times from reaching the visit, which is not the first, to the trip's end.
    const TimeSpan& tail(const Trip& trip, int position) const {
        if (trip.last() - position >= std::ssize(trip.tails)) extend_tails(trip, position);
        return trip.tails[trip.last() - position];
    }
    /// The same as head(), and then any wait for the trip's goods.
    TimeSpan setting_off(const Trip& trip, int position) const {
        const bool waits = position == 0 && work_.uses.ready_times;
        return waits ? join(head(trip, 0), not_before(trip.ready)) : head(trip, position);
    }
    /// The same if the goods were ready only then. It walks the trip.
    TimeSpan setting_off(const Trip& trip, int position, Seconds ready) const;
    /// Of serving a task.
    TimeSpan span_of(const Legs& legs, int node, int task) const {
        TimeSpan span{work_.standing[node] + Seconds(legs.service(node).seconds), Seconds(),
                      Seconds(windows_[task].open), Seconds(windows_[task].close)};
        if (!work_.uses.several_windows) return span;
        const Seconds close = min(span.latest, Seconds(work_.hours[node].close));
        span.earliest = max(span.earliest, Seconds(work_.hours[node].open));
        span.lateness = excess(span.earliest, close);
        span.latest = max(span.earliest, close);
        return span;
    }
    /// Of the last visit of a trip.
    TimeSpan closing_of(const VehicleRules& rules, int node) const;
    /// The times from the trip's start to leaving its last task.
    TimeSpan before_closing(const Trip& trip) const;
    /// The times from reaching its second visit to the trip's end.
    TimeSpan after_opening(const Trip& trip) const;

    /// Puts nodes of tasks before the visit at `position`.
    void insert(Trip& trip, int position, std::span<const int> nodes) const;
    /// Takes out the tasks from `first` up to `end`.
    void erase(Trip& trip, int first, int end) const;
    /// Gives the trip these nodes, from its first visit to its last.
    void assign(Trip& trip, std::span<const int> nodes) const;
    /// Serves the same task, or opens or closes the trip, by another node. Sum up afterwards.
    void replace(Trip& trip, int position, int node) const;
    void set_break(Trip& trip, int after, bool is_prompt = false) const;
    /// Notes that something has changed at the visits from `first` to `last`.
    static void touch(Trip& trip, int first, int last);

    /// Renews the sums from the visits.
    void sum_up(Trip& trip) const;
    /// Renews the overload, the cost of the load and the times. The latter are quickest to find
    /// from a visit near the last edit.
    void finish(Trip& trip, int near = 1) const;

private:
    const Legs& legs_of(const Trip& trip) const { return *work_.rules[trip.type].legs; }
    Seconds break_length(const Trip& trip) const;
    void extend_heads(const Trip& trip, int position) const;
    void extend_tails(const Trip& trip, int position) const;
    void link(Trip& trip, int position) const;
    void count_leg(Trip& trip, int position, double sign) const;
    void count_task(Trip& trip, const Visit& visit, double sign) const;
    void price_load(Trip& trip) const;
    void find_peaks(Trip& trip) const;
    void find_ready(Trip& trip) const;

    const Workspace& work_;
    const Windows& windows_;
};

}  // namespace rahyab::kernel

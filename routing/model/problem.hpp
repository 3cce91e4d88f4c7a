// A fleet's work for one day: tasks with modes, sites, vehicle types and what a plan should cost.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "routing/model/roads.hpp"
#include "routing/packing/floor.hpp"

namespace rahyab::model {

/// Amounts in the order of Problem::dimensions.
using Load = std::vector<double>;

/// When service may start.
struct Window {
    double open = 0;
    double close = never;
};

/// A window that may be shut for some spells, such as a shop at noon or a site overnight.
struct Hours : Window {
    Hours() = default;
    Hours(double from, double to) : Window{from, to} {}
    Hours(Window whole) : Window(whole) {}

    std::vector<Window> shut;  ///< Ascending and apart.

    /// The first moment from `time` on that is neither too early nor shut. It may be too late.
    double first_start(double time) const;
    /// The spells in which it is open, ascending; one at least.
    std::vector<Window> windows() const;
};

/// Open in any of `windows`, which may overlap and come in any order. There is one at least.
Hours open_in(std::vector<Window> windows);

/// One way to do something: come in at `entry` and leave from `exit`. They differ only for a
/// street, which is then worked along with Roads::serve.
struct Mode {
    Place entry = 0;
    Place exit = 0;
};

/// What it adds to a plan's penalty when a vehicle of none of these types serves a task.
struct Affinity {
    std::vector<int> vehicle_types;
    double penalty = 0;
};

/// The rules of passengers, who ride to a site (collection) or from it (delivery).
struct Ride {
    int site = 0;
    Window at_site;  ///< When the vehicle reaches it, or leaves it.
    double longest_seconds = never;
};

/// A bin, a delivery, a pass along a street or a bus stop.
struct Task {
    std::string id;
    Point point;
    std::vector<Mode> modes;  ///< At least one.
    Load demand;
    double service_seconds = 0;  ///< Standing time, on top of any driving along a street.
    Hours window;
    std::vector<int> vehicle_types;  ///< Those that may serve it; empty for all.

    /// What leaving it out costs; `never` for work that must be done if it can be.
    double skip_cost = never;
    /// When not all required work fits, a higher priority is served before any amount of lower.
    int priority = 0;

    /// A repeat visit starts at least `least_gap_seconds` after the start of the task `follows`.
    /// A task is followed by one other at most, which comes later in Problem::tasks.
    int follows = -1;
    double least_gap_seconds = 0;

    std::vector<packing::Item> items;  ///< What it puts on the floor.

    Load pickup;       ///< Taken on board at a delivery; empty for nothing.
    double ready = 0;  ///< Its trip sets off no earlier.
    /// Spent on arriving, before the window, unless the task before it has the same `spot`.
    double setup_seconds = 0;
    int spot = -1;  ///< -1 for one of its own.

    /// How much it counts among the required tasks of its priority, when not all of them fit.
    std::int64_t worth = 1;
    std::vector<Affinity> affinities;
    /// Tasks with a turn are served in rising order. Each allows one vehicle only. -1 for none.
    int turn = -1;
    /// The search spends most of its steps around such tasks, if there are any.
    bool is_in_focus = false;
    std::optional<Ride> ride;  ///< The default search does not look at it.
};

/// A depot or a disposal site.
struct Site {
    std::string id;
    Point point;
    /// One for each direction. A vehicle may arrive by one and leave by another, except after its
    /// last trip: that trip's line runs on to the end of the day and must not double back.
    std::vector<Place> places;
    bool is_depot = true;
    /// Opening hours and the time taken, when a vehicle unloads or reloads here.
    Hours window;
    double service_seconds = 0;
    std::vector<int> refused;  ///< The dimensions that cannot be unloaded here.
};

/// A day needs none if it is over by `window.close` and no longer than `after_seconds`.
struct DriverBreak {
    Window window;
    double seconds = 0;
    /// It starts within this time of leaving, or else as its window opens.
    double after_seconds = never;
    bool may_interrupt_drive = true;  ///< Otherwise it follows the start or a visit.
};

/// The last `seconds` of the shift and of the longest day cost more.
struct Overtime {
    double seconds = 0;
    double surcharge = 0;  ///< For each second.
};

/// In place of a start or an end site: that of the first or the last task's ride.
constexpr int own_site = -2;

struct VehicleType {
    std::string id;
    int count = 1;
    Load capacity;
    Window shift;
    double longest_day_seconds = never;  ///< From leaving to being back.
    std::optional<DriverBreak> driver_break;
    /// Whether the vehicle may leave after its shift opens, to save waiting or to miss traffic.
    bool may_leave_late = true;

    int start_site = 0;
    int end_site = 0;  ///< -1 for a day that ends with its last visit.
    /// Where it unloads (collection) or reloads (delivery) between trips. A collecting vehicle
    /// also calls at one after its last trip. With none it makes one trip and no such call.
    std::vector<int> transfer_sites;
    int most_trips = 1'000'000;

    double fixed_cost = 0;
    /// Paid for every second from leaving to being back. Roads charges it while the vehicle
    /// moves; the evaluator charges the rest.
    double cost_per_second = 0;

    std::optional<packing::Floor> floor;

    double most_metres = never;  ///< In a day.
    int most_tasks = std::numeric_limits<int>::max();
    Load most_load;  ///< Of all its tasks' demands and pickups; empty for no limit.
    Overtime overtime;

    /// Of a day of this length that ends at `back`.
    double overtime_worked(double back, double length) const {
        const double beyond = std::max(back - shift.close, length - longest_day_seconds);
        return overtime.seconds > 0 ? std::max(0.0, beyond + overtime.seconds) : 0;
    }
};

enum class Flow { collection, delivery };

/// Terms that steer the search and are reported apart from the cost.
struct Preferences {
    double balance = 0;      ///< Times the sum over vehicles of their working hours squared.
    double compactness = 0;  ///< Times the sum over vehicles of tasks x their RMS radius in km.
    bool use_every_vehicle = false;
    /// For each second that a working vehicle stands. Where time is free, it keeps a vehicle from
    /// waiting hours to save a few metres.
    double standing = 0;
    /// The share of the objective that may be spent on fewer vehicles, then on less waiting, then
    /// on more even days.
    double tie_allowance = 0;
};

struct Problem {
    std::vector<std::string> dimensions;
    /// The dimension whose share of capacity is the load that burns fuel.
    int weight_dimension = 0;
    Flow flow = Flow::collection;
    bool unload_in_order = false;  ///< Each task's items reach the door without moving others.
    Preferences preferences;

    std::vector<Task> tasks;
    std::vector<Site> sites;
    std::vector<VehicleType> vehicle_types;
    std::shared_ptr<const Roads> roads;
};

bool may_serve(const Task& task, int vehicle_type);

/// What the task's affinities add if this type serves it.
double stranger_penalty(const Task& task, int vehicle_type);

/// `before` is the task served just before, or null.
double setup_seconds(const Task* before, const Task& task);

/// Whether all of a load may be unloaded there.
bool takes(const Site& site, const Load& load);

/// Whether the task alone is within the type's capacity and daily load, and one of the type's
/// disposal sites takes it.
bool can_carry(const Problem& problem, const VehicleType& type, const Task& task);

/// Problem::weight_dimension, or else the first that the type carries at all.
int weight_dimension(const Problem& problem, const VehicleType& type);

/// The task itself, unless it is a repeat visit.
int first_visit(const Problem& problem, int task);

/// By task, its next repeat visit or -1.
std::vector<int> next_visits(const Problem& problem);

/// The problem without its tasks.
Problem without_tasks(const Problem& problem);

/// Whether the type's last trip ends with a call at a transfer site.
bool unloads_after_last_trip(const Problem& problem, const VehicleType& type);

}  // namespace rahyab::model

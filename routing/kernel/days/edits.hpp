// Edits that change which trips a day has.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "routing/kernel/days/solution.hpp"

namespace rahyab::kernel {

/// Gives a day without trips exactly these nodes, from its start to its end. Their tasks are
/// absent.
void set_day(Solution& solution, int day, std::span<const int> nodes);
/// Makes the day's tasks absent and frees its vehicle.
void clear_day(Solution& solution, int day);

/// Starts again from a draft, with every day settled.
void load(Solution& solution, const Draft& draft);

/// Gives a trip these task nodes. Its former tasks must go to other trips. Tidy the day afterwards.
void set_tasks(Solution& solution, int trip, std::span<const int> nodes);

/// The visits of a trip from `first` up to `end` give way to these nodes of tasks.
struct Splice {
    int trip;
    int first;
    int end;
    std::span<const int> nodes;
};

/// The splice without the visits at its ends that stay as they are; nothing if all do.
std::optional<Splice> what_differs(const Solution& solution, Splice splice);

/// Makes them all at once, so that tasks may pass from one to another. They must not overlap, and
/// are left in another order.
void splice(Solution& solution, std::span<Splice> splices);

/// Adds a trip for an absent task, before the trip that is number `turn` in the day.
void add_trip(Solution& solution, int day, int turn, int node, int transfer);

/// Makes a proper day of the trips that are listed in it: drops the empty ones, joins the others by
/// calls that the vehicle may make, and prices it.
void tidy(Solution& solution, int day);

/// The trips of a day, not counting the drive home.
int working_trips(const Solution& solution, int day);

/// A whole day for these task and transfer nodes. It adds the start and the end, drops the
/// transfers that have no trip or that the type may not make, and adds a last one if due.
std::vector<int> as_day(const Workspace& work, int type, std::span<const int> nodes);

/// Adds a transfer before each task that would overload its trip.
std::vector<int> with_transfers(const Workspace& work, int type, std::span<const int> nodes);

}  // namespace rahyab::kernel

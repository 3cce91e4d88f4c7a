// What the model needs to know about travel, whether on a city's streets or in a benchmark's plane.
#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

namespace rahyab::model {

/// A position that a vehicle can be in. On streets: a segment, a direction and an offset.
using Place = int;

/// The end of a route that may stop wherever its last task is. Getting there costs nothing.
/// It is never passed to Roads.
constexpr Place anywhere = -1;

constexpr double never = std::numeric_limits<double>::infinity();

/// Metres east and north on any local plane; used only to tell what lies near what.
struct Point {
    double x = 0;
    double y = 0;
};

double straight_distance(Point one, Point other);

/// One stretch of driving, measured exactly.
struct Drive {
    double metres = 0;
    double seconds = 0;  ///< `never` when there is no legal way.
    double litres = 0;
    double co2_kg = 0;
    /// What the stretch adds to the plan's cost: kilometres, hours, litres and CO2 at the vehicle
    /// type's prices.
    double cost = 0;
    /// Steers the search without being money, such as the price of a U-turn.
    double penalty = 0;
    int u_turns = 0;
};

/// A stop in mid-drive, or at the drive's end if that comes first.
struct Halt {
    double time = 0;
    double seconds = 0;
};

struct HaltedDrive {
    Drive before;
    Drive after;
};

/// Estimates for one period, with a row for each origin and a column for each destination.
/// A pair with no legal way has infinite `cost` and `seconds`.
struct LegTable {
    std::vector<float> cost;       ///< Drive::cost plus Drive::penalty, when empty.
    std::vector<float> full_cost;  ///< What a full load adds to that; left empty if load is free.
    std::vector<float> seconds;
};

/// All functions may be called from several threads at once. Times are seconds from the midnight
/// that starts the plan's day, and may pass 86,400.
class Roads {
public:
    virtual ~Roads() = default;

    /// Vehicle types with the same number share their tables. Numbers start at 0.
    virtual int table_group(int vehicle_type) const = 0;

    /// When each period of steady traffic starts, ascending. The first reaches back and the last
    /// forward without end. One entry means that the hour does not matter.
    virtual std::vector<double> period_starts() const { return {0}; }

    /// The search's estimates. With one period they equal what drive() returns.
    virtual LegTable table(int vehicle_type, int period, std::span<const Place> from,
                           std::span<const Place> to, int threads) const = 0;

    /// The lengths of the same drives. It is asked only where a day's distance is limited.
    virtual std::vector<float> metres(int vehicle_type, int period, std::span<const Place> from,
                                      std::span<const Place> to, int threads) const;

    /// Drives from one place to another. `load_share` runs from 0 (empty) to 1 (full).
    virtual Drive drive(int vehicle_type, Place from, Place to, double depart,
                        double load_share) const = 0;

    /// The same, for a drive that has a way. By default it is shared out in step with its time.
    virtual HaltedDrive drive_with_halt(int vehicle_type, Place from, Place to, double depart,
                                        double load_share, Halt halt) const;

    /// Works along a street from `entry` to `exit`, at the speed of service.
    virtual Drive serve(int vehicle_type, Place entry, Place exit, double start,
                        double load_share) const = 0;
};

}  // namespace rahyab::model

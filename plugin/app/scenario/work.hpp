// The one record of a piece of work, from the row of a table to the layers of the plan.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "geodata/base/geometry.hpp"
#include "plugin/app/scenario/calendar.hpp"
#include "plugin/app/scenario/openings.hpp"
#include "routing/model/replay.hpp"

namespace rahyab::scenario {

/// Anything that the user put on the map: work, a site, a home.
struct Label {
    std::string id;
    std::string name;
    LonLat at;  ///< Where the user put it, not where it snapped; the middle of a street.
    double snap_metres = 0;
    std::int64_t way_id = 0;  ///< The OSM way that it is served from.
    std::string row = {};     ///< Such as "bins.csv, row 7", for what comes from a table.
    bool has_position = true;
};

enum class WorkKind { stop, street };
enum class StopSide { either, kerb, left, right };

/// One vehicle of a kind, counted from 0.
struct VehicleNumber {
    int kind = 0;
    int number = 0;

    auto operator<=>(const VehicleNumber&) const = default;
};

/// A section sets them for all of its work, and a row's cells replace them.
struct WorkRules {
    Openings openings;
    /// Empty for all. Those beyond Scenario::vehicles are its idle kinds.
    std::vector<int> vehicle_types;
    std::vector<VehicleNumber> only;  ///< Of the kinds among them, these vehicles alone.
    int priority = 0;
    Weekdays days = every_day;
    int per_week = 0;  ///< Visits on days that are chosen among `days`; 0 for all of those.
    double skip_cost = model::never;

    double service_seconds = 0;
    double setup_seconds = 0;
    std::optional<double> ready;  ///< By the clock.
    int visits = 1;
    std::optional<double> gap_seconds;  ///< The least time since the visit before.
    StopSide side = StopSide::either;
    bool split = true;

    bool each_side = false;  ///< Of a street.
};

struct Reason {
    std::string code;  ///< For programs, such as "too_far" or "fleet_full".
    std::string text;  ///< In plain words, with figures.
};

/// It is copied for each visit of a repeated or split stop and for each pass along a street. The
/// copies share the id, and hold their own part of the demand and the skip cost.
struct Work {
    Label label;
    WorkKind kind = WorkKind::stop;
    Line line;  ///< Of a street.
    model::FuzzyLoad demand;
    model::Load pickup;  ///< Empty for nothing.
    WorkRules rules;
    std::vector<std::optional<Opening>> later_windows;  ///< From the second visit on.
    std::vector<packing::Item> items;
    std::vector<std::string> item_names;

    std::string note;                       ///< For the driver.
    std::optional<std::int64_t> named_way;  ///< The user's word on a stop's street.
    /// The headings and cells that go to the `visits` layer as they are.
    std::vector<std::pair<std::string, std::string>> carried;
    /// By vehicle type, what keeps it from a stop's own street; empty where nothing does.
    std::vector<std::string> barred;

    int visit = 1;  ///< From 1 to `visits`, among the copies.
    int visits = 1;
    Reason reason;  ///< Why it is unserved, if it is.

    const char* kind_name() const { return kind == WorkKind::street ? "street" : "stop"; }
    /// Then --strict does not count it as missed.
    bool is_optional() const { return rules.skip_cost < model::never; }
};

}  // namespace rahyab::scenario

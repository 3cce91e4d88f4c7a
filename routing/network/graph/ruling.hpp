// What the map's and the user's rules come to for one vehicle over a stretch of time. Whatever is
// unknown or changes within that time is taken at its strictest.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "routing/network/graph/vehicle.hpp"

namespace rahyab::network {

/// By default any hour of any day.
struct Occasion {
    /// Of the day that starts at time 0, from Saturday. A day that is named is no holiday.
    std::optional<int> weekday;
    double from = 0;  ///< Seconds; they may run on into the next days.
    double to = day_seconds;
};

struct Ruling {
    Access access = Access::open;
    float limit_kmh = no_limit;  ///< As signed.
    double free_kmh = 0;         ///< In light traffic, or as the user has set it.

    bool operator==(const Ruling&) const = default;
};

/// Takes in one-way rules, size limits and the user's overrides.
Ruling ruling_on(const Network& network, Directed street, const Vehicle& vehicle,
                 const Occasion& occasion = {});
Access access_to(const Network& network, Directed street, const Vehicle& vehicle,
                 const Occasion& occasion = {});
Access access_through(const Network& network, int junction, const Vehicle& vehicle,
                      const Occasion& occasion = {});
bool binds(const Restriction& restriction, const Vehicle& vehicle, const Occasion& occasion = {});

/// Why a vehicle may not pass.
struct Bar {
    Subject subject = Subject::access;
    float limit = no_limit;
    std::string source;  ///< Empty for a plain rule.
    bool has_hours = false;
};

/// Nothing unless it is closed. A wrong way is named only if nothing else closes it.
std::optional<Bar> bar_on(const Network& network, Directed street, const Vehicle& vehicle,
                          const Occasion& occasion = {});
std::optional<Bar> bar_at(const Network& network, int junction, const Vehicle& vehicle,
                          const Occasion& occasion = {});

bool has_hours(const Rules& rules);

/// The times strictly within the occasion at which some rule may start or stop holding, ascending.
std::vector<double> rule_changes(const Network& network, const Occasion& occasion);

}  // namespace rahyab::network

// Speeds and closures by zone, road class and time of day.
#pragma once

#include <optional>
#include <vector>

#include "routing/network/store/network.hpp"

namespace rahyab::network {

/// Where rules overlap, each value comes from the last one that gives it.
struct TrafficRule {
    std::optional<int> zone;  ///< Into Network::zones, or `no_zone`; nothing for everywhere.
    std::optional<RoadClass> road_class;
    Profiles profiles = motor_profiles;
    /// Seconds from midnight, every day. With `to` at or before `from` it runs past midnight.
    double from = 0;
    double to = day_seconds;

    std::optional<double> kmh;      ///< In place of the street's own speed, up to its limit.
    std::optional<double> factor;   ///< Times the speed.
    std::optional<double> max_kmh;  ///< A cap on the speed.
    std::optional<double> min_kmh;  ///< The least that a driver who saves fuel may choose.
    std::optional<bool> closed;
};

using Traffic = std::vector<TrafficRule>;

/// What the rules come to for one profile on one kind of street at one time.
struct Conditions {
    double kmh = 0;  ///< 0 for the street's own.
    double factor = 1;
    double max_kmh = no_limit;
    double min_kmh = 20;
    bool closed = false;

    bool operator==(const Conditions&) const = default;
};

/// One profile's day, cut into periods of steady traffic. Periods that are alike share a regime.
class TrafficClock {
public:
    TrafficClock(const Traffic& traffic, int zone_count, Profile profile);

    struct Period {
        int regime = 0;
        double end = 0;  ///< Infinite if traffic never changes.
    };

    /// `time` is in seconds from any midnight.
    Period period_at(double time) const;
    int regime_count() const { return static_cast<int>(regimes_.size()); }

    const Conditions& conditions(int regime, int zone, RoadClass road_class) const {
        return regimes_[regime][cell(zone, road_class)];
    }
    bool closes_anything() const { return closes_anything_; }
    bool ever_closes(int zone, RoadClass road_class) const {
        return ever_closes_[cell(zone, road_class)];
    }

private:
    static std::size_t cell(int zone, RoadClass road_class) {
        return (zone - no_zone) * road_class_names.size() + static_cast<std::size_t>(road_class);
    }

    std::vector<double> starts_;  ///< The first is midnight.
    std::vector<int> regime_from_start_;
    std::vector<std::vector<Conditions>> regimes_;
    std::vector<bool> ever_closes_;
    bool closes_anything_ = false;
};

}  // namespace rahyab::network

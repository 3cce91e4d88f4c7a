#include "routing/network/traffic/traffic.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace rahyab::network {
namespace {

double time_of_day(double time) {
    return time - std::floor(time / day_seconds) * day_seconds;
}

bool is_in_force(const TrafficRule& rule, double time) {
    const double from = time_of_day(rule.from);
    const double to = time_of_day(rule.to);
    return from < to ? from <= time && time < to : from <= time || time < to;
}

void apply(const TrafficRule& rule, Conditions& conditions) {
    conditions.kmh = rule.kmh.value_or(conditions.kmh);
    conditions.factor = rule.factor.value_or(conditions.factor);
    conditions.max_kmh = rule.max_kmh.value_or(conditions.max_kmh);
    conditions.min_kmh = rule.min_kmh.value_or(conditions.min_kmh);
    conditions.closed = rule.closed.value_or(conditions.closed);
}

/// Zone by zone, from `no_zone` on, and within a zone class by class.
std::vector<Conditions> conditions_at(const Traffic& traffic, int zone_count, double time) {
    constexpr int classes = road_class_names.size();
    std::vector<Conditions> cells((zone_count + 1) * road_class_names.size());
    for (const TrafficRule& rule : traffic) {
        if (!is_in_force(rule, time)) continue;
        for (int zone = rule.zone.value_or(no_zone); zone <= rule.zone.value_or(zone_count - 1);
             ++zone) {
            for (int kind = 0; kind < classes; ++kind) {
                if (rule.road_class && static_cast<int>(*rule.road_class) != kind) continue;
                apply(rule, cells.at((zone - no_zone) * classes + kind));
            }
        }
    }
    return cells;
}

}  // namespace

TrafficClock::TrafficClock(const Traffic& traffic, int zone_count, Profile profile) {
    Traffic own = traffic;
    std::erase_if(own,
                  [&](const TrafficRule& rule) { return (rule.profiles & bit(profile)) == 0; });
    std::set<double> changes{0};
    for (const TrafficRule& rule : own) {
        changes.insert({time_of_day(rule.from), time_of_day(rule.to)});
    }
    for (const double start : changes) {
        const std::vector<Conditions> cells = conditions_at(own, zone_count, start);
        const auto regime = static_cast<int>(std::ranges::find(regimes_, cells) - regimes_.begin());
        if (regime == regime_count()) regimes_.push_back(cells);
        if (!starts_.empty() && regime_from_start_.back() == regime) continue;
        starts_.push_back(start);
        regime_from_start_.push_back(regime);
    }
    ever_closes_.resize(regimes_.front().size());
    for (const std::vector<Conditions>& cells : regimes_) {
        for (std::size_t index = 0; index < cells.size(); ++index) {
            if (cells[index].closed) ever_closes_[index] = closes_anything_ = true;
        }
    }
}

TrafficClock::Period TrafficClock::period_at(double time) const {
    if (regimes_.size() == 1 || !std::isfinite(time)) {
        return {0, std::numeric_limits<double>::infinity()};
    }
    const double midnight = std::floor(time / day_seconds) * day_seconds;
    // Comparing whole times keeps the end after `time`, however the sum rounds.
    const auto next = std::upper_bound(starts_.begin() + 1, starts_.end(), time,
                                       [&](double now, double at) { return now < midnight + at; });
    return {regime_from_start_[next - starts_.begin() - 1],
            midnight + (next == starts_.end() ? day_seconds : *next)};
}

}  // namespace rahyab::network

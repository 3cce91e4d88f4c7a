#include "routing/network/graph/phases.hpp"

#include <limits>

namespace rahyab::network {

Schedule by_the_clock(const Network& network, const Occasion& occasion) {
    return {occasion, rule_changes(network, occasion)};
}

template <typename Value, typename Find>
void Phases::add(Column<Value>& column, bool is_timed, Find find) const {
    if (!is_timed) return column.add(find(occasion()));
    std::vector<Value> row;
    Occasion part = occasion();
    for (const double border : schedule_.borders) {
        row.push_back(find({part.weekday, part.from, border}));
        part.from = border;
    }
    row.push_back(find(part));
    column.add(std::move(row));
}

Phases::Phases(const Network& network, const Vehicle& vehicle, Schedule schedule)
    : schedule_(std::move(schedule)) {
    for (Directed street = 0; street < 2 * std::ssize(network.segments); ++street) {
        const bool is_timed =
            has_hours(network.way(street).rules) || has_hours(network.segment(street).overrides);
        add(streets_, is_timed, [&](const Occasion& part) {
            const Ruling ruling = ruling_on(network, street, vehicle, part);
            // The speed on a closed street must not tell two phases apart.
            return ruling.access == Access::closed ? Ruling{Access::closed} : ruling;
        });
    }
    for (int junction = 0; junction < std::ssize(network.junctions); ++junction) {
        const int barrier = network.junctions[junction].barrier;
        add(gates_, barrier >= 0 && has_hours(network.barriers[barrier].rules),
            [&](const Occasion& part) { return access_through(network, junction, vehicle, part); });
    }
    for (const Restriction& restriction : network.restrictions) {
        add(restrictions_, has_hours(restriction.rules), [&](const Occasion& part) {
            return network::binds(restriction, vehicle, part) ? Access::closed : Access::open;
        });
    }
    find_periods();
}

void Phases::find_periods() {
    const std::vector<double>& borders = schedule_.borders;
    for (Phase part = 0; part <= std::ssize(borders); ++part) {
        const auto alike = std::ranges::find_if(distinct_, [&](Phase other) {
            return streets_.is_alike(part, other) && gates_.is_alike(part, other) &&
                   restrictions_.is_alike(part, other);
        });
        const Phase phase = alike == distinct_.end() ? part : *alike;
        if (phase == part) distinct_.push_back(phase);
        if (periods_.empty() || periods_.back().phase != phase) periods_.push_back({phase});
        periods_.back().end =
            part < std::ssize(borders) ? borders[part] : std::numeric_limits<double>::infinity();
    }
}

Phases::Period Phases::period_at(double time) const {
    return *std::ranges::upper_bound(periods_.begin(), periods_.end() - 1, time, {}, &Period::end);
}

}  // namespace rahyab::network

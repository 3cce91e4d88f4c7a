// Finds the street segments that a row of overrides means, by its shape or its way.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "geodata/base/geometry.hpp"
#include "routing/network/matching/snap.hpp"

namespace rahyab::importer {

/// Each segment comes in the direction of the line along it, or else in that of its way.
class StreetFinder {
public:
    static constexpr double reach_m = 20;

    /// The network must outlive it.
    explicit StreetFinder(const network::Network& network);

    std::vector<network::Directed> of_way(double id) const;

    /// A point or a line finds only streets that some of the profiles may use.
    std::vector<network::Directed> under(const Geometry& geometry,
                                         network::Profiles profiles) const;

private:
    std::optional<network::Directed> nearest(LonLat point, network::Profiles profiles,
                                             std::optional<double> bearing = {}) const;
    void add_along(const Line& line, network::Profiles profiles,
                   std::vector<network::Directed>& streets) const;

    const network::Network& network_;
    network::SegmentIndex index_;
    std::map<std::int64_t, std::vector<network::Directed>> by_way_;
};

}  // namespace rahyab::importer

// Picks believable places on any street network: a built-up district, homes, yards.
#pragma once

#include <memory>
#include <vector>

#include "routing/base/random.hpp"
#include "routing/network/store/network.hpp"

namespace rahyab::examples {

/// Metres east and north of the district's middle.
struct Offset {
    double east = 0;
    double north = 0;
};

/// Only ordinary streets count, on which trucks and buses may stop, arrive and leave.
class District {
public:
    /// The district lies around `preferred` if there are streets; otherwise where they are densest.
    District(std::shared_ptr<const network::Network> network, LonLat preferred, double radius);

    /// The radius asked for, or less where the streets end sooner.
    double radius() const { return radius_; }

    LonLat at(Offset offset) const;

    /// A point on the street nearest to `offset`, which may lie outside the district.
    LonLat street_near(Offset offset) const;

    /// A point a few metres beside one of the district's streets; every metre is equally likely.
    LonLat kerbside(Random& random) const;

private:
    struct Street {
        int segment = 0;
        LonLat middle;
        double metres = 0;
    };

    void find_streets();
    LonLat densest_place() const;
    const Street& nearest(LonLat point) const;

    std::shared_ptr<const network::Network> network_;
    std::vector<Street> streets_;
    LonLat middle_;
    double radius_ = 0;
    std::vector<int> segments_;          ///< Into Network::segments.
    std::vector<double> metres_so_far_;  ///< Their lengths, summed.
};

}  // namespace rahyab::examples

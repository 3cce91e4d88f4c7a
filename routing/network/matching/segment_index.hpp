// Which segments lie near a point.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "routing/network/store/network.hpp"

namespace rahyab::network {

/// The point of a segment that is nearest to some other point.
struct Projection {
    int segment = 0;
    double offset = 0;  ///< In the way's direction.
    LonLat at;
    double metres_away = 0;
    double bearing = 0;    ///< Of the way there.
    bool on_left = false;  ///< Where the other point lies, looking along the way.
};

Projection project(const Network& network, int segment, LonLat point);

class SegmentIndex {
public:
    explicit SegmentIndex(std::shared_ptr<const Network> network);
    ~SegmentIndex();

    /// Every segment within `metres`, or those that `accept` takes, the nearest first.
    std::vector<Projection> within(LonLat point, double metres,
                                   const std::function<bool(int)>& accept = {}) const;

    /// The nearest segment that `accept` takes, however far.
    std::optional<Projection> nearest(LonLat point, const std::function<bool(int)>& accept) const;

private:
    struct Tree;
    std::vector<int> candidates(LonLat point, double metres) const;

    std::shared_ptr<const Network> network_;
    std::unique_ptr<Tree> tree_;
};

}  // namespace rahyab::network

// Streets as a crew sees them: blocks from one side street to the next.
#pragma once

#include <vector>

#include "routing/travel/street_roads.hpp"

namespace rahyab::app {

/// Segments of one way in a row. The network also cuts at footpaths and zone borders, where no
/// vehicle has a choice; serving those bits one by one would only make the problem larger.
struct Block {
    int first_segment = 0;
    int segment_count = 0;
    int number = 1;  ///< Along its way.
    double metres = 0;
};

/// A part of a block, in metres from its start and in the direction of its way.
struct BlockPart {
    int block = 0;
    double from = 0;
    double to = 0;

    double metres() const { return to - from; }
};

class Blocks {
public:
    /// A block ends where its way does, at a barrier, and where any of the vehicles could turn off.
    Blocks(const network::Network& network, network::Graphs graphs);

    int size() const { return static_cast<int>(blocks_.size()); }
    const Block& operator[](int block) const { return blocks_[block]; }
    const network::Way& way(int block) const;
    int block_of(int segment) const { return block_of_[segment]; }
    double offset_of(const network::Projection& projection) const;

    /// Whether two blocks have an end in common.
    bool meet(int first, int second) const;

    /// The segments that a part touches, in driving order.
    travel::Pass pass(BlockPart part, bool backward) const;

    std::vector<network::LonLat> line(BlockPart part) const;
    network::LonLat middle(BlockPart part) const;

private:
    const network::Network& network_;
    std::vector<Block> blocks_;
    std::vector<int> block_of_;     ///< By segment.
    std::vector<double> start_of_;  ///< By segment: metres from the start of its block.
};

}  // namespace rahyab::app

// Streets as a crew sees them: blocks from one side street to the next.
#pragma once

#include <vector>

#include "routing/network/matching/snap.hpp"

namespace rahyab::network {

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

/// A part of a block in one direction.
struct Passage {
    std::vector<Directed> streets;  ///< Those that it touches, in driving order.
    double from = 0;                ///< Metres from the tail of the first.
    double to = 0;                  ///< Metres from the tail of the last.
};

class Blocks {
public:
    /// A block ends where its way does, at a barrier, and where any of the vehicles could turn off.
    Blocks(const Network& network, Graphs graphs);

    int size() const { return static_cast<int>(blocks_.size()); }
    const Block& operator[](int block) const { return blocks_[block]; }
    const Way& way(int block) const;
    int block_of(int segment) const { return block_of_[segment]; }
    double offset_of(const Projection& projection) const;

    /// Whether two blocks have an end in common.
    bool meet(int first, int second) const;

    Passage passage(BlockPart part, bool backward) const;

    Line line(BlockPart part) const;
    LonLat middle(BlockPart part) const;

private:
    const Network& network_;
    std::vector<Block> blocks_;
    std::vector<int> block_of_;     ///< By segment.
    std::vector<double> start_of_;  ///< By segment: metres from the start of its block.
};

}  // namespace rahyab::network

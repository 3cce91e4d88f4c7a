#include "routing/network/matching/blocks.hpp"

#include <algorithm>

#include "routing/network/store/shape.hpp"

namespace rahyab::network {
namespace {

bool is_open(Graphs graphs, int segment) {
    return std::ranges::any_of(graphs, [&](const Graph* graph) {
        return graph->is_open(directed(segment, false)) || graph->is_open(directed(segment, true));
    });
}

bool has_same_access(Graphs graphs, int first, int second) {
    return std::ranges::all_of(graphs, [&](const Graph* graph) {
        return graph->access(directed(first, false)) == graph->access(directed(second, false)) &&
               graph->access(directed(first, true)) == graph->access(directed(second, true));
    });
}

/// Whether `segment` goes on from the one before it with nothing in between.
bool continues(const Network& network, Graphs graphs, int segment) {
    if (segment == 0) return false;
    const Segment& before = network.segments[segment - 1];
    const Segment& here = network.segments[segment];
    if (before.way != here.way || before.to != here.from) return false;
    if (network.junctions[here.from].barrier >= 0) return false;
    const auto is_side_street = [&](Directed street) {
        const int other = segment_of(street);
        return other != segment && other != segment - 1 && is_open(graphs, other);
    };
    return has_same_access(graphs, segment - 1, segment) &&
           std::ranges::none_of(graphs.front()->leaving(here.from), is_side_street);
}

}  // namespace

Blocks::Blocks(const Network& network, Graphs graphs) : network_(network) {
    for (int segment = 0; segment < std::ssize(network.segments); ++segment) {
        if (!continues(network, graphs, segment)) {
            const bool same_way =
                segment > 0 && network.segments[segment - 1].way == network.segments[segment].way;
            blocks_.push_back({segment, 0, same_way ? blocks_.back().number + 1 : 1});
        }
        Block& block = blocks_.back();
        block_of_.push_back(size() - 1);
        start_of_.push_back(block.metres);
        block.metres += network.segments[segment].metres;
        ++block.segment_count;
    }
}

const Way& Blocks::way(int block) const {
    return network_.ways[network_.segments[blocks_[block].first_segment].way];
}

double Blocks::offset_of(const Projection& projection) const {
    return start_of_[projection.segment] + projection.offset;
}

bool Blocks::meet(int first, int second) const {
    const auto ends = [&](const Block& block) {
        return std::pair(network_.segments[block.first_segment].from,
                         network_.segments[block.first_segment + block.segment_count - 1].to);
    };
    const auto [start, end] = ends(blocks_[first]);
    const auto [other_start, other_end] = ends(blocks_[second]);
    return start == other_start || start == other_end || end == other_start || end == other_end;
}

Passage Blocks::passage(BlockPart part, bool backward) const {
    const Block& block = blocks_[part.block];
    int first = block.first_segment;
    int last = first + block.segment_count - 1;
    while (part.from > 0 && first < last && start_of_[first + 1] <= part.from) ++first;
    while (part.to < block.metres && last > first && start_of_[last] >= part.to) --last;

    Passage passage;
    for (int segment = first; segment <= last; ++segment) {
        passage.streets.push_back(directed(segment, backward));
    }
    if (backward) std::ranges::reverse(passage.streets);
    const auto from_tail = [&](int segment, double offset) {
        const double metres = network_.segments[segment].metres;
        const double along =
            offset >= block.metres ? metres : std::clamp(offset - start_of_[segment], 0.0, metres);
        return backward ? metres - along : along;
    };
    passage.from = backward ? from_tail(last, part.to) : from_tail(first, part.from);
    passage.to = backward ? from_tail(first, part.from) : from_tail(last, part.to);
    return passage;
}

Line Blocks::line(BlockPart part) const {
    Line points;
    for (const Directed street : passage(part, false).streets) {
        const double start = start_of_[segment_of(street)];
        const double metres = network_.segment(street).metres;
        for (const ShapePoint& point :
             shape(network_, street, std::clamp(part.from - start, 0.0, metres),
                   std::clamp(part.to - start, 0.0, metres))) {
            if (points.empty() || points.back() != point.at) points.push_back(point.at);
        }
    }
    return points;
}

LonLat Blocks::middle(BlockPart part) const {
    const double offset = (part.from + part.to) / 2;
    const Passage spot = passage({part.block, offset, offset}, false);
    return point_at(network_, spot.streets.front(), spot.from);
}

}  // namespace rahyab::network

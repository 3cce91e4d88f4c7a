#include "routing/network/store/cut.hpp"

#include <algorithm>
#include <cmath>

#include "routing/network/store/shape.hpp"

namespace rahyab::network {
namespace {

/// Appends the part of one of `whole`'s segments between two offsets to `cut`.
void add_part(const Network& whole, Directed street, double from, double to, Segment part,
              Network& cut) {
    const Segment& segment = whole.segment(street);
    const bool is_whole = from == 0 && to == segment.metres;
    part.first_height = static_cast<int>(cut.heights.size());
    if (segment.height_count > 0) {
        const double share = is_whole ? 1 : (to - from) / segment.metres;
        const int slopes =
            std::max(1, static_cast<int>(std::ceil(share * (segment.height_count - 1))));
        part.height_count = slopes + 1;
        for (int sample = 0; sample <= slopes; ++sample) {
            const double offset = from + (to - from) * sample / slopes;
            cut.heights.push_back(static_cast<float>(*height_at(whole, street, offset)));
        }
    }
    if (is_whole) {
        add_segment(cut, std::move(part), whole.vertices_of(segment));
        return;
    }
    std::vector<Coordinate> line;
    for (const ShapePoint& point : shape(whole, street, from, to)) {
        line.push_back(to_coordinate(point.at));
    }
    add_segment(cut, std::move(part), line);
}

/// The parts that a directed segment became, in its direction.
std::vector<Directed> parts_of(Directed street, const std::vector<int>& first_part) {
    std::vector<Directed> parts;
    const int segment = segment_of(street);
    for (int part = first_part[segment]; part < first_part[segment + 1]; ++part) {
        parts.push_back(directed(part, is_backward(street)));
    }
    if (is_backward(street)) std::ranges::reverse(parts);
    return parts;
}

void renumber(Restriction& restriction, const std::vector<int>& first_part) {
    std::vector<Directed> approach{parts_of(restriction.approach.front(), first_part).back()};
    for (const Directed via : std::span(restriction.approach).subspan(1)) {
        for (const Directed part : parts_of(via, first_part)) approach.push_back(part);
    }
    restriction.approach = approach;
    for (Directed& exit : restriction.exits) exit = parts_of(exit, first_part).front();
}

}  // namespace

void cut_into_zones(Network& network, const std::vector<std::vector<ZoneRun>>& runs) {
    Network cut;
    std::vector<int> first_part{0};
    for (int index = 0; index < std::ssize(network.segments); ++index) {
        const Segment& segment = network.segments[index];
        Segment part = segment;
        double from = 0;
        for (const ZoneRun& run : runs[index]) {
            const bool is_last = &run == &runs[index].back();
            part.zone = run.zone;
            part.to = is_last ? segment.to : static_cast<int>(network.junctions.size());
            if (!is_last) network.junctions.emplace_back();
            add_part(network, directed(index, false), from, is_last ? segment.metres : run.until,
                     part, cut);
            part.from = part.to;
            from = run.until;
        }
        first_part.push_back(static_cast<int>(cut.segments.size()));
    }
    network.segments = std::move(cut.segments);
    network.vertices = std::move(cut.vertices);
    network.heights = std::move(cut.heights);
    for (Restriction& restriction : network.restrictions) renumber(restriction, first_part);
}

}  // namespace rahyab::network

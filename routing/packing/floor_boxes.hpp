// The bounds and searches behind FloorPacker, which work on one flat list of boxes.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "routing/packing/floor.hpp"

namespace rahyab::packing {

/// Lists of boxes are sorted by turn, and equal boxes stand next to each other.
struct Box {
    int turn = 0;  ///< A box must not stand between the door and one with a lower turn.
    int width = 0;
    int length = 0;
    bool may_rotate = false;

    std::int64_t area() const { return std::int64_t{width} * length; }
    auto operator<=>(const Box&) const = default;
};

/// False only if no layout exists, in any order of unloading.
bool passes_bounds(Floor floor, std::span<const Box> boxes);

/// The published heuristic: two orders of the boxes, each with five rules for choosing a corner.
bool pack_by_corner_rules(Floor floor, std::span<const Box> boxes, std::vector<Placement>& layout);

enum class Packing { found, gave_up, exhausted };

/// A depth-first search that fills the floor from one wall and starts again now and then. Each
/// `round`, from 1, searches differently and twice as long as the one before. `exhausted` means
/// that its kind of layout does not exist, which all but proves that none does.
Packing pack_by_skyline(Floor floor, std::span<const Box> boxes, int round,
                        std::vector<Placement>& layout);

}  // namespace rahyab::packing

// A truck's floor and the rectangles that stand on it, in whole units such as centimetres.
#pragma once

namespace rahyab::packing {

struct Floor {
    int width = 0;
    int length = 0;  ///< The door is at the high end.

    bool operator==(const Floor&) const = default;
};

struct Item {
    int width = 0;
    int length = 0;
    bool may_rotate = false;
};

/// Where an item stands: its corner nearest to the floor's origin.
struct Placement {
    int x = 0;  ///< Across the floor.
    int y = 0;  ///< Along it.
    bool rotated = false;
};

}  // namespace rahyab::packing

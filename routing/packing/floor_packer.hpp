// Decides whether orders fit on a truck's floor, and where their items stand.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "routing/packing/floor.hpp"

namespace rahyab::packing {

/// One customer's items. Lists of orders are in unloading order, first out first.
using Order = std::span<const Item>;

/// Remembers what it has tried, so each thread needs its own. Its searches are seeded from the
/// items: layout() on any packer finds a layout for whatever fits() accepted with some effort.
class FloorPacker {
public:
    /// More effort than this counts as this much.
    static constexpr int most_effort = 12;

    FloorPacker(Floor floor, bool unload_in_order);
    FloorPacker(FloorPacker&&) noexcept;
    FloorPacker& operator=(FloorPacker&&) noexcept;
    ~FloorPacker();

    /// With `effort` 1 or more: whether a layout was found. Each further step doubles the work,
    /// and work done earlier is not repeated. With 0: whether the orders pass the bounds and have
    /// not failed so far.
    bool fits(std::span<const Order> orders, int effort);

    /// What is known so far, without any search.
    struct Knowledge {
        bool fits = false;
        int effort = 0;  ///< Spent in vain; `most_effort` where there is no hope.
    };
    Knowledge recall(std::span<const Order> orders) const;

    /// One placement for each item, order after order.
    std::optional<std::vector<Placement>> layout(std::span<const Order> orders);

private:
    class Memory;
    std::unique_ptr<Memory> memory_;
};

/// Whether every item is on the floor, none overlaps or is turned without leave, and, if asked,
/// none stands between the door and an item of an earlier order.
bool is_valid_layout(Floor floor, std::span<const Order> orders,
                     std::span<const Placement> placements, bool unload_in_order);

}  // namespace rahyab::packing

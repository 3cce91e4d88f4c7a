#include "routing/packing/floor_packer.hpp"

#include <algorithm>

#include "routing/base/random.hpp"
#include "routing/packing/floor_boxes.hpp"
#include "tests/support/catch.hpp"

using namespace rahyab;
using namespace rahyab::packing;

namespace {

using Load = std::vector<std::vector<Item>>;

std::vector<Order> orders_of(const Load& load) {
    return {load.begin(), load.end()};
}

Load random_load(Random& random, Floor floor, double fill, int largest_share) {
    Load load;
    const bool may_rotate = random.chance(0.3);
    for (double area = 0; area < fill * floor.width * floor.length;) {
        if (load.empty() || random.chance(0.6)) load.emplace_back();
        const Item item{random.between(1, floor.width * largest_share / 100),
                        random.between(1, floor.length * largest_share / 100), may_rotate};
        load.back().push_back(item);
        area += item.width * item.length;
    }
    return load;
}

/// Paints the floor cell by cell, so it shares no arithmetic with the packer.
class Grid {
public:
    Grid(Floor floor, bool in_order)
        : floor_(floor), in_order_(in_order), cells_(floor.width * floor.length, -1) {}

    /// Orders must come first out first.
    bool put(const Item& item, int order, Placement at) {
        if (at.rotated && !item.may_rotate) return false;
        const int right = at.x + (at.rotated ? item.length : item.width);
        const int top = at.y + (at.rotated ? item.width : item.length);
        if (at.x < 0 || at.y < 0 || right > floor_.width || top > floor_.length) return false;
        for (int x = at.x; x < right; ++x) {
            for (int y = 0; y < top; ++y) {
                int& cell = cells_[y * floor_.width + x];
                if (cell >= 0 && (y >= at.y || (in_order_ && cell < order))) return false;
                if (y >= at.y) cell = order;
            }
        }
        return true;
    }

    /// Tries every cell for every item.
    bool can_take(const Load& load, std::size_t order = 0, std::size_t item = 0) const {
        if (order == load.size()) return true;
        if (item == load[order].size()) return can_take(load, order + 1, 0);
        for (int cell = 0; cell < 2 * floor_.width * floor_.length; ++cell) {
            Grid next = *this;
            const Placement at{cell / 2 % floor_.width, cell / 2 / floor_.width, cell % 2 == 1};
            if (next.put(load[order][item], static_cast<int>(order), at) &&
                next.can_take(load, order, item + 1)) {
                return true;
            }
        }
        return false;
    }

private:
    Floor floor_;
    bool in_order_;
    std::vector<int> cells_;
};

bool paints(Floor floor, const Load& load, const std::vector<Placement>& layout, bool in_order) {
    Grid grid(floor, in_order);
    std::size_t next = 0;
    for (int order = 0; order < std::ssize(load); ++order) {
        for (const Item& item : load[order]) {
            if (!grid.put(item, order, layout.at(next++))) return false;
        }
    }
    return next == layout.size();
}

}  // namespace

TEST_CASE("Whatever one packer accepts, another lays out inside the floor without overlap") {
    const bool in_order = GENERATE(false, true);
    const Floor floor = GENERATE(Floor{20, 40}, Floor{90, 170});
    Random random(1);
    FloorPacker packer(floor, in_order);
    int accepted = 0;
    for (int trial = 0; trial < 300; ++trial) {
        Load load = random_load(random, floor, random.uniform(0.5, 0.85), 55);
        if (!packer.fits(orders_of(load), 4)) continue;
        ++accepted;
        if (trial % 2 == 0) std::reverse(load.begin(), load.end());
        REQUIRE(packer.fits(orders_of(load), 1));
        const auto layout = FloorPacker(floor, in_order).layout(orders_of(load));
        REQUIRE(layout);
        REQUIRE(paints(floor, load, *layout, in_order));

        // The validator must agree with painting on a disturbed layout too.
        std::vector<Placement> moved = *layout;
        Placement& one = moved[random.below(moved.size())];
        one = {one.x + random.between(-1, 1), one.y + random.between(-1, 1), random.chance(0.2)};
        REQUIRE(is_valid_layout(floor, orders_of(load), *layout, in_order));
        REQUIRE(is_valid_layout(floor, orders_of(load), moved, in_order) ==
                paints(floor, load, moved, in_order));
    }
    CHECK(accepted > 150);
}

TEST_CASE("On a small floor the packer agrees with trying every cell") {
    const bool in_order = GENERATE(false, true);
    const Floor floor{5, 6};
    Random random(2);
    int possible = 0;
    for (int trial = 0; trial < 200; ++trial) {
        const Load load = random_load(random, floor, 0.7, 85);
        std::size_t items = 0;
        for (const auto& order : load) items += order.size();
        if (items > 4) continue;
        const bool exists = Grid(floor, in_order).can_take(load);
        possible += exists ? 1 : 0;
        REQUIRE(FloorPacker(floor, in_order).fits(orders_of(load), 8) == exists);
    }
    CHECK(possible > 15);
}

TEST_CASE("The published corner rules give valid layouts, and the skyline finds more") {
    const Floor floor{20, 40};
    Random random(3);
    int by_rules = 0;
    int by_packer = 0;
    for (int trial = 0; trial < 200; ++trial) {
        Load load = random_load(random, floor, 0.72, 55);
        std::vector<Box> boxes;
        for (int turn = 0; turn < std::ssize(load); ++turn) {
            for (const Item& item : load[turn]) {
                boxes.push_back({turn, item.width, item.length, item.may_rotate});
            }
        }
        std::vector<Placement> layout;
        if (pack_by_corner_rules(floor, boxes, layout)) {
            ++by_rules;
            REQUIRE(paints(floor, load, layout, true));
        }
        by_packer += FloorPacker(floor, true).fits(orders_of(load), 5) ? 1 : 0;
    }
    CHECK(by_rules > 20);
    CHECK(by_packer > by_rules);
}

TEST_CASE("An item that fits only when turned needs leave to turn") {
    FloorPacker packer({10, 30}, false);
    CHECK_FALSE(packer.fits(orders_of({{{25, 8, false}}}), 0));
    CHECK(packer.layout(orders_of({{{25, 8, true}}})).value().at(0).rotated);
}

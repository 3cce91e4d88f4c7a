// Proofs that boxes cannot fit, by dual feasible functions (Fekete and Schepers): sizes are
// rescaled so that whatever fitted side by side still does, and then the areas are compared.
#include <algorithm>
#include <array>

#include "routing/packing/floor_boxes.hpp"

namespace rahyab::packing {
namespace {

constexpr int staircases = 3;
constexpr std::array<int, 4> sliver_percents{15, 25, 35, 45};
constexpr std::size_t scale_count = 1 + staircases + sliver_percents.size();
using Shares = std::array<float, scale_count>;

/// A size as a share of the room, under each rescaling.
Shares rescale(std::int64_t size, std::int64_t room) {
    Shares shares{};
    const float share = static_cast<float>(size) / static_cast<float>(room);
    std::size_t next = 0;
    shares[next++] = share;
    for (int steps = 1; steps <= staircases; ++steps) {
        const std::int64_t stretched = size * (steps + 1);
        int whole = 0;
        while ((whole + 1) * room <= stretched) ++whole;
        const bool on_a_step = whole * room == stretched;
        shares[next++] = on_a_step ? share : static_cast<float>(whole) / static_cast<float>(steps);
    }
    for (const int percent : sliver_percents) {
        const bool is_sliver = size * 100 < room * percent;
        const bool leaves_a_sliver = (room - size) * 100 < room * percent;
        shares[next++] = leaves_a_sliver ? 1 : is_sliver ? 0 : share;
    }
    return shares;
}

using Areas = std::array<float, scale_count * scale_count>;

Areas rescaled_areas(Floor floor, int width, int length) {
    Areas areas;
    if (width > floor.width || length > floor.length) {
        areas.fill(2);
        return areas;
    }
    const Shares across = rescale(width, floor.width);
    const Shares along = rescale(length, floor.length);
    for (std::size_t row = 0; row < scale_count; ++row) {
        for (std::size_t column = 0; column < scale_count; ++column) {
            areas[row * scale_count + column] = across[row] * along[column];
        }
    }
    return areas;
}

}  // namespace

bool passes_bounds(Floor floor, std::span<const Box> boxes) {
    Areas sums{};
    std::int64_t area = 0;
    for (const Box& box : boxes) {
        area += box.area();
        Areas least = rescaled_areas(floor, box.width, box.length);
        if (box.may_rotate) {
            const Areas turned = rescaled_areas(floor, box.length, box.width);
            for (std::size_t i = 0; i < least.size(); ++i) least[i] = std::min(least[i], turned[i]);
        }
        for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += least[i];
    }
    constexpr float whole_floor = 1.001F;  // With room for rounding.
    return area <= std::int64_t{floor.width} * floor.length &&
           *std::max_element(sums.begin(), sums.end()) <= whole_floor;
}

}  // namespace rahyab::packing

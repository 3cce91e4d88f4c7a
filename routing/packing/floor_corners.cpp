// The published packing heuristic: each box in turn takes the best free corner under one rule.
#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "routing/packing/floor_boxes.hpp"

namespace rahyab::packing {
namespace {

enum class Rule { bottom_left, left_bottom, most_touching, most_touching_boxes, least_leftover };

struct Rectangle {
    int left = 0;
    int bottom = 0;
    int right = 0;
    int top = 0;
    int turn = 0;
};

/// Negative when there is a gap between the two ranges.
int shared(int low, int high, int other_low, int other_high) {
    return std::min(high, other_high) - std::max(low, other_low);
}

class CornerPacker {
public:
    explicit CornerPacker(Floor floor) : floor_(floor) {}

    bool pack(std::span<const Box> boxes, std::span<const int> sequence, Rule rule,
              std::vector<Placement>& layout) {
        placed_.clear();
        corners_.assign(1, {0, 0});
        for (const int index : sequence) {
            const Box& box = boxes[index];
            const std::optional<Rectangle> spot = best_spot(box, rule);
            if (!spot) return false;
            layout[index] = {spot->left, spot->bottom, spot->right - spot->left != box.width};
            place(*spot);
        }
        return true;
    }

private:
    using Corner = std::pair<int, int>;
    using Score = std::pair<std::int64_t, std::int64_t>;  // Lower is better.

    std::optional<Rectangle> best_spot(const Box& box, Rule rule) const {
        std::optional<Rectangle> best;
        Score best_score;
        const auto consider = [&](const Rectangle& spot) {
            if (!is_free(spot)) return;
            const Score value = score(spot, rule);
            if (best && value >= best_score) return;
            best = spot;
            best_score = value;
        };
        for (const auto& [x, y] : corners_) {
            consider({x, y, x + box.width, y + box.length, box.turn});
            if (box.may_rotate) consider({x, y, x + box.length, y + box.width, box.turn});
        }
        return best;
    }

    bool is_free(const Rectangle& spot) const {
        if (spot.right > floor_.width || spot.top > floor_.length) return false;
        return std::none_of(placed_.begin(), placed_.end(), [&](const Rectangle& other) {
            if (shared(spot.left, spot.right, other.left, other.right) <= 0) return false;
            if (spot.bottom >= other.top) return spot.turn > other.turn;
            return other.bottom < spot.top || other.turn > spot.turn;
        });
    }

    Score score(const Rectangle& spot, Rule rule) const {
        switch (rule) {
            case Rule::bottom_left:
                return {spot.bottom, spot.left};
            case Rule::left_bottom:
                return {spot.left, spot.bottom};
            case Rule::most_touching:
                return {-touching_boxes(spot) - touching_walls(spot), spot.bottom};
            case Rule::most_touching_boxes:
                return {-touching_boxes(spot), spot.bottom};
            case Rule::least_leftover:
                break;
        }
        return {free_rectangle(spot), spot.bottom};
    }

    int touching_walls(const Rectangle& spot) const {
        const int sides = (spot.left == 0 ? 1 : 0) + (spot.right == floor_.width ? 1 : 0);
        const int ends = (spot.bottom == 0 ? 1 : 0) + (spot.top == floor_.length ? 1 : 0);
        return sides * (spot.top - spot.bottom) + ends * (spot.right - spot.left);
    }

    int touching_boxes(const Rectangle& spot) const {
        int length = 0;
        for (const Rectangle& other : placed_) {
            const int across = shared(spot.left, spot.right, other.left, other.right);
            const int along = shared(spot.bottom, spot.top, other.bottom, other.top);
            if (std::min(across, along) == 0) length += std::max(across, along);
        }
        return length;
    }

    /// The area from the spot's corner to the nearest obstacle across and along.
    std::int64_t free_rectangle(const Rectangle& spot) const {
        int right = floor_.width;
        int top = floor_.length;
        for (const Rectangle& other : placed_) {
            const bool beside = shared(spot.bottom, spot.top, other.bottom, other.top) > 0;
            const bool in_line = shared(spot.left, spot.right, other.left, other.right) > 0;
            if (beside && other.left >= spot.right) right = std::min(right, other.left);
            if (in_line && other.bottom >= spot.top) top = std::min(top, other.bottom);
        }
        return std::int64_t{right - spot.left} * (top - spot.bottom);
    }

    /// A box offers two of its own corners, and those two slid towards the walls.
    void place(const Rectangle& spot) {
        int slid_left = 0;
        int slid_down = 0;
        for (const Rectangle& other : placed_) {
            if (other.right <= spot.left && other.bottom <= spot.top && spot.top < other.top) {
                slid_left = std::max(slid_left, other.right);
            }
            if (other.top <= spot.bottom && other.left <= spot.right && spot.right < other.right) {
                slid_down = std::max(slid_down, other.top);
            }
        }
        placed_.push_back(spot);
        std::erase(corners_, Corner{spot.left, spot.bottom});
        corners_.emplace_back(spot.left, spot.top);
        corners_.emplace_back(spot.right, spot.bottom);
        if (slid_left != spot.left) corners_.emplace_back(slid_left, spot.top);
        if (slid_down != spot.bottom) corners_.emplace_back(spot.right, slid_down);
    }

    Floor floor_;
    std::vector<Rectangle> placed_;
    std::vector<Corner> corners_;
};

}  // namespace

bool pack_by_corner_rules(Floor floor, std::span<const Box> boxes, std::vector<Placement>& layout) {
    layout.resize(boxes.size());
    std::vector<int> by_area(boxes.size());
    std::iota(by_area.begin(), by_area.end(), 0);
    std::stable_sort(by_area.begin(), by_area.end(), [&](int a, int b) {
        return std::pair(boxes[a].area(), boxes[a].length) >
               std::pair(boxes[b].area(), boxes[b].length);
    });
    std::vector<int> last_out_first = by_area;
    std::stable_sort(last_out_first.begin(), last_out_first.end(),
                     [&](int a, int b) { return boxes[a].turn > boxes[b].turn; });

    CornerPacker packer(floor);
    const auto try_rules = [&](const std::vector<int>& sequence) {
        const auto rules = {Rule::bottom_left, Rule::left_bottom, Rule::most_touching,
                            Rule::most_touching_boxes, Rule::least_leftover};
        return std::any_of(rules.begin(), rules.end(),
                           [&](Rule rule) { return packer.pack(boxes, sequence, rule, layout); });
    };
    return try_rules(by_area) || (last_out_first != by_area && try_rules(last_out_first));
}

}  // namespace rahyab::packing

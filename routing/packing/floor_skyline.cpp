// Packs by filling the narrowest valley of the skyline: the outline of what is loaded so far.
#include <algorithm>
#include <bit>
#include <limits>

#include "routing/base/random.hpp"
#include "routing/packing/floor_boxes.hpp"

namespace rahyab::packing {
namespace {

constexpr int any_turn = std::numeric_limits<int>::max();

/// A level stretch of the skyline.
struct Ledge {
    int left = 0;
    int right = 0;
    int height = 0;
    int last_turn = any_turn;  ///< A box that leaves later than this would block one behind it.
};
using Skyline = std::vector<Ledge>;

/// The ledges from `first` to `last`, and the heights of the walls beside them.
struct Valley {
    int first = 0;
    int last = 0;
    int width = 0;
    int left_wall = 0;
    int right_wall = 0;

    int rim() const { return std::min(left_wall, right_wall); }
};

/// The sums of sizes that some choice of boxes makes, one bit each.
class Sums {
public:
    void add(int size, int other_size) { bits_ |= shifted(size) | shifted(other_size); }

    /// The most of `room` that can be filled. Room beyond the bits is taken to be fillable.
    int fill(int room) const {
        return room >= bit_count ? room : room - std::countl_zero(bits_ << (bit_count - 1 - room));
    }

private:
    static constexpr int bit_count = 64;
    std::uint64_t shifted(int size) const { return size < bit_count ? bits_ << size : 0; }

    std::uint64_t bits_ = 1;
};

struct Move {
    float score = 0;
    int box = 0;
    int left = 0;
    int width = 0;
    int length = 0;
};

/// How the floor is turned for one search. A layout may be easy from one wall and hard from
/// another.
enum class View { from_front, from_door, from_side };

/// Which end of a valley a box is pushed to.
enum class Lean { taller_wall, left };

class SkylineSearch {
public:
    Packing run(Floor floor, std::span<const Box> boxes, View view, Lean lean, double noise,
                Random& random, int& nodes) {
        floor_ = view == View::from_side ? Floor{floor.length, floor.width} : floor;
        lean_ = lean;
        nodes_left_ = nodes;
        load(boxes, view);
        rank_boxes(noise, random);
        levels_.resize(std::max(levels_.size(), 4 * boxes.size() + 2));
        levels_[0].skyline.assign(1, {0, floor_.width, 0, any_turn});
        const bool found = descend(0);
        nodes -= std::max(nodes_left_, 0);
        return found ? Packing::found : nodes_left_ < 0 ? Packing::gave_up : Packing::exhausted;
    }

    void write_layout(View view, std::vector<Placement>& layout) const {
        layout.clear();
        for (const Move& move : moves_made_) {
            const int bottom = bottoms_[move.box];
            const bool rotated = move.width != boxes_[move.box].width;
            if (view == View::from_side) {
                layout.push_back({bottom, move.left, rotated});
            } else if (view == View::from_door) {
                layout.push_back({move.left, floor_.length - bottom - move.length, rotated});
            } else {
                layout.push_back({move.left, bottom, rotated});
            }
        }
        if (view == View::from_door) std::reverse(layout.begin(), layout.end());
    }

private:
    struct Level {
        Skyline skyline;
        std::vector<Move> moves;
    };

    /// What the waiting boxes up to one in the list add up to.
    struct Prefix {
        int turn = 0;
        Sums lengths;
        std::int64_t area = 0;
    };

    void load(std::span<const Box> boxes, View view) {
        boxes_.assign(boxes.begin(), boxes.end());
        const int last_turn = boxes.back().turn;
        in_order_ = last_turn != boxes.front().turn;
        if (view == View::from_door) std::reverse(boxes_.begin(), boxes_.end());
        waiting_.clear();
        for (Box& box : boxes_) {
            if (view == View::from_door) box.turn = last_turn - box.turn;
            if (view == View::from_side) std::swap(box.width, box.length);
            waiting_.push_back(static_cast<int>(waiting_.size()));
        }
        moves_made_.resize(boxes.size());
        bottoms_.resize(boxes.size());
        prefixes_.resize(boxes.size() + 1);
    }

    /// Large boxes go first. So do those that leave last, and wide ones that could block many.
    void rank_boxes(double noise, Random& random) {
        const double floor_area = static_cast<double>(floor_.width) * floor_.length;
        const double turns = boxes_.back().turn + 1;
        priorities_.clear();
        for (const Box& box : boxes_) {
            const double size = std::sqrt(static_cast<double>(box.area()) / floor_area);
            const double across = static_cast<double>(box.width) / floor_.width;
            const double span = std::max(across, static_cast<double>(box.length) / floor_.length);
            const double lateness = in_order_ ? 1.3 * box.turn / turns + 0.4 * across : 0;
            priorities_.push_back(
                static_cast<float>(1.6 * size + 0.6 * span + lateness + noise * random.uniform()));
        }
    }

    bool descend(std::size_t depth) {
        if (waiting_.empty()) return true;
        if (--nodes_left_ < 0 || depth + 1 == levels_.size()) return false;
        const Skyline& skyline = levels_[depth].skyline;
        if (!has_room(skyline)) return false;

        const Valley valley = narrowest_valley(skyline);
        const int bottom = skyline[valley.first].height;
        std::vector<Move>& moves = levels_[depth].moves;
        list_moves(skyline, valley, moves);
        Skyline& next = levels_[depth + 1].skyline;
        bool may_leave_empty = valley.rim() > bottom;
        for (const Move& move : moves) {
            const int turn = in_order_ ? boxes_[move.box].turn : any_turn;
            cover(skyline, {move.left, move.left + move.width, bottom + move.length, turn}, next);
            moves_made_[move.box] = move;
            bottoms_[move.box] = bottom;
            const auto place = std::find(waiting_.begin(), waiting_.end(), move.box);
            const auto position = place - waiting_.begin();
            waiting_.erase(place);
            if (descend(depth + 1)) return true;
            if (nodes_left_ < 0) return false;
            waiting_.insert(waiting_.begin() + position, move.box);
            // Leaving a hole that this box could fill is no better than what has just failed.
            if (!in_order_ && bottom + move.length <= valley.rim()) may_leave_empty = false;
        }
        if (!may_leave_empty) return false;
        next.clear();
        for (int index = 0; index < std::ssize(skyline); ++index) {
            Ledge ledge = skyline[index];
            if (index >= valley.first && index <= valley.last) ledge.height = valley.rim();
            append(ledge, next);
        }
        return descend(depth + 1);
    }

    static void append(const Ledge& ledge, Skyline& skyline) {
        if (!skyline.empty() && skyline.back().height == ledge.height &&
            skyline.back().last_turn == ledge.last_turn) {
            skyline.back().right = ledge.right;
        } else {
            skyline.push_back(ledge);
        }
    }

    static void cover(const Skyline& skyline, const Ledge& top, Skyline& next) {
        next.clear();
        for (const Ledge& ledge : skyline) {
            if (ledge.left < top.left) {
                append({ledge.left, std::min(ledge.right, top.left), ledge.height, ledge.last_turn},
                       next);
            }
            if (ledge.left <= top.left && top.left < ledge.right) append(top, next);
            if (ledge.right > top.right) {
                append(
                    {std::max(ledge.left, top.right), ledge.right, ledge.height, ledge.last_turn},
                    next);
            }
        }
    }

    /// The stretch around a ledge that is no higher than it.
    Valley around(const Skyline& skyline, int index) const {
        const int height = skyline[index].height;
        const int count = static_cast<int>(skyline.size());
        int first = index;
        int last = index;
        while (first > 0 && skyline[first - 1].height <= height) --first;
        while (last + 1 < count && skyline[last + 1].height <= height) ++last;
        return {first, last, skyline[last].right - skyline[first].left,
                first > 0 ? skyline[first - 1].height : floor_.length,
                last + 1 < count ? skyline[last + 1].height : floor_.length};
    }

    Valley narrowest_valley(const Skyline& skyline) const {
        // A stretch that holds a lower ledge is wider than that ledge's own, so it never wins.
        Valley best = around(skyline, 0);
        for (int index = 1; index < std::ssize(skyline); ++index) {
            if (skyline[index].height >= skyline[index - 1].height) continue;
            const Valley valley = around(skyline, index);
            if (valley.width < best.width) best = valley;
        }
        return best;
    }

    /// Whether the waiting boxes might still fit: each alone, and all by area.
    bool has_room(const Skyline& skyline) {
        Sums widths;
        Prefix prefix;
        std::size_t count = 0;
        prefixes_[0] = prefix;
        for (const int index : waiting_) {
            const Box& box = boxes_[index];
            if (!has_place(skyline, box.width, box.length, box.turn) &&
                !(box.may_rotate && has_place(skyline, box.length, box.width, box.turn))) {
                return false;
            }
            widths.add(box.width, box.may_rotate ? box.length : box.width);
            prefix.lengths.add(box.length, box.may_rotate ? box.width : box.length);
            prefix.area += box.area();
            prefix.turn = box.turn;
            prefixes_[++count] = prefix;
        }
        return lanes_have_room(skyline) && row_room(skyline, widths) >= prefix.area;
    }

    bool has_place(const Skyline& skyline, int width, int length, int turn) const {
        int start = 0;
        for (const Ledge& ledge : skyline) {
            if (ledge.height + length > floor_.length || ledge.last_turn < turn) {
                start = ledge.right;
            } else if (ledge.right - start >= width) {
                return true;
            }
        }
        return false;
    }

    /// The lane in front of a ledge takes only boxes that leave early enough, end to end.
    bool lanes_have_room(const Skyline& skyline) {
        const std::size_t count = waiting_.size();
        lane_room_.assign(count + 1, 0);
        for (const Ledge& ledge : skyline) {
            std::size_t allowed = count;
            while (allowed > 0 && prefixes_[allowed].turn > ledge.last_turn) --allowed;
            lane_room_[allowed] += std::int64_t{ledge.right - ledge.left} *
                                   prefixes_[allowed].lengths.fill(floor_.length - ledge.height);
        }
        std::int64_t room = 0;
        for (std::size_t from = count; from > 0; --from) {
            room += lane_room_[from];
            if (room < prefixes_[count].area - prefixes_[from - 1].area) return false;
        }
        return true;
    }

    /// The area that boxes standing side by side can cover, layer by layer.
    std::int64_t row_room(const Skyline& skyline, const Sums& widths) const {
        std::int64_t room = 0;
        for (int index = 0; index < std::ssize(skyline); ++index) {
            const int height = skyline[index].height;
            const Valley layer = around(skyline, index);
            const bool counted = std::any_of(&skyline[layer.first], &skyline[index],
                                             [&](const Ledge& it) { return it.height == height; });
            if (!counted) room += std::int64_t{layer.rim() - height} * widths.fill(layer.width);
        }
        return room;
    }

    void list_moves(const Skyline& skyline, const Valley& valley, std::vector<Move>& moves) const {
        moves.clear();
        const Box* previous = nullptr;
        for (const int index : waiting_) {
            const Box& box = boxes_[index];
            if (previous != nullptr && *previous == box) continue;
            previous = &box;
            add_move(skyline, valley, {priorities_[index], index, 0, box.width, box.length}, moves);
            if (box.may_rotate && box.width != box.length) {
                add_move(skyline, valley, {priorities_[index], index, 0, box.length, box.width},
                         moves);
            }
        }
    }

    /// Keeps `moves` sorted, best first. A box earns more for each edge that it makes flush.
    void add_move(const Skyline& skyline, const Valley& valley, Move move,
                  std::vector<Move>& moves) const {
        const int top = skyline[valley.first].height + move.length;
        if (move.width > valley.width || top > floor_.length) return;
        const bool leftwards = lean_ == Lean::left || valley.left_wall >= valley.right_wall;
        move.left = find_left(skyline, valley, move, leftwards);
        if (move.left < 0) return;

        if (move.width == valley.width) move.score += 0.3F;
        if (top == (leftwards ? valley.left_wall : valley.right_wall)) move.score += 0.15F;
        auto place = moves.end();
        while (place != moves.begin() && (place - 1)->score < move.score) --place;
        moves.insert(place, move);
    }

    /// The place nearest to one end of the valley where the box blocks nothing, or -1.
    int find_left(const Skyline& skyline, const Valley& valley, const Move& move,
                  bool leftwards) const {
        int run = 0;
        for (int step = 0; step <= valley.last - valley.first; ++step) {
            const Ledge& ledge = skyline[leftwards ? valley.first + step : valley.last - step];
            run = ledge.last_turn < boxes_[move.box].turn ? 0 : run + ledge.right - ledge.left;
            if (run < move.width) continue;
            return leftwards ? ledge.right - run : ledge.left + run - move.width;
        }
        return -1;
    }

    Floor floor_;
    Lean lean_ = Lean::left;
    bool in_order_ = false;
    int nodes_left_ = 0;
    std::vector<Box> boxes_;
    std::vector<float> priorities_;
    std::vector<int> waiting_;  ///< Boxes not yet placed, ascending.
    std::vector<Move> moves_made_;
    std::vector<int> bottoms_;
    std::vector<Level> levels_;
    std::vector<Prefix> prefixes_;
    std::vector<std::int64_t> lane_room_;
};

}  // namespace

Packing pack_by_skyline(Floor floor, std::span<const Box> boxes, int round,
                        std::vector<Placement>& layout) {
    thread_local SkylineSearch search;  // Keeps its buffers.
    const bool in_order = boxes.front().turn != boxes.back().turn;
    const View other_view = in_order ? View::from_door : View::from_side;
    const int short_run = 3 * static_cast<int>(boxes.size()) + 8;
    Random random(round);
    // A step costs more with each box, so long lists get fewer steps, but one run from each view.
    constexpr int longest_usual_run = 100;
    const int base = std::min(short_run, longest_usual_run * longest_usual_run / short_run);
    int budget = std::max(base << round, 2 * short_run);
    int exhausted_views = 0;
    for (unsigned start = 0; budget > 0; ++start) {
        const View view = start % 2 == 0 ? View::from_front : other_view;
        const Lean lean = start < 2 || random.chance(0.85) ? Lean::taller_wall : Lean::left;
        const double noise = round == 1 ? 0 : random.uniform(0.1, in_order ? 1.2 : 0.6);
        // Most runs are short; each doubling of the length is half as frequent.
        int nodes = short_run << std::countr_zero(start / 2 + 1);
        const Packing result = search.run(floor, boxes, view, lean, noise, random, nodes);
        if (result == Packing::found) {
            search.write_layout(view, layout);
            return result;
        }
        if (result == Packing::exhausted) exhausted_views |= 1 << (start % 2);
        if (exhausted_views == 3) return Packing::exhausted;
        budget -= nodes;
    }
    return Packing::gave_up;
}

}  // namespace rahyab::packing

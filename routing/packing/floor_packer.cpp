#include "routing/packing/floor_packer.hpp"

#include <algorithm>
#include <utility>

#include "routing/base/random.hpp"
#include "routing/packing/floor_boxes.hpp"

namespace rahyab::packing {
namespace {

/// The published rules run in this round: the skyline's first is quicker on easy loads.
constexpr int corner_rules_round = 2;

/// What is known about one load.
struct Record {
    enum class State : std::uint8_t { open, fits, hopeless };

    std::uint64_t key = 0;  ///< 0 for a free slot.
    State state = State::open;
    std::uint8_t rounds = 0;  ///< Searched so far.
};

/// A hash table that grows to a limit and then starts afresh.
class Records {
public:
    /// The reference holds until the next call.
    Record& at(std::uint64_t key, bool& is_new) {
        if (2 * used_ > slots_.size()) make_room();
        key |= 1U;
        Record& record = slot(key);
        is_new = record.key == 0;
        if (is_new) ++used_;
        record.key = key;
        return record;
    }

    Record find(std::uint64_t key) const { return slots_[index_of(key | 1U)]; }

private:
    Record& slot(std::uint64_t key) { return slots_[index_of(key)]; }

    std::size_t index_of(std::uint64_t key) const {
        const std::size_t mask = slots_.size() - 1;
        std::size_t index = (key >> 1U) & mask;
        while (slots_[index].key != 0 && slots_[index].key != key) index = (index + 1) & mask;
        return index;
    }

    void make_room() {
        constexpr std::size_t most_slots = std::size_t{1} << 22U;  // 64 MB.
        const bool grows = slots_.size() < most_slots;
        const std::vector<Record> old =
            std::exchange(slots_, std::vector<Record>(slots_.size() * (grows ? 4 : 1)));
        if (!grows) used_ = 0;
        for (const Record& record : old) {
            if (grows && record.key != 0) slot(record.key) = record;
        }
    }

    std::vector<Record> slots_ = std::vector<Record>(256);
    std::size_t used_ = 0;
};

/// The same for any sequence of the items.
std::uint64_t key_of(Order order) {
    std::uint64_t key = 0;
    for (const Item& item : order) {
        const auto width = static_cast<std::uint64_t>(item.width);
        const auto length = static_cast<std::uint64_t>(item.length);
        key += Random(width << 33U | length << 1U | (item.may_rotate ? 1U : 0U)).next();
    }
    return key;
}

/// A route and its reverse have mirrored layouts, so they share a record.
struct Keys {
    std::uint64_t set = 0;
    std::uint64_t forwards = 0;
    std::uint64_t backwards = 0;
    std::int64_t area = 0;

    explicit Keys(std::span<const Order> orders) {
        constexpr std::uint64_t base = 0x9e3779b97f4a7c15ULL;
        std::uint64_t power = base;
        for (const Order order : orders) {
            if (order.empty()) continue;
            const std::uint64_t key = key_of(order);
            const std::uint64_t mixed = key ^ (key >> 29U);
            set += key;
            forwards = (forwards + mixed) * base;
            backwards += mixed * power;
            power *= base;
            for (const Item& item : order) area += std::int64_t{item.width} * item.length;
        }
    }

    std::uint64_t sequence() const { return std::min(forwards, backwards); }
    bool is_mirrored() const { return backwards < forwards; }
};

}  // namespace

class FloorPacker::Memory {
public:
    Memory(Floor floor, bool in_order) : floor_(floor), in_order_(in_order) {}

    bool fits(std::span<const Order> orders, int effort) {
        const Keys keys(orders);
        if (keys.area == 0) return true;
        if (keys.area > std::int64_t{floor_.width} * floor_.length) return false;
        // All sequences of the same orders share the verdict on the set, so that comes first.
        return settle(orders, keys, false, effort) &&
               (!in_order_ || settle(orders, keys, true, effort));
    }

    Knowledge recall(std::span<const Order> orders) const {
        const Keys keys(orders);
        if (keys.area == 0) return {true, 0};
        Record record = records_.find(keys.set);
        if (in_order_ && record.state == Record::State::fits)
            record = records_.find(keys.sequence());
        if (record.state == Record::State::fits) return {true, 0};
        return {false, record.state == Record::State::hopeless ? most_effort : record.rounds};
    }

    std::optional<std::vector<Placement>> layout(std::span<const Order> orders) {
        const Keys keys(orders);
        flatten(orders, keys, in_order_);
        if (boxes_.empty()) return std::vector<Placement>();
        if (!passes_bounds(floor_, boxes_)) return std::nullopt;
        Record record;
        search(record, most_effort);
        if (record.state != Record::State::fits) return std::nullopt;

        std::vector<Placement> placements(boxes_.size());
        for (std::size_t index = 0; index < boxes_.size(); ++index) {
            const auto& [box, item] = numbered_[index];
            Placement placement = layout_[index];
            if (in_order_ && keys.is_mirrored()) {
                const int length = placement.rotated ? box.width : box.length;
                placement.y = floor_.length - placement.y - length;
            }
            placements[item] = placement;
        }
        return placements;
    }

private:
    bool settle(std::span<const Order> orders, const Keys& keys, bool in_order, int effort) {
        bool is_new = false;
        Record& record = records_.at(in_order ? keys.sequence() : keys.set, is_new);
        const bool needs_bounds = is_new && !in_order;
        const bool needs_search = record.state == Record::State::open && record.rounds < effort;
        if (needs_bounds || needs_search) flatten(orders, keys, in_order);
        if (needs_bounds && !passes_bounds(floor_, boxes_)) record.state = Record::State::hopeless;
        if (needs_search) search(record, effort);
        return record.state == Record::State::fits ||
               (record.state == Record::State::open && record.rounds == 0);
    }

    /// Lists the boxes in a sequence that depends on the key alone.
    void flatten(std::span<const Order> orders, const Keys& keys, bool in_order) {
        numbered_.clear();
        int turns = 0;
        for (const Order order : orders) {
            for (const Item& item : order) {
                numbered_.emplace_back(Box{turns, item.width, item.length, item.may_rotate},
                                       static_cast<int>(numbered_.size()));
            }
            if (in_order && !order.empty()) ++turns;
        }
        if (in_order && keys.is_mirrored()) {
            for (auto& [box, item] : numbered_) box.turn = turns - 1 - box.turn;
        }
        std::sort(numbered_.begin(), numbered_.end());
        boxes_.clear();
        for (const auto& [box, item] : numbered_) boxes_.push_back(box);
    }

    void search(Record& record, int effort) {
        while (record.state == Record::State::open && record.rounds < effort) {
            const int round = ++record.rounds;
            const Packing result = pack_by_skyline(floor_, boxes_, round, layout_);
            if (result == Packing::found ||
                (round == corner_rules_round && pack_by_corner_rules(floor_, boxes_, layout_))) {
                record.state = Record::State::fits;
            } else if (result == Packing::exhausted && round >= corner_rules_round) {
                record.state = Record::State::hopeless;
            }
        }
    }

    Floor floor_;
    bool in_order_;
    Records records_;
    std::vector<std::pair<Box, int>> numbered_;  ///< Each box with the number of its item.
    std::vector<Box> boxes_;
    std::vector<Placement> layout_;
};

FloorPacker::FloorPacker(Floor floor, bool unload_in_order)
    : memory_(std::make_unique<Memory>(floor, unload_in_order)) {}
FloorPacker::FloorPacker(FloorPacker&&) noexcept = default;
FloorPacker& FloorPacker::operator=(FloorPacker&&) noexcept = default;
FloorPacker::~FloorPacker() = default;

bool FloorPacker::fits(std::span<const Order> orders, int effort) {
    return memory_->fits(orders, std::min(effort, most_effort));
}

FloorPacker::Knowledge FloorPacker::recall(std::span<const Order> orders) const {
    return memory_->recall(orders);
}

std::optional<std::vector<Placement>> FloorPacker::layout(std::span<const Order> orders) {
    return memory_->layout(orders);
}

bool is_valid_layout(Floor floor, std::span<const Order> orders,
                     std::span<const Placement> placements, bool unload_in_order) {
    struct Standing {
        std::size_t order;
        int left, right, bottom, top;
    };
    std::vector<Standing> earlier;
    for (std::size_t order = 0; order < orders.size(); ++order) {
        for (const Item& item : orders[order]) {
            if (earlier.size() == placements.size()) return false;
            const auto [x, y, rotated] = placements[earlier.size()];
            const Standing it{order, x, x + (rotated ? item.length : item.width), y,
                              y + (rotated ? item.width : item.length)};
            if (rotated && !item.may_rotate) return false;
            if (x < 0 || y < 0 || it.right > floor.width || it.top > floor.length) return false;
            for (const Standing& other : earlier) {
                if (it.right <= other.left || other.right <= it.left) continue;
                if (it.top <= other.bottom) continue;
                if (it.bottom < other.top || (unload_in_order && other.order < order)) return false;
            }
            earlier.push_back(it);
        }
    }
    return earlier.size() == placements.size();
}

}  // namespace rahyab::packing

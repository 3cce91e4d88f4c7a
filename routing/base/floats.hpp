// A few floats that are worked on at once. Each lane gives what plain floats would.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <utility>

namespace rahyab {

#ifdef __GNUC__

constexpr int lanes = 4;
using Floats = float __attribute__((vector_size(16)));
using Bits = std::int32_t __attribute__((vector_size(16)));
constexpr Bits lane_numbers{0, 1, 2, 3};

/// `read` takes the number of a lane.
template <typename Read>
[[gnu::always_inline]] inline Floats gather(Read read) {
    return Floats{read(0), read(1), read(2), read(3)};
}

/// The first and the last float of the cell that `find` points to for each lane.
template <int Width, typename Find>
[[gnu::always_inline]] inline std::pair<Floats, Floats> gather_cells(Find find) {
    if constexpr (Width == 1) {
        const Floats only = gather([&](int lane) { return *find(lane); });
        return {only, only};
    }
    using Cells = double __attribute__((vector_size(16)));
    const auto cell = [&](int lane) {
        double both = 0;
        std::memcpy(&both, find(lane), sizeof both);
        return both;
    };
    const auto low = std::bit_cast<Floats>(Cells{cell(0), cell(1)});
    const auto high = std::bit_cast<Floats>(Cells{cell(2), cell(3)});
    return {Floats{low[0], low[2], high[0], high[2]}, Floats{low[1], low[3], high[1], high[3]}};
}

/// The last lane of `earlier`, then all but the last of `later`.
inline Floats shifted_on(Floats earlier, Floats later) {
    return Floats{earlier[3], later[0], later[1], later[2]};
}

#else

constexpr int lanes = 1;
using Floats = float;
using Bits = std::int32_t;
constexpr Bits lane_numbers = 0;

template <typename Read>
Floats gather(Read read) {
    return read(0);
}

template <int Width, typename Find>
std::pair<Floats, Floats> gather_cells(Find find) {
    return {find(0)[0], find(0)[Width - 1]};
}

inline Floats shifted_on(Floats earlier, Floats /*later*/) {
    return earlier;
}

#endif

inline Floats all_lanes(float value) {
    return gather([value](int) { return value; });
}

inline Floats load_floats(const float* first) {
    Floats floats;
    std::memcpy(&floats, first, sizeof floats);
    return floats;
}

/// For floats and Floats alike, as are the next two.
template <typename Number>
Number lesser(Number one, Number other) {
    return one < other ? one : other;
}

template <typename Number>
Number greater(Number one, Number other) {
    return one > other ? one : other;
}

/// By how much `value` exceeds `limit`; zero if it does not.
template <typename Number>
Number beyond(Number value, Number limit) {
    return value - lesser(value, limit);
}

/// Finds the least of up to `Count` finite values without a branch, by writing the index of each
/// into its last bits.
template <int Count>
class LeastOf {
public:
    static_assert(std::has_single_bit(static_cast<unsigned>(Count)));

    explicit LeastOf(int first_index) : indexes_(lane_numbers + first_index) {}

    void add(Floats values) {
        const Bits marked = (std::bit_cast<Bits>(values) & -Count) | indexes_;
        least_ = lesser(least_, std::bit_cast<Floats>(marked));
        indexes_ += lanes;
    }

    /// Right to some five digits.
    float value() const {
        const auto each = std::bit_cast<std::array<float, lanes>>(least_);
        float least = each[0];
        for (int lane = 1; lane < lanes; ++lane) least = lesser(least, each[lane]);
        return least;
    }
    static int index_of(float value) { return std::bit_cast<std::int32_t>(value) & (Count - 1); }

private:
    Bits indexes_;
    Floats least_ = all_lanes(3e38F);
};

/// Ranks up to `Count` values without a branch. Of those that agree to some five digits, the one
/// that was added first comes first.
template <int Count>
class Ranking {
public:
    static_assert(std::has_single_bit(static_cast<unsigned>(Count)));

    Ranking() { keys_.fill(INT32_MAX); }

    void add(float value) {
        // These whole numbers are in the order of the floats.
        const auto bits = std::bit_cast<std::int32_t>(value);
        const std::int32_t ordered = bits < 0 ? INT32_MIN - bits : bits;
        keys_[count_] = (ordered & -Count) | count_;
        ++count_;
    }

    int rank_of(int index) const {
        Bits before{};
        for (int first = 0; first < count_; first += lanes) {
            Bits keys;
            std::memcpy(&keys, &keys_[first], sizeof keys);
            before += (keys < keys_[index]) & 1;
        }
        int rank = 0;
        for (const int count : std::bit_cast<std::array<std::int32_t, lanes>>(before))
            rank += count;
        return rank;
    }

private:
    std::array<std::int32_t, Count> keys_{};
    int count_ = 0;
};

}  // namespace rahyab

// Distance, time and load as types of their own, so that mixing them up does not compile.
#pragma once

namespace rahyab {

template <typename Unit>
struct Quantity {
    double value = 0;

    constexpr Quantity() = default;
    constexpr explicit Quantity(double number) : value(number) {}

    constexpr Quantity& operator+=(Quantity other) { return *this = *this + other; }
    constexpr Quantity& operator-=(Quantity other) { return *this = *this - other; }

    friend constexpr Quantity operator+(Quantity a, Quantity b) {
        return Quantity(a.value + b.value);
    }
    friend constexpr Quantity operator-(Quantity a, Quantity b) {
        return Quantity(a.value - b.value);
    }
    friend constexpr Quantity operator*(double factor, Quantity a) {
        return Quantity(factor * a.value);
    }
    friend constexpr double operator/(Quantity a, Quantity b) { return a.value / b.value; }

    // Spelled out, because GCC turns a defaulted <=> of doubles into branches.
    friend constexpr bool operator==(Quantity a, Quantity b) { return a.value == b.value; }
    friend constexpr bool operator<(Quantity a, Quantity b) { return a.value < b.value; }
    friend constexpr bool operator>(Quantity a, Quantity b) { return a.value > b.value; }
    friend constexpr bool operator<=(Quantity a, Quantity b) { return a.value <= b.value; }
    friend constexpr bool operator>=(Quantity a, Quantity b) { return a.value >= b.value; }

    friend constexpr Quantity min(Quantity a, Quantity b) {
        return Quantity(a.value < b.value ? a.value : b.value);
    }
    friend constexpr Quantity max(Quantity a, Quantity b) {
        return Quantity(a.value > b.value ? a.value : b.value);
    }
    /// By how much `a` exceeds `b`; zero if it does not.
    friend constexpr Quantity excess(Quantity a, Quantity b) { return a - min(a, b); }
};

using Metres = Quantity<struct MetresUnit>;
/// A length of time, or a moment counted from the midnight that starts the plan's day.
using Seconds = Quantity<struct SecondsUnit>;
/// Of one dimension of a load.
using Amount = Quantity<struct AmountUnit>;

}  // namespace rahyab

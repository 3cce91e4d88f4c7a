// Uncertain amounts as triangular fuzzy numbers.
#pragma once

namespace rahyab::model {

/// At least `low`, at most `high`, and most likely `likely`. A certain amount has all three equal.
struct Fuzzy {
    double low = 0;
    double likely = 0;
    double high = 0;

    bool is_certain() const { return low == high; }
};

inline Fuzzy operator+(Fuzzy first, Fuzzy second) {
    return {first.low + second.low, first.likely + second.likely, first.high + second.high};
}

/// `factor` is not negative.
inline Fuzzy operator*(Fuzzy amount, double factor) {
    return {amount.low * factor, amount.likely * factor, amount.high * factor};
}

/// The least capacity that holds `amount` with this credibility (0 to 1). It is linear in the
/// corners, so a trip fits with that credibility just when its tasks' planned amounts fit.
double planned_amount(Fuzzy amount, double credibility);

/// The value that `share` (0 to 1) of all draws from the triangular distribution stay below.
double quantile(Fuzzy amount, double share);

}  // namespace rahyab::model

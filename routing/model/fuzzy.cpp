#include "routing/model/fuzzy.hpp"

#include <cmath>

namespace rahyab::model {

double planned_amount(Fuzzy amount, double credibility) {
    return credibility <= 0.5 ? std::lerp(amount.low, amount.likely, 2 * credibility)
                              : std::lerp(amount.likely, amount.high, 2 * credibility - 1);
}

double quantile(Fuzzy amount, double share) {
    const double width = amount.high - amount.low;
    const double rise = amount.likely - amount.low;
    if (share * width <= rise) return amount.low + std::sqrt(share * width * rise);
    return amount.high - std::sqrt((1 - share) * width * (amount.high - amount.likely));
}

}  // namespace rahyab::model

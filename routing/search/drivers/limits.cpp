#include "routing/search/drivers/limits.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "geodata/base/language.hpp"
#include "routing/base/error.hpp"

namespace rahyab::search {

double Limits::seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
}

bool Limits::are_reached() const {
    return (options_.stop != nullptr && *options_.stop) ||
           (options_.seconds && seconds() >= *options_.seconds);
}

bool Limits::are_overrun() const {
    return (options_.stop != nullptr && *options_.stop) ||
           (options_.seconds && seconds() > 1.1 * *options_.seconds + 1);
}

void Limits::report_if_cut_short(double best_objective, int unserved) const {
    constexpr int few_rounds = 5;
    if (options_.on_progress && options_.seconds && seconds() >= *options_.seconds &&
        rounds_ < few_rounds) {
        options_.on_progress({1, best_objective, unserved, true});
    }
}

bool Limits::next_round(double best_objective, int unserved) {
    double share = options_.seconds ? seconds() / *options_.seconds : 0;
    if (options_.iterations) {
        if (rounds_ >= *options_.iterations) return false;
        share = std::max(share, static_cast<double>(rounds_) / *options_.iterations);
    }
    ++rounds_;
    if (options_.on_progress)
        options_.on_progress({std::min(share, 1.0), best_objective, unserved});
    const bool on_target = options_.target && unserved == 0 && best_objective <= *options_.target;
    return !on_target && !are_reached();
}

void Limits::require_time() const {
    if (!are_reached()) return;
    throw InputError(
        tr("the exact method had no proof after {:.1f} s: the case is too large for that "
           "time. Allow more, or use the default method",
           seconds()));
}

}  // namespace rahyab::search

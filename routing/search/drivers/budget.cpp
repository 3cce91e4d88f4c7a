#include "routing/search/drivers/budget.hpp"

#include <algorithm>
#include <cmath>

#include "geodata/base/language.hpp"
#include "routing/base/error.hpp"

namespace rahyab::search {
namespace {

using Elapsed = std::chrono::duration<double>;

}  // namespace

Budget::Budget(const Options& options)
    : start_(Clock::now()),
      seconds_(options.seconds),
      steps_(options.iterations),
      stop_(options.stop) {
    if (!seconds_ && !steps_)
        throw InputError(tr("give the search a time limit or a number of iterations"));
}

Budget Budget::slice(double from, double to) const {
    Budget part = *this;
    if (seconds_) {
        part.start_ += std::chrono::duration_cast<Clock::duration>(Elapsed(*seconds_ * from));
        part.seconds_ = *seconds_ * (to - from);
    }
    if (steps_) {
        const auto steps = static_cast<double>(*steps_);
        part.steps_ = std::llround(steps * to) - std::llround(steps * from);
    }
    return part;
}

Budget Budget::from_now(double share) const {
    Budget part = slice(0, share);
    part.start_ = Clock::now();
    return part;
}

Budget Budget::from_now(double share, std::int64_t least_steps) const {
    Budget part = from_now(share);
    if (steps_) part.steps_ = std::max(*part.steps_, std::min(least_steps, *steps_));
    return part;
}

Budget Budget::portion(double share) const {
    Budget part = from_now(share);
    if (seconds_) {
        part.seconds_ = std::min(*part.seconds_, *seconds_ - Elapsed(part.start_ - start_).count());
    }
    return part;
}

Budget Budget::capped(std::int64_t steps) const {
    Budget part = *this;
    part.steps_ = std::min(steps, steps_.value_or(steps));
    return part;
}

bool Budget::is_overrun() const {
    return is_stopped() ||
           (seconds_ && Elapsed(Clock::now() - start_).count() > 1.1 * *seconds_ + 1);
}

double Budget::used(std::int64_t steps) const {
    if (is_stopped()) return 1;
    double share = 0;
    if (steps_) share = *steps_ > 0 ? static_cast<double>(steps) / static_cast<double>(*steps_) : 1;
    if (seconds_) {
        const double elapsed = Elapsed(Clock::now() - start_).count();
        share = std::max(share, *seconds_ > 0 ? elapsed / *seconds_ : 1);
    }
    return share;
}

}  // namespace rahyab::search

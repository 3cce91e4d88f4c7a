#include "routing/search/drivers/budget.hpp"

#include <algorithm>
#include <cmath>

#include "routing/base/error.hpp"

namespace rahyab::search {
namespace {

using Seconds = std::chrono::duration<double>;

}  // namespace

Budget::Budget(const Options& options)
    : start_(Clock::now()),
      seconds_(options.seconds),
      steps_(options.iterations),
      stop_(options.stop) {
    if (!seconds_ && !steps_)
        throw InputError("give the search a time limit or a number of iterations");
}

Budget Budget::slice(double from, double to) const {
    Budget part = *this;
    if (seconds_) {
        part.start_ += std::chrono::duration_cast<Clock::duration>(Seconds(*seconds_ * from));
        part.seconds_ = *seconds_ * (to - from);
    }
    if (steps_) {
        const auto steps = static_cast<double>(*steps_);
        part.steps_ = std::llround(steps * to) - std::llround(steps * from);
    }
    return part;
}

Budget Budget::portion(double share) const {
    Budget part = slice(0, share);
    part.start_ = Clock::now();
    if (seconds_) {
        part.seconds_ = std::min(*part.seconds_, *seconds_ - Seconds(part.start_ - start_).count());
    }
    return part;
}

Budget Budget::capped(std::int64_t steps) const {
    Budget part = *this;
    part.steps_ = std::min(steps, steps_.value_or(steps));
    return part;
}

double Budget::used(std::int64_t steps) const {
    if (is_stopped()) return 1;
    double share = 0;
    if (steps_) share = *steps_ > 0 ? static_cast<double>(steps) / static_cast<double>(*steps_) : 1;
    if (seconds_) {
        const double elapsed = Seconds(Clock::now() - start_).count();
        share = std::max(share, *seconds_ > 0 ? elapsed / *seconds_ : 1);
    }
    return share;
}

}  // namespace rahyab::search

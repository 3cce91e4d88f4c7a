#include "routing/dispatch/week/side_by_side.hpp"

#include <algorithm>
#include <chrono>
#include <span>

#include "routing/base/parallel.hpp"

namespace rahyab::dispatch {
namespace {

double tasks_of(std::span<const DayToSearch> days) {
    std::size_t tasks = 0;
    for (const DayToSearch& day : days) tasks += day.tasks;
    return static_cast<double>(tasks);
}

}  // namespace

void search_side_by_side(std::vector<DayToSearch> days, const search::Options& whole,
                         std::optional<std::size_t> pooled_days, const SearchDay& search_day,
                         const std::function<void(double)>& on_done) {
    using Clock = std::chrono::steady_clock;
    const Clock::time_point started = Clock::now();
    // Days that run together get the same time, so they should be alike.
    std::ranges::stable_sort(days, std::greater{}, &DayToSearch::tasks);
    for (std::span<const DayToSearch> left = days; !left.empty();) {
        const int together = std::min(whole.threads, static_cast<int>(left.size()));
        search::Options options = whole;
        options.threads = whole.threads / together;
        if (options.iterations && pooled_days) {
            options.iterations = *options.iterations * static_cast<std::int64_t>(*pooled_days) /
                                 std::ssize(days) / options.threads;
        }
        if (options.seconds) {
            const std::chrono::duration<double> spent = Clock::now() - started;
            options.seconds = std::max(*options.seconds - spent.count(), 1e-3) *
                              tasks_of(left.first(together)) / tasks_of(left);
        }
        parallel_for(together, together,
                     [&](std::size_t index, int) { search_day(left[index].day, options); });
        left = left.subspan(together);
        on_done(1 - tasks_of(left) / tasks_of(days));
    }
}

}  // namespace rahyab::dispatch

// Shares the threads and the time of one search among a week's days.
#pragma once

#include <functional>
#include <vector>

#include "routing/search/drivers/search.hpp"

namespace rahyab::dispatch {

struct DayToSearch {
    std::size_t day = 0;
    std::size_t tasks = 0;  ///< One at least.
};

using SearchDay = std::function<void(std::size_t day, const search::Options&)>;

/// Each day runs on threads of its own, for a share of the seconds that follows its tasks. With
/// `pooled_days`, these days share out the iterations of so many; without, each gets them all.
/// `on_done` is told the share of the tasks whose days have been searched.
void search_side_by_side(std::vector<DayToSearch> days, const search::Options& whole,
                         std::optional<std::size_t> pooled_days, const SearchDay& search_day,
                         const std::function<void(double)>& on_done);

}  // namespace rahyab::dispatch

// Which chores do well to have the same days.
#pragma once

#include "routing/dispatch/week/days/survey.hpp"

namespace rahyab::dispatch {

/// Fills in `mates`, `in_line` and the gates of the chores that are measured and have their
/// villages. Sites and drives are those of `day`.
void find_mates(const Week& week, const Weekday& day, const std::vector<bool>& is_measured,
                std::vector<ChoreFacts>& facts);

}  // namespace rahyab::dispatch

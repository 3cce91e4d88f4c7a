// What a council asks of a plan: its trucks, kilometres, hours, fuel and cost, against the plan
// that is driven today, and over a year.
#pragma once

#include <string>
#include <vector>

#include "plugin/app/results/results.hpp"

namespace rahyab::results {

struct Headline {
    std::string label;
    std::string value;
    std::string change;  ///< Against today's plan; empty without one.
    bool is_saving = false;
    std::string year;
};

std::vector<Headline> headlines(const Results& results);

/// For people: a row for each of those figures, with columns for the day and for the year.
output::Layer year_table(const Results& results);

}  // namespace rahyab::results

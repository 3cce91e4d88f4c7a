// The keys that stops and streets share, and the sections that bear on both.
#pragma once

#include "plugin/app/scenario/keys/section.hpp"
#include "plugin/app/scenario/keys/work_table.hpp"

namespace rahyab::scenario {

/// They are also columns.
Keys work_rule_keys(WorkRules& rules, const Scenario& scenario);
WordChecks word_checks(const Scenario& scenario);

/// Like { kg = 100 }, or with [least, likeliest, most].
KeyReader as_amounts(const Section& section, GivenAmounts& target, const Scenario& scenario);

bool is_one_of(std::string_view text, std::initializer_list<std::string_view> words);
StopSide parse_side(std::string_view text);

/// Sets the calendar and the date.
void read_calendar(const Section& section, Scenario& scenario);
Keys uncertainty_keys(const Section& section, UncertaintySpec& spec);

}  // namespace rahyab::scenario

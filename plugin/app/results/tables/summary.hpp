// summary.json: a plan's figures for programs.
#pragma once

#include <string>

#include "plugin/app/results/results.hpp"

namespace rahyab::results {

std::string summary_json(const Results& results);

}  // namespace rahyab::results

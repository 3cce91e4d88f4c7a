// summary.json: a plan's figures for programs.
#pragma once

#include <string>

#include "plugin/app/results/export.hpp"

namespace rahyab::app {

std::string summary_json(const Outcome& outcome, const Extras& extras);

}  // namespace rahyab::app

// One row of the user's tables, or a site, with whatever is doubtful about it.
#pragma once

#include "plugin/app/scenario/work.hpp"

namespace rahyab::check {

struct Record {
    scenario::Label label;
    std::string kind;  ///< stop, street, household, student, bus_stop or site.
    /// Its amounts and its minutes, each with its unit, to be held against those of the others.
    std::vector<std::pair<std::string, double>> figures = {};
    std::vector<scenario::Reason> doubts = {};  ///< The gravest first.
};

using Records = std::vector<Record>;

}  // namespace rahyab::check

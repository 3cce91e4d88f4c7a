// What replanning changed, in the user's terms.
#pragma once

#include "plugin/app/build/given/given_plan.hpp"
#include "plugin/app/solve/outcome.hpp"
#include "routing/dispatch/replan/changes.hpp"

namespace rahyab::studies {

enum class ChangeKind { moved, added, removed };

struct NamedChange {
    ChangeKind kind = ChangeKind::moved;
    scenario::Label label;
    std::string from_vehicle;
    std::string to_vehicle;
    std::string reason;
};

/// In the order of their kinds. Work that is gone or is now unserved counts as removed.
std::vector<NamedChange> name_changes(const std::vector<dispatch::Change>& changes,
                                      const build::EarlierPlan& earlier,
                                      const solve::Outcome& outcome);

}  // namespace rahyab::studies

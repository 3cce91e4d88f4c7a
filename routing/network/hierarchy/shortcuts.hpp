// A hierarchy's edges under one metric, without those that no best path needs.
#pragma once

#include <span>
#include <vector>

#include "routing/network/graph/metric.hpp"
#include "routing/network/hierarchy/hierarchy.hpp"

namespace rahyab::network {

/// Leads from the tail of one arc to the tail of another.
struct Shortcut {
    Step step;
    Rank upper = no_rank;
    Rank middle = no_rank;  ///< Where its two halves meet; none for a single arc and its turn.
};

/// Shortcuts in one direction, grouped by their lower end.
struct ShortcutLists {
    std::vector<int> first{0};
    std::vector<Shortcut> all;

    std::span<const Shortcut> at(Rank lower) const {
        return {all.data() + first[lower], all.data() + first[lower + 1]};
    }
    /// The shortcut must exist.
    const Shortcut& between(Rank lower, Rank upper) const;
};

struct Shortcuts {
    ShortcutLists rising;   ///< From the lower end to the upper.
    ShortcutLists falling;  ///< From the upper end to the lower.
};

Shortcuts customise(const Hierarchy& hierarchy, const Metric& metric);

}  // namespace rahyab::network

// The shape of a customisable contraction hierarchy (Dibbelt, Strasser and Wagner, 2016). It
// depends on the graph alone, so one serves every objective, hour and load.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "routing/network/graph/graph.hpp"

namespace rahyab::network {

/// An open arc's place in the order of contraction.
using Rank = std::int32_t;
constexpr Rank no_rank = -1;

struct Hierarchy {
    explicit Hierarchy(std::shared_ptr<const Graph> turn_graph);

    int size() const { return static_cast<int>(arcs.size()); }

    /// The edge between two ranks, which must exist.
    int edge(Rank lower, Rank upper) const;

    std::shared_ptr<const Graph> graph;
    std::vector<Rank> ranks;  ///< By arc.
    std::vector<Arc> arcs;    ///< By rank.
    /// By rank, its lowest upper neighbour. All its upper neighbours are among its ancestors.
    std::vector<Rank> parents;
    std::vector<int> first_edge;  ///< By rank, into `uppers`, with one more at the end.
    std::vector<Rank> uppers;     ///< Ascending for each rank.
};

/// Calls `visit` once for each of `ranks` and their ancestors, from the lowest up.
template <typename Visit>
void for_each_ancestor(const Hierarchy& hierarchy, std::vector<Rank> ranks, Visit visit) {
    while (ranks.size() > 1) {
        const auto lowest = std::ranges::min_element(ranks);
        const Rank rank = *lowest;
        *lowest = ranks.back();
        ranks.pop_back();
        if (std::ranges::find(ranks, rank) != ranks.end()) continue;
        visit(rank);
        if (hierarchy.parents[rank] != no_rank) ranks.push_back(hierarchy.parents[rank]);
    }
    if (ranks.empty()) return;
    for (Rank rank = ranks.front(); rank != no_rank; rank = hierarchy.parents[rank]) visit(rank);
}

}  // namespace rahyab::network

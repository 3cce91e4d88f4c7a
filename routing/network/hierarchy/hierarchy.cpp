#include "routing/network/hierarchy/hierarchy.hpp"

#include <metis.h>

#include <array>
#include <mutex>
#include <numeric>
#include <stdexcept>

#include "geodata/base/language.hpp"

namespace rahyab::network {
namespace {

using Neighbours = std::vector<std::vector<int>>;

void sort_and_thin(std::vector<int>& values) {
    std::ranges::sort(values);
    values.erase(std::unique(values.begin(), values.end()), values.end());
}

/// Each vertex's place in a nested dissection of an undirected graph.
std::vector<idx_t> dissect(Neighbours neighbours) {
    std::vector<idx_t> first{0};
    std::vector<idx_t> adjacent;
    for (std::vector<int>& list : neighbours) {
        sort_and_thin(list);
        adjacent.insert(adjacent.end(), list.begin(), list.end());
        first.push_back(static_cast<idx_t>(adjacent.size()));
    }
    auto count = static_cast<idx_t>(neighbours.size());
    neighbours = Neighbours();
    std::vector<idx_t> places(count);
    std::iota(places.begin(), places.end(), 0);
    if (adjacent.empty()) return places;

    std::array<idx_t, METIS_NOPTIONS> options{};
    METIS_SetDefaultOptions(options.data());
    options[METIS_OPTION_SEED] = 1;
    options[METIS_OPTION_UFACTOR] = 400;  // A short cut matters more than even halves.
    std::vector<idx_t> order(count);
    static std::mutex one_at_a_time;  // METIS draws from a global random generator.
    const std::scoped_lock lock(one_at_a_time);
    if (METIS_NodeND(&count, first.data(), adjacent.data(), nullptr, options.data(), order.data(),
                     places.data()) != METIS_OK) {
        throw std::runtime_error(tr("METIS could not order the street network"));
    }
    return places;
}

/// Dissects segments, not arcs: the graph is half the size, and a cut takes both directions anyway.
std::vector<Arc> contraction_order(const Graph& graph) {
    std::vector<Arc> arcs;
    std::vector<int> vertices(graph.network().segments.size(), -1);
    const auto vertex = [&](Arc arc) -> int& { return vertices[segment_of(graph.street(arc))]; };
    int count = 0;
    for (Arc arc = 0; arc < graph.arc_count(); ++arc) {
        if (!graph.is_open(arc)) continue;
        arcs.push_back(arc);
        if (vertex(arc) < 0) vertex(arc) = count++;
    }
    Neighbours neighbours(count);
    for (const Arc arc : arcs) {
        for (const Turn& turn : graph.turns(arc)) {
            if (vertex(arc) == vertex(turn.to)) continue;
            neighbours[vertex(arc)].push_back(vertex(turn.to));
            neighbours[vertex(turn.to)].push_back(vertex(arc));
        }
    }
    const std::vector<idx_t> places = dissect(std::move(neighbours));
    std::ranges::sort(arcs, {}, [&](Arc arc) { return std::pair(places[vertex(arc)], arc); });
    return arcs;
}

}  // namespace

Hierarchy::Hierarchy(std::shared_ptr<const Graph> turn_graph)
    : graph(std::move(turn_graph)),
      ranks(graph->arc_count(), no_rank),
      arcs(contraction_order(*graph)),
      parents(arcs.size(), no_rank),
      first_edge{0} {
    for (Rank rank = 0; rank < size(); ++rank) ranks[arcs[rank]] = rank;
    Neighbours above(size());
    for (Rank rank = 0; rank < size(); ++rank) {
        for (const Turn& turn : graph->turns(arcs[rank])) {
            const auto [lower, upper] = std::minmax(rank, ranks[turn.to]);
            if (lower != upper) above[lower].push_back(upper);
        }
    }
    // Contracting a rank joins all its upper neighbours. Handing them to the lowest is enough,
    // since that one is contracted in its turn.
    for (Rank rank = 0; rank < size(); ++rank) {
        std::vector<Rank> own = std::move(above[rank]);
        sort_and_thin(own);
        uppers.insert(uppers.end(), own.begin(), own.end());
        first_edge.push_back(static_cast<int>(uppers.size()));
        if (own.empty()) continue;
        parents[rank] = own.front();
        above[own.front()].insert(above[own.front()].end(), own.begin() + 1, own.end());
    }
    uppers.shrink_to_fit();
}

int Hierarchy::edge(Rank lower, Rank upper) const {
    const auto found = std::lower_bound(uppers.begin() + first_edge[lower],
                                        uppers.begin() + first_edge[lower + 1], upper);
    return static_cast<int>(found - uppers.begin());
}

}  // namespace rahyab::network

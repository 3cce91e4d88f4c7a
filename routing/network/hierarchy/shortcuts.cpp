#include "routing/network/hierarchy/shortcuts.hpp"

#include <algorithm>

namespace rahyab::network {
namespace {

/// One value for each direction of an edge.
template <typename Value>
struct BothWays {
    Value rising;
    Value falling;
};

using Weights = BothWays<double>;

class Customiser {
public:
    Customiser(const Hierarchy& hierarchy, const Metric& metric)
        : hierarchy_(hierarchy),
          metric_(metric),
          along_(hierarchy.size()),
          weights_(hierarchy.uppers.size(), {unreachable, unreachable}),
          middles_(hierarchy.uppers.size(), {no_rank, no_rank}) {}

    Shortcuts run() {
        weigh_turns();
        for (Rank rank = 0; rank < hierarchy_.size(); ++rank) offer_ways_through(rank);
        for (Rank rank = hierarchy_.size() - 1; rank >= 0; --rank) drop_beaten_edges(rank);
        weights_ = std::vector<Weights>();
        return collect();
    }

private:
    /// Stands in `middles_` for an edge that no best path needs.
    static constexpr Rank dropped = -2;

    void weigh_turns() {
        const Graph& graph = *hierarchy_.graph;
        for (Rank from = 0; from < hierarchy_.size(); ++from) {
            const Arc arc = hierarchy_.arcs[from];
            along_[from] = metric_.along({arc, 0, graph.metres(arc)});
            for (const Turn& turn : graph.turns(arc)) {
                const Rank to = hierarchy_.ranks[turn.to];
                const double weight = along_[from].weight + metric_.turning(turn).weight;
                if (from < to) weights_[hierarchy_.edge(from, to)].rising = weight;
                if (to < from) weights_[hierarchy_.edge(to, from)].falling = weight;
            }
        }
    }

    /// Calls `visit(high, top)` for each edge of `rank` that leads higher than its edge `low`,
    /// with the edge that joins their upper ends.
    template <typename Visit>
    void for_each_triangle(Rank rank, int low, Visit visit) const {
        const Rank* uppers = hierarchy_.uppers.data();
        int top = hierarchy_.first_edge[uppers[low]];
        const int end = hierarchy_.first_edge[rank + 1];
        for (int high = low + 1; high < end; ++high, ++top) {
            while (uppers[top] != uppers[high]) ++top;
            visit(high, top);
        }
    }

    /// Afterwards each edge holds the best way between its ends through lower ranks.
    void offer_ways_through(Rank rank) {
        for (int low = hierarchy_.first_edge[rank]; low < hierarchy_.first_edge[rank + 1]; ++low) {
            const Weights near = weights_[low];
            if (near.rising == unreachable && near.falling == unreachable) continue;
            for_each_triangle(rank, low, [&](int high, int top) {
                const Weights through{near.falling + weights_[high].rising,
                                      weights_[high].falling + near.rising};
                if (through.rising < weights_[top].rising) {
                    weights_[top].rising = through.rising;
                    middles_[top].rising = rank;
                }
                if (through.falling < weights_[top].falling) {
                    weights_[top].falling = through.falling;
                    middles_[top].falling = rank;
                }
            });
        }
    }

    /// The edges above already hold true distances, so a way over one of them shows whether an
    /// edge of this rank is beaten. Afterwards these hold true distances too.
    void drop_beaten_edges(Rank rank) {
        const int first = hierarchy_.first_edge[rank];
        const int end = hierarchy_.first_edge[rank + 1];
        before_.assign(weights_.begin() + first, weights_.begin() + end);
        for (int low = first; low < end; ++low) {
            const Weights near = weights_[low];
            Weights best = near;
            for_each_triangle(rank, low, [&](int high, int top) {
                const Weights across = weights_[top];
                Weights& far = weights_[high];
                best.rising = std::min(best.rising, far.rising + across.falling);
                best.falling = std::min(best.falling, across.rising + far.falling);
                far.rising = std::min(far.rising, near.rising + across.rising);
                far.falling = std::min(far.falling, across.falling + near.falling);
            });
            weights_[low] = best;
            const Weights& was = before_[low - first];
            if (best.rising < was.rising || was.rising == unreachable) {
                middles_[low].rising = dropped;
            }
            if (best.falling < was.falling || was.falling == unreachable) {
                middles_[low].falling = dropped;
            }
        }
    }

    /// Both halves of a best way are best ways themselves, so they were kept.
    Step step(const Shortcuts& below, Rank from, Rank middle, Rank to) const {
        if (middle != no_rank) {
            return below.falling.between(middle, from).step + below.rising.between(middle, to).step;
        }
        const Turn& turn = hierarchy_.graph->turn(hierarchy_.arcs[from], hierarchy_.arcs[to]);
        return along_[from] + metric_.turning(turn);
    }

    Shortcuts collect() const {
        Shortcuts kept;
        kept.rising.all.reserve(std::ranges::count_if(
            middles_, [](const auto& middle) { return middle.rising != dropped; }));
        kept.falling.all.reserve(std::ranges::count_if(
            middles_, [](const auto& middle) { return middle.falling != dropped; }));
        for (Rank rank = 0; rank < hierarchy_.size(); ++rank) {
            for (int edge = hierarchy_.first_edge[rank]; edge < hierarchy_.first_edge[rank + 1];
                 ++edge) {
                const Rank upper = hierarchy_.uppers[edge];
                const auto [rising, falling] = middles_[edge];
                if (rising != dropped) {
                    kept.rising.all.push_back({step(kept, rank, rising, upper), upper, rising});
                }
                if (falling != dropped) {
                    kept.falling.all.push_back({step(kept, upper, falling, rank), upper, falling});
                }
            }
            kept.rising.first.push_back(static_cast<int>(kept.rising.all.size()));
            kept.falling.first.push_back(static_cast<int>(kept.falling.all.size()));
        }
        return kept;
    }

    const Hierarchy& hierarchy_;
    const Metric& metric_;
    std::vector<Step> along_;  ///< By rank.
    std::vector<Weights> weights_;
    std::vector<BothWays<Rank>> middles_;
    std::vector<Weights> before_;
};

}  // namespace

const Shortcut& ShortcutLists::between(Rank lower, Rank upper) const {
    return *std::ranges::lower_bound(at(lower), upper, {}, &Shortcut::upper);
}

Shortcuts customise(const Hierarchy& hierarchy, const Metric& metric) {
    return Customiser(hierarchy, metric).run();
}

}  // namespace rahyab::network

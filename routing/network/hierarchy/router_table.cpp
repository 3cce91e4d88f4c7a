// Many-to-many tables: each source climbs the hierarchy, and then one pass down the part of it
// that leads to the targets serves a whole batch of sources (RPHAST; Delling et al., 2011).
#include <algorithm>
#include <array>
#include <bit>
#include <unordered_map>
#include <utility>

#include "routing/base/parallel.hpp"
#include "routing/network/hierarchy/router.hpp"

// The widest vector instructions that the processor has are picked when the program starts.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__)
#define RAHYAB_WIDEST_VECTORS __attribute__((target_clones("default", "avx2", "avx512f")))
#else
#define RAHYAB_WIDEST_VECTORS
#endif

namespace rahyab::network {
namespace {

constexpr int batch_size = 16;

/// One step for each source of a batch, laid out so that loops over them become vector code.
struct alignas(64) Lanes {
    std::array<double, batch_size> weights;
    std::array<float, batch_size> amounts;
    std::array<float, batch_size> seconds;

    void clear() {
        weights.fill(unreachable);
        amounts.fill(Table::no_entry);
        seconds.fill(Table::no_entry);
    }
};

/// The ranks that lead down to a target, from the highest, and then the targets themselves.
struct Descent {
    struct Link {
        Step step;
        int from = 0;
    };
    std::vector<int> first_link{0};
    std::vector<Link> links;

    int size() const { return static_cast<int>(first_link.size()) - 1; }
    void end_node() { first_link.push_back(static_cast<int>(links.size())); }
};

/// What one thread works in.
struct Batch {
    std::vector<Lanes> lanes;  ///< By node of the descent.
    std::vector<char> seeded;  ///< Whether a node's lanes are of this batch yet.
    std::vector<Step> climb;   ///< By rank; blank between sources.

    void offer(int node, int lane, const Step& step) {
        Lanes& own = lanes[node];
        if (seeded[node] == 0) own.clear();
        seeded[node] = 1;
        if (step.weight >= own.weights[lane]) return;
        own.weights[lane] = step.weight;
        own.amounts[lane] = step.amount;
        own.seconds[lane] = step.seconds;
    }
};

/// Written with bits, since `?:` becomes branches or masked stores, which are much slower.
template <typename Bits, typename Number>
Number pick(bool first, Number one, Number other) {
    const Bits mask = Bits{0} - static_cast<Bits>(first);
    return std::bit_cast<Number>((std::bit_cast<Bits>(one) & mask) |
                                 (std::bit_cast<Bits>(other) & ~mask));
}

RAHYAB_WIDEST_VECTORS void sweep_down(const Descent& descent, Batch& batch) {
    for (int node = 0; node < descent.size(); ++node) {
        Lanes best;
        if (batch.seeded[node] != 0) {
            best = batch.lanes[node];
            batch.seeded[node] = 0;
        } else {
            best.clear();
        }
        for (int index = descent.first_link[node]; index < descent.first_link[node + 1]; ++index) {
            const Step step = descent.links[index].step;
            const Lanes& above = batch.lanes[descent.links[index].from];
#pragma GCC unroll 1  // Unrolled early, the loop would not be vectorised.
            for (int lane = 0; lane < batch_size; ++lane) {
                const double weight = above.weights[lane] + step.weight;
                const bool is_better = weight < best.weights[lane];
                best.weights[lane] = pick<std::uint64_t>(is_better, weight, best.weights[lane]);
                best.amounts[lane] = pick<std::uint32_t>(
                    is_better, above.amounts[lane] + step.amount, best.amounts[lane]);
                best.seconds[lane] = pick<std::uint32_t>(
                    is_better, above.seconds[lane] + step.seconds, best.seconds[lane]);
            }
        }
        batch.lanes[node] = best;
    }
}

}  // namespace

class Router::TableSweep {
public:
    TableSweep(const Router& router, std::span<const Endpoint> targets)
        : router_(router), hierarchy_(*router.hierarchy_), nodes_(hierarchy_.size(), absent) {
        std::vector<std::vector<Seed>> arrivals;
        for (const Endpoint& target : targets) {
            arrivals.push_back(router_.arrivals(target));
            for (const Seed& seed : arrivals.back()) nodes_[seed.rank] = wanted;
        }
        select_ranks();
        first_target_ = descent_.size();
        for (const std::vector<Seed>& seeds : arrivals) {
            for (const Seed& seed : seeds) {
                descent_.links.push_back({seed.step, nodes_[seed.rank]});
                targets_on_arc_[seed.position.arc].push_back({seed.position, descent_.size()});
            }
            descent_.end_node();
        }
    }

    /// Fills the rows of up to `batch_size` sources, the first of which is `first_row`.
    void fill(std::span<const Endpoint> sources, std::size_t first_row, Batch& batch,
              Table& table) const {
        batch.lanes.resize(descent_.size());
        batch.seeded.resize(descent_.size());
        batch.climb.resize(hierarchy_.size());
        for (int lane = 0; lane < std::ssize(sources); ++lane) {
            climb(sources[lane], lane, batch);
            offer_straight_ahead(sources[lane], lane, batch);
        }
        sweep_down(descent_, batch);

        const std::size_t columns = descent_.size() - first_target_;
        for (std::size_t lane = 0; lane < sources.size(); ++lane) {
            const std::size_t row = (first_row + lane) * columns;
            for (std::size_t column = 0; column < columns; ++column) {
                table.amounts[row + column] = batch.lanes[first_target_ + column].amounts[lane];
                table.seconds[row + column] = batch.lanes[first_target_ + column].seconds[lane];
            }
        }
    }

private:
    static constexpr int absent = -1;
    static constexpr int wanted = 0;

    struct Target {
        Position position;
        int node = 0;
    };

    void select_ranks() {
        const ShortcutLists& falling = router_.shortcuts_.falling;
        std::vector<Rank> selected;
        for (Rank rank = 0; rank < hierarchy_.size(); ++rank) {
            if (nodes_[rank] == absent) continue;
            selected.push_back(rank);
            for (const Shortcut& shortcut : falling.at(rank)) nodes_[shortcut.upper] = wanted;
        }
        std::ranges::reverse(selected);
        for (const Rank rank : selected) {
            nodes_[rank] = descent_.size();
            for (const Shortcut& shortcut : falling.at(rank)) {
                descent_.links.push_back({shortcut.step, nodes_[shortcut.upper]});
            }
            descent_.end_node();
        }
    }

    void climb(const Endpoint& source, int lane, Batch& batch) const {
        const auto improve = [&](Rank rank, const Step& step) {
            if (step.weight < batch.climb[rank].weight) batch.climb[rank] = step;
        };
        std::vector<Rank> roots;
        for (const Seed& seed : router_.departures(source)) {
            improve(seed.rank, seed.step);
            roots.push_back(seed.rank);
        }
        for_each_ancestor(hierarchy_, std::move(roots), [&](Rank rank) {
            const Step here = std::exchange(batch.climb[rank], {});
            if (here.weight == unreachable) return;
            if (nodes_[rank] != absent) batch.offer(nodes_[rank], lane, here);
            for (const Shortcut& shortcut : router_.shortcuts_.rising.at(rank)) {
                improve(shortcut.upper, here + shortcut.step);
            }
        });
    }

    void offer_straight_ahead(const Endpoint& source, int lane, Batch& batch) const {
        for (const Position start : source) {
            const auto found = targets_on_arc_.find(start.arc);
            if (found == targets_on_arc_.end()) continue;
            for (const Target& target : found->second) {
                batch.offer(target.node, lane, router_.straight_ahead(start, target.position));
            }
        }
    }

    const Router& router_;
    const Hierarchy& hierarchy_;
    std::vector<int> nodes_;  ///< By rank, its node in the descent.
    Descent descent_;
    int first_target_ = 0;
    std::unordered_map<Arc, std::vector<Target>> targets_on_arc_;
};

Table Router::table(std::span<const Endpoint> from, std::span<const Endpoint> to,
                    int threads) const {
    const TableSweep sweep(*this, to);
    Table table{std::vector<float>(from.size() * to.size()),
                std::vector<float>(from.size() * to.size())};
    std::vector<Batch> batches(thread_count(threads));
    const std::size_t batch_count = (from.size() + batch_size - 1) / batch_size;
    parallel_for(batch_count, threads, [&](std::size_t index, int worker) {
        const std::size_t first = index * batch_size;
        const std::size_t count = std::min<std::size_t>(batch_size, from.size() - first);
        sweep.fill(from.subspan(first, count), first, batches[worker], table);
    });
    return table;
}

}  // namespace rahyab::network

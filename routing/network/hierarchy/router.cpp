#include "routing/network/hierarchy/router.hpp"

#include <algorithm>

namespace rahyab::network {
namespace {

struct Label {
    double weight = unreachable;
    Rank via = no_rank;  ///< The lower end of the shortcut that gave the weight.
};

struct Labels {
    Label from_start;
    Label to_end;
};

/// By rank, and blank between searches, so that a search touches only its own few hundred.
std::vector<Labels>& blank_labels(int size) {
    thread_local std::vector<Labels> labels;
    if (std::ssize(labels) < size) labels.resize(size);
    return labels;
}

}  // namespace

/// Climbs the elimination tree from both ends, which needs no priority queue.
class Router::PathSearch {
public:
    PathSearch(const Router& router, std::span<const Position> from, std::span<const Position> to)
        : hierarchy_(*router.hierarchy_),
          shortcuts_(router.shortcuts_),
          labels_(blank_labels(hierarchy_.size())),
          departures_(router.departures(from)),
          arrivals_(router.arrivals(to)) {
        plant(departures_, &Labels::from_start);
        plant(arrivals_, &Labels::to_end);
    }

    PathSearch(const PathSearch&) = delete;
    PathSearch& operator=(const PathSearch&) = delete;

    ~PathSearch() {
        for_each_ancestor(hierarchy_, std::move(roots_), [this](Rank rank) { labels_[rank] = {}; });
    }

    std::optional<Path> path_lighter_than(double best) {
        Rank summit = no_rank;
        for_each_ancestor(hierarchy_, roots_, [&](Rank rank) {
            const Labels here = labels_[rank];
            if (here.from_start.weight + here.to_end.weight < best) {
                best = here.from_start.weight + here.to_end.weight;
                summit = rank;
            }
            if (here.from_start.weight < best) relax(rank, shortcuts_.rising, &Labels::from_start);
            if (here.to_end.weight < best) relax(rank, shortcuts_.falling, &Labels::to_end);
        });
        if (summit == no_rank) return std::nullopt;
        return path_over(summit);
    }

private:
    using End = Label Labels::*;

    void plant(const std::vector<Seed>& seeds, End end) {
        for (const Seed& seed : seeds) {
            double& weight = (labels_[seed.rank].*end).weight;
            weight = std::min(weight, seed.step.weight);
            roots_.push_back(seed.rank);
        }
    }

    void relax(Rank rank, const ShortcutLists& lists, End end) {
        const double weight = (labels_[rank].*end).weight;
        for (const Shortcut& shortcut : lists.at(rank)) {
            Label& label = labels_[shortcut.upper].*end;
            if (weight + shortcut.step.weight < label.weight) {
                label = {weight + shortcut.step.weight, rank};
            }
        }
    }

    std::vector<Rank> descent(Rank summit, End end) const {
        std::vector<Rank> ranks;
        for (Rank rank = summit; rank != no_rank; rank = (labels_[rank].*end).via) {
            ranks.push_back(rank);
        }
        return ranks;
    }

    Position seed_at(Rank rank, const std::vector<Seed>& seeds, End end) const {
        return std::ranges::find_if(seeds,
                                    [&](const Seed& seed) {
                                        return seed.rank == rank &&
                                               seed.step.weight == (labels_[rank].*end).weight;
                                    })
            ->position;
    }

    void unpack(Rank from, Rank to, Path& path) const {
        const Rank middle = from < to ? shortcuts_.rising.between(from, to).middle
                                      : shortcuts_.falling.between(to, from).middle;
        if (middle == no_rank) {
            const Arc arc = hierarchy_.arcs[from];
            path.push_back({arc, 0, hierarchy_.graph->metres(arc)});
            return;
        }
        unpack(from, middle, path);
        unpack(middle, to, path);
    }

    Path path_over(Rank summit) const {
        std::vector<Rank> ranks = descent(summit, &Labels::from_start);
        std::ranges::reverse(ranks);
        const std::vector<Rank> down = descent(summit, &Labels::to_end);
        ranks.insert(ranks.end(), down.begin() + 1, down.end());

        const Position start = seed_at(ranks.front(), departures_, &Labels::from_start);
        const Position end = seed_at(ranks.back(), arrivals_, &Labels::to_end);
        Path path{{start.arc, start.offset, hierarchy_.graph->metres(start.arc)}};
        for (std::size_t index = 1; index < ranks.size(); ++index) {
            unpack(ranks[index - 1], ranks[index], path);
        }
        path.push_back({end.arc, 0, end.offset});
        return path;
    }

    const Hierarchy& hierarchy_;
    const Shortcuts& shortcuts_;
    std::vector<Labels>& labels_;
    std::vector<Seed> departures_;
    std::vector<Seed> arrivals_;
    std::vector<Rank> roots_;
};

Router::Router(std::shared_ptr<const Hierarchy> hierarchy, Metric metric)
    : hierarchy_(std::move(hierarchy)),
      metric_(std::move(metric)),
      shortcuts_(customise(*hierarchy_, metric_)) {}

std::vector<Router::Seed> Router::departures(std::span<const Position> from) const {
    const Graph& graph = *hierarchy_->graph;
    std::vector<Seed> seeds;
    for (const Position start : from) {
        const Step rest = metric_.along({start.arc, start.offset, graph.metres(start.arc)});
        for (const Turn& turn : graph.turns(start.arc)) {
            seeds.push_back({hierarchy_->ranks[turn.to], rest + metric_.turning(turn), start});
        }
    }
    return seeds;
}

std::vector<Router::Seed> Router::arrivals(std::span<const Position> to) const {
    std::vector<Seed> seeds;
    for (const Position end : to) {
        const Rank rank = hierarchy_->ranks[end.arc];
        if (rank != no_rank) seeds.push_back({rank, metric_.along({end.arc, 0, end.offset}), end});
    }
    return seeds;
}

Step Router::straight_ahead(Position from, Position to) const {
    if (from.arc != to.arc || from.offset > to.offset) return {};
    return metric_.along({from.arc, from.offset, to.offset});
}

Step Router::measure(const Path& path) const {
    Step total = metric_.along(path.front());
    for (std::size_t index = 1; index < path.size(); ++index) {
        const Turn& turn = hierarchy_->graph->turn(path[index - 1].arc, path[index].arc);
        total = total + metric_.turning(turn) + metric_.along(path[index]);
    }
    return total;
}

std::optional<Path> Router::path(std::span<const Position> from,
                                 std::span<const Position> to) const {
    std::optional<Path> direct;
    double best = unreachable;
    for (const Position start : from) {
        for (const Position end : to) {
            const double weight = straight_ahead(start, end).weight;
            if (weight >= best) continue;
            best = weight;
            direct = Path{{start.arc, start.offset, end.offset}};
        }
    }
    std::optional<Path> turning = PathSearch(*this, from, to).path_lighter_than(best);
    return turning ? std::move(turning) : std::move(direct);
}

}  // namespace rahyab::network

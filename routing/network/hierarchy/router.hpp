// Best paths and many-to-many tables under one metric. Safe to use from several threads.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "routing/network/hierarchy/shortcuts.hpp"

namespace rahyab::network {

/// Row by row (from * columns + to). Both figures are `no_entry` where there is no way.
struct Table {
    static constexpr float no_entry = std::numeric_limits<float>::infinity();

    std::vector<float> amounts;
    std::vector<float> seconds;
};

class Router {
public:
    Router(std::shared_ptr<const Hierarchy> hierarchy, Metric metric);

    std::optional<Path> path(std::span<const Position> from, std::span<const Position> to) const;

    Step measure(const Path& path) const;

    Table table(std::span<const Endpoint> from, std::span<const Endpoint> to, int threads) const;

private:
    class PathSearch;
    class TableSweep;

    /// The drive between a position and the tail of an arc, where shortcuts start and end.
    struct Seed {
        Rank rank = no_rank;
        Step step;
        Position position;
    };

    std::vector<Seed> departures(std::span<const Position> from) const;
    std::vector<Seed> arrivals(std::span<const Position> to) const;
    /// Unreachable unless `to` lies ahead on the same arc.
    Step straight_ahead(Position from, Position to) const;

    std::shared_ptr<const Hierarchy> hierarchy_;
    Metric metric_;
    Shortcuts shortcuts_;
};

}  // namespace rahyab::network

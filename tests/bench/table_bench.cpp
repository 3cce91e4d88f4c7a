// Times each step from an extract to a table of the fastest ways by car, within one process.
//
//     table_bench EXTRACT POINTS THREADS
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <string>

#include "osm/import.hpp"
#include "routing/base/random.hpp"
#include "routing/network/hierarchy/router.hpp"
#include "routing/network/matching/snap.hpp"
#include "routing/network/queries/reach.hpp"
#include "routing/network/store/shape.hpp"

namespace {

using namespace rahyab;
using namespace rahyab::network;

/// Prints "NAME SECONDS".
template <typename Work>
auto timed(const char* name, Work work) {
    const auto start = std::chrono::steady_clock::now();
    auto result = work();
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    fmt::print("{} {:.4f}\n", name, taken.count());
    return result;
}

std::vector<LonLat> random_points(const Graph& graph, int count) {
    Random random(1);
    std::vector<LonLat> points;
    while (std::ssize(points) < count) {
        const Arc arc = random.below(graph.arc_count());
        if (!graph.is_connected(arc)) continue;
        points.push_back(point_at(graph.network(), graph.street(arc), graph.metres(arc) / 2));
    }
    return points;
}

void run(const std::string& extract, int count, int threads) {
    const auto network =
        timed("import_s", [&] { return std::make_shared<Network>(osm::import_extract(extract)); });
    const auto graph = timed(
        "graph_s", [&] { return std::make_shared<Graph>(network, usual_vehicle(Profile::car)); });
    const auto index = timed("index_s", [&] { return std::make_unique<SegmentIndex>(network); });
    const auto hierarchy = timed("order_s", [&] { return std::make_shared<Hierarchy>(graph); });
    const Pace pace(graph, {});
    const Router router =
        timed("customise_s", [&] { return Router(hierarchy, goal_metric(pace, {})); });

    const std::vector<LonLat> points = random_points(*graph, count);
    const auto ends = timed("snap_s", [&] {
        std::vector<Endpoint> all(points.size());
        std::ranges::transform(points, all.begin(), [&](LonLat point) {
            return snap_endpoint(*index, *graph, point).value().positions;
        });
        return all;
    });
    timed("table_s", [&] { return router.table(ends, ends, threads); });
    timed("paths_s", [&] {
        std::vector<std::optional<Path>> paths(ends.size());
        std::ranges::transform(ends, paths.begin(),
                               [&](const Endpoint& end) { return router.path(ends.front(), end); });
        return paths;
    });
    fmt::print("arcs {}\nedges {}\n", hierarchy->size(), hierarchy->uppers.size());
}

}  // namespace

int main(int argc, char** argv) try {
    if (argc != 4) throw std::invalid_argument("usage: table_bench EXTRACT POINTS THREADS");
    run(argv[1], std::stoi(argv[2]), std::stoi(argv[3]));
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}

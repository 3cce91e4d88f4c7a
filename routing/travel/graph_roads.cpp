#include "routing/travel/graph_roads.hpp"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>

#include <algorithm>
#include <cmath>

namespace rahyab::travel {
namespace {

struct PricedEdge {
    float cost;
};
using PricedGraph =
    boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, PricedEdge>;

}  // namespace

GraphRoads::GraphRoads(int vertices, const std::vector<Edge>& edges)
    : vertices_(vertices), distances_(vertices_ * vertices_) {
    std::vector<std::pair<int, int>> ends;
    std::vector<PricedEdge> arcs;
    for (const Edge& edge : edges) {
        ends.emplace_back(edge.one, edge.other);
        ends.emplace_back(edge.other, edge.one);
        arcs.insert(arcs.end(), 2, {static_cast<float>(edge.cost)});
        if (edge.is_served) service_costs_[std::minmax(edge.one, edge.other)] = edge.cost;
    }
    const PricedGraph graph(boost::edges_are_unsorted_multi_pass, ends.begin(), ends.end(),
                            arcs.begin(), vertices_);
    for (std::size_t from = 0; from < vertices_; ++from) {
        boost::dijkstra_shortest_paths_no_color_map(
            graph, from,
            boost::weight_map(boost::get(&PricedEdge::cost, graph))
                .distance_map(&distances_[from * vertices_])
                .distance_inf(static_cast<float>(model::never)));
    }
}

model::Drive GraphRoads::serve(int /*vehicle_type*/, model::Place entry, model::Place exit,
                               double /*start*/, double /*load_share*/) const {
    return drive_of(service_costs_.at(std::minmax(entry, exit)));
}

/// The vertex whose nearest one among `from` is farthest.
model::Place GraphRoads::farthest(const std::vector<model::Place>& from) const {
    model::Place best = from.front();
    double most = 0;
    for (model::Place vertex = 0; vertex < static_cast<model::Place>(vertices_); ++vertex) {
        double least = model::never;
        for (const model::Place other : from)
            least = std::min<double>(least, distance(other, vertex));
        if (least == model::never || least <= most) continue;
        most = least;
        best = vertex;
    }
    return best;
}

/// Each axis runs between two far-flung vertices.
std::vector<model::Point> GraphRoads::drawing() const {
    const model::Place west = farthest({0});
    const model::Place east = farthest({west});
    const model::Place south = farthest({west, east});
    const model::Place north = farthest({west, east, south});
    std::vector<model::Point> points;
    for (model::Place vertex = 0; vertex < static_cast<model::Place>(vertices_); ++vertex) {
        const model::Point point{distance(west, vertex) - distance(east, vertex),
                                 distance(south, vertex) - distance(north, vertex)};
        points.push_back(std::isfinite(point.x) ? point : model::Point{});
    }
    return points;
}

}  // namespace rahyab::travel

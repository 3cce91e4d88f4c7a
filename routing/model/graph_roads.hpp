// Travel on a plain undirected graph, as the arc routing benchmarks define it.
#pragma once

#include <map>
#include <vector>

#include "routing/model/uniform_roads.hpp"

namespace rahyab::model {

/// A place is a vertex.
class GraphRoads : public UniformRoads<GraphRoads> {
public:
    struct Edge {
        Place one = 0;
        Place other = 0;
        double cost = 0;
        bool is_served = false;
    };

    /// Finds all shortest paths, so memory grows with the square of `vertices`.
    GraphRoads(int vertices, const std::vector<Edge>& edges);

    double distance(Place from, Place to) const { return distances_[from * vertices_ + to]; }
    Drive serve(int vehicle_type, Place entry, Place exit, double start,
                double load_share) const override;

    /// A point for each vertex, such that near vertices get near points.
    std::vector<Point> drawing() const;

private:
    Place farthest(const std::vector<Place>& from) const;

    std::size_t vertices_;
    std::vector<float> distances_;
    std::map<std::pair<Place, Place>, double> service_costs_;  ///< The lower vertex first.
};

}  // namespace rahyab::model

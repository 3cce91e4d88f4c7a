// Travel on a plain undirected graph, as the arc routing benchmarks define it.
#pragma once

#include <map>
#include <vector>

#include "routing/travel/uniform_roads.hpp"

namespace rahyab::travel {

/// A place is a vertex.
class GraphRoads : public UniformRoads<GraphRoads> {
public:
    struct Edge {
        model::Place one = 0;
        model::Place other = 0;
        double cost = 0;
        bool is_served = false;
    };

    /// Finds all shortest paths, so memory grows with the square of `vertices`.
    GraphRoads(int vertices, const std::vector<Edge>& edges);

    double distance(model::Place from, model::Place to) const {
        return distances_[from * vertices_ + to];
    }
    model::Drive serve(int vehicle_type, model::Place entry, model::Place exit, double start,
                       double load_share) const override;

    /// A point for each vertex, such that near vertices get near points.
    std::vector<model::Point> drawing() const;

private:
    model::Place farthest(const std::vector<model::Place>& from) const;

    std::size_t vertices_;
    std::vector<float> distances_;
    std::map<std::pair<model::Place, model::Place>, double>
        service_costs_;  ///< The lower vertex first.
};

}  // namespace rahyab::travel

#include "plugin/app/results/layers/territory_layer.hpp"

#include <fmt/ranges.h>

#include "geodata/spatial/nearest_areas.hpp"
#include "plugin/app/results/styles.hpp"

namespace rahyab::results {

output::Layer territories_layer(const solve::Outcome& outcome) {
    constexpr double margin_metres = 150;
    const std::vector<model::Route>& routes = outcome.plan.routes;
    std::vector<spatial::OwnedPoint> points;
    for (int route = 0; route < std::ssize(routes); ++route) {
        for (const model::Call& call : routes[route].calls) {
            if (call.kind == model::CallKind::task)
                points.push_back({outcome.job.work[call.index].label.at, route});
        }
    }
    const std::vector<output::Category> vehicles = vehicle_categories(outcome);
    output::Layer layer{"territories",
                        Shape::polygon,
                        {{"vehicle"}, {"veh_type"}, {"penalty", output::Unit::real}}};
    for (spatial::OwnedArea& area : spatial::nearest_areas(points, margin_metres)) {
        Names names;
        Names kinds;
        for (const int route : area.owners) {
            names.push_back(outcome.vehicle_names[route]);
            kinds.push_back(outcome.crew_of(route).kind);
        }
        const std::string owners = fmt::format("{}", fmt::join(names, "; "));
        layer.features.push_back(
            {{.polygons = std::move(area.polygons)},
             {owners, fmt::format("{}", fmt::join(kinds, "; ")), {}},
             owners,
             names.size() == 1 ? vehicles[area.owners.front()].colour : shared_grey});
    }
    layer.style = territories_style(vehicles);
    return layer;
}

}  // namespace rahyab::results

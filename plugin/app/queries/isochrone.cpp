#include "plugin/app/queries/isochrone.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/spatial/areas.hpp"
#include "plugin/app/base/console.hpp"
#include "plugin/app/queries/overview.hpp"
#include "plugin/app/results/styles.hpp"
#include "routing/base/error.hpp"
#include "routing/network/queries/service_area.hpp"
#include "routing/network/store/shape.hpp"

namespace rahyab::app {
namespace {

using geodata::FieldType;

/// From green for the nearest to red for the farthest.
std::vector<Category> limit_categories(const std::vector<double>& limits, std::string_view unit) {
    constexpr std::array ramp{"#1a9850", "#91cf60", "#e6d84b", "#fc8d59", "#d73027"};
    std::vector<Category> categories;
    for (std::size_t index = 0; index < limits.size(); ++index) {
        const std::size_t shade =
            index * (ramp.size() - 1) / std::max<std::size_t>(limits.size() - 1, 1);
        categories.push_back({fmt::format("{}", limits[index]),
                              fmt::format("{} {}", limits[index], unit), ramp[shade]});
    }
    return categories;
}

Isochrones empty_layers(const IsochroneRequest& request) {
    const std::string field = request.measure == network::Measure::time ? "minutes" : "metres";
    const std::vector<Category> categories = limit_categories(request.limits, field);
    return {{.name = "areas",
             .shape = Shape::polygon,
             .fields = {{"id"}, {field, FieldType::real}, {"street_km", FieldType::real}},
             .style = area_style(field, categories)},
            {.name = "reached",
             .shape = Shape::line,
             .fields = {{"id"},
                        {field, FieldType::real},
                        {"way_id", FieldType::integer},
                        {"name"},
                        {"dist_m", FieldType::real}},
             .style = line_style(field, categories, 0.5, Stroke::solid)}};
}

Line line_of(const network::Network& network, const network::ReachedPart& part) {
    Line line;
    for (const auto& point :
         shape(network, network::directed(part.segment, false), part.from, part.to)) {
        line.push_back(point.at);
    }
    return line;
}

void add_centre(const network::Network& network, const IsochroneRequest& request,
                const std::string& id, const std::vector<network::ReachedPart>& parts,
                Isochrones& layers) {
    std::vector<Line> lines;
    std::vector<geodata::Feature> areas;
    double metres = 0;
    for (int limit = 0; limit < std::ssize(request.limits); ++limit) {
        for (const network::ReachedPart& part : parts) {
            if (part.limit != limit) continue;
            const network::Way& way = network.ways[network.segments[part.segment].way];
            lines.push_back(line_of(network, part));
            metres += part.to - part.from;
            layers.streets.features.push_back({{.lines = {lines.back()}},
                                               {id, request.limits[limit], way.osm_id, way.name,
                                                real_value(part.to - part.from, 1)}});
        }
        Geometry area;
        if (!lines.empty()) area.polygons = {geodata::area_around(lines, request.buffer_m)};
        areas.push_back({area, {id, request.limits[limit], real_value(metres / 1000, 3)}, id});
    }
    if (lines.empty())
        show_warning(fmt::format("no street can be reached from {} at that hour", id));
    layers.areas.features.insert(layers.areas.features.end(), areas.rbegin(), areas.rend());
}

std::vector<network::Endpoint> locate_centres(const Traveller& traveller,
                                              const std::vector<geodata::NamedPoint>& centres) {
    std::vector<network::Endpoint> endpoints;
    std::string faults;
    for (const auto& [id, at] : centres) {
        try {
            endpoints.push_back(traveller.require(at, "centre " + id));
        } catch (const InputError& error) {
            faults += fmt::format("{}{}", faults.empty() ? "" : "\n", error.what());
        }
    }
    if (!faults.empty()) throw InputError(faults);
    return endpoints;
}

}  // namespace

Isochrones find_isochrones(const Traveller& traveller, const IsochroneRequest& request) {
    const std::vector<network::Endpoint> starts = locate_centres(traveller, request.centres);
    std::vector<double> limits = request.limits;
    for (double& limit : limits) limit *= request.measure == network::Measure::time ? 60 : 1;
    Isochrones layers = empty_layers(request);
    // What can be reached at all is asked, so turning round costs its time and no more.
    network::Reach reach(traveller.pace(), {request.measure, 0});
    for (std::size_t centre = 0; centre < starts.size(); ++centre) {
        show_progress(static_cast<double>(centre) / static_cast<double>(starts.size()),
                      "Finding what can be reached");
        reach.search(starts[centre], traveller.depart().value_or(0), limits.back());
        add_centre(traveller.network(), request, request.centres[centre].id,
                   reached_parts(traveller.graph(), reach, request.measure, limits), layers);
    }
    end_progress();
    return layers;
}

}  // namespace rahyab::app

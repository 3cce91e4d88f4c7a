#include "plugin/app/queries/isochrone.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/language.hpp"
#include "geodata/output/styles.hpp"
#include "geodata/spatial/areas.hpp"
#include "plugin/app/base/console.hpp"
#include "routing/base/error.hpp"
#include "routing/network/queries/service_area.hpp"
#include "routing/network/store/shape.hpp"

namespace rahyab::queries {
namespace {

using output::Unit;

/// From green for the nearest to red for the farthest.
std::vector<output::Category> limit_categories(const std::vector<double>& limits,
                                               std::string_view unit) {
    constexpr std::array ramp{"#1a9850", "#91cf60", "#e6d84b", "#fc8d59", "#d73027"};
    std::vector<output::Category> categories;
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
    const std::vector<output::Category> categories = limit_categories(request.limits, field);
    return {{.name = "areas",
             .shape = Shape::polygon,
             .fields = {{"id"}, {field, Unit::real}, {"street_km", Unit::real}},
             .style = output::area_style(field, categories)},
            {.name = "reached",
             .shape = Shape::line,
             .fields = {{"id"},
                        {field, Unit::real},
                        {"way_id", Unit::whole},
                        {"name"},
                        {"dist_m", Unit::real}},
             .style = output::line_style(field, categories, 0.5, output::Stroke::solid)}};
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
    std::vector<output::Feature> areas;
    double metres = 0;
    for (int limit = 0; limit < std::ssize(request.limits); ++limit) {
        for (const network::ReachedPart& part : parts) {
            if (part.limit != limit) continue;
            const network::Way& way = network.ways[network.segments[part.segment].way];
            lines.push_back(line_of(network, part));
            metres += part.to - part.from;
            layers.streets.features.push_back({{.lines = {lines.back()}},
                                               {id, request.limits[limit], way.osm_id, way.name,
                                                output::rounded(part.to - part.from, 10)}});
        }
        Geometry area;
        if (!lines.empty()) area.polygons = {spatial::area_around(lines, request.buffer_m)};
        areas.push_back(
            {area, {id, request.limits[limit], output::rounded(metres / 1000, 1000)}, id});
    }
    if (lines.empty()) show_warning(tr("no street can be reached from {} at that hour", id));
    layers.areas.features.insert(layers.areas.features.end(), areas.rbegin(), areas.rend());
}

std::vector<network::Endpoint> locate_centres(const QueryContext& context,
                                              const std::vector<tables::NamedPoint>& centres) {
    std::vector<network::Endpoint> endpoints;
    std::string faults;
    for (const auto& [id, at] : centres) {
        try {
            endpoints.push_back(context.require(at, tr("centre {}", id)));
        } catch (const InputError& error) {
            faults += fmt::format("{}{}", faults.empty() ? "" : "\n", error.what());
        }
    }
    if (!faults.empty()) throw InputError(faults);
    return endpoints;
}

}  // namespace

Isochrones find_isochrones(const QueryContext& context, const IsochroneRequest& request) {
    const std::vector<network::Endpoint> starts = locate_centres(context, request.centres);
    std::vector<double> limits = request.limits;
    for (double& limit : limits) limit *= request.measure == network::Measure::time ? 60 : 1;
    Isochrones layers = empty_layers(request);
    // What can be reached at all is asked, so turning round costs its time and no more.
    network::Reach reach(context.pace(), {request.measure, 0});
    for (std::size_t centre = 0; centre < starts.size(); ++centre) {
        show_progress(static_cast<double>(centre) / static_cast<double>(starts.size()),
                      tr("Finding what can be reached"));
        reach.search(starts[centre], context.depart().value_or(0), limits.back());
        add_centre(context.network(), request, request.centres[centre].id,
                   reached_parts(context.graph(), reach, request.measure, limits), layers);
    }
    end_progress();
    return layers;
}

}  // namespace rahyab::queries

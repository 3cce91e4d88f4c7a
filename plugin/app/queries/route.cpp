#include "plugin/app/queries/route.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/words.hpp"
#include "plugin/app/base/console.hpp"
#include "plugin/app/queries/overview.hpp"
#include "plugin/app/results/styles.hpp"
#include "routing/base/error.hpp"
#include "routing/network/queries/trace.hpp"

namespace rahyab::app {
namespace {

using geodata::FieldType;

network::Journey best_journey(const Traveller& traveller, LonLat from, LonLat to,
                              network::Measure minimise) {
    const double depart = traveller.depart().value_or(0);
    network::Reach reach(traveller.pace(), {minimise});
    reach.search(traveller.require(from, "--from"), depart);
    std::optional<network::Journey> journey = reach.journey(traveller.require(to, "--to"));
    if (journey) return std::move(*journey);
    throw InputError(fmt::format("no legal way leads from --from to --to for the {} profile{}",
                                 name_of(traveller.graph().vehicle().profile),
                                 traveller.pace().clock().closes_anything()
                                     ? " at that hour, when some streets are closed"
                                     : "; they lie on parts of the map that do not join"));
}

bool has_heights(const network::Trace& trace) {
    return std::ranges::any_of(trace.points,
                               [](const auto& point) { return point.height.has_value(); });
}

std::string directions_text(const network::Trace& trace) {
    std::string text;
    for (const network::Direction& step : trace.directions) {
        text += fmt::format("{:>7.0f} m  {}\n", step.metres, describe(step));
    }
    return text;
}

std::string totals_text(const network::Journey& journey, const network::Trace& trace, bool timed) {
    std::string text = fmt::format("{:.2f} km in {:.1f} min", journey.metres / 1000,
                                   (journey.arrive - journey.depart) / 60);
    if (has_heights(trace)) {
        text += fmt::format(", {:.0f} m up and {:.0f} m down", trace.climb, trace.descent);
    }
    if (timed) text += fmt::format(", arriving at {}", clock_text(journey.arrive));
    return text + '\n';
}

geodata::Layer line_layer(const network::Journey& journey, const network::Trace& trace,
                          bool timed) {
    Line line;
    for (const network::TracePoint& point : trace.points) line.push_back(point.at);
    if (line.size() == 1) line.push_back(line.front());
    const auto height = [&](double metres) {
        return has_heights(trace) ? real_value(metres, 1) : geodata::Value{};
    };
    const auto clock = [&](double time) { return timed ? clock_text(time) : geodata::Value{}; };
    return {"route",
            Shape::line,
            {{"dist_m", FieldType::real},
             {"time_s", FieldType::real},
             {"wait_s", FieldType::real},
             {"climb_m", FieldType::real},
             {"descent_m", FieldType::real},
             {"depart"},
             {"arrive"}},
            {{{.lines = {line}},
              {real_value(journey.metres, 1), real_value(journey.arrive - journey.depart, 1),
               real_value(journey.waiting_seconds, 1), height(trace.climb), height(trace.descent),
               clock(journey.depart), clock(journey.arrive)},
              "route"}},
            line_style("dist_m", {{"", "route", vehicle_colour(0)}}, 1, Stroke::arrowed)};
}

geodata::Layer directions_layer(const network::Trace& trace) {
    geodata::Layer layer{"directions",
                         Shape::point,
                         {{"seq", FieldType::integer},
                          {"manoeuvre"},
                          {"street"},
                          {"text"},
                          {"dist_m", FieldType::real},
                          {"time_s", FieldType::real}}};
    for (const network::Direction& step : trace.directions) {
        const std::int64_t number = std::ssize(layer.features) + 1;
        layer.features.push_back(
            {{.points = {step.at}},
             {number, std::string(name_of(step.manoeuvre)), step.street, describe(step),
              real_value(step.metres, 1), real_value(step.seconds, 1)},
             describe(step)});
    }
    layer.style = point_style("seq", {{"", "manoeuvre", vehicle_colour(0)}}, 2.5, "seq");
    return layer;
}

}  // namespace

FoundRoute find_route(const Traveller& traveller, LonLat from, LonLat to,
                      network::Measure minimise) {
    const network::Journey journey = best_journey(traveller, from, to, minimise);
    const network::Trace trace = network::trace(traveller.graph(), journey);
    if (journey.waiting_seconds > 0) {
        show_warning(fmt::format("the route waits {:.0f} min outside a closed zone",
                                 journey.waiting_seconds / 60));
    }
    const bool timed = traveller.depart().has_value();
    return {directions_text(trace) + totals_text(journey, trace, timed),
            line_layer(journey, trace, timed), directions_layer(trace)};
}

}  // namespace rahyab::app

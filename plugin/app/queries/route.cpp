#include "plugin/app/queries/route.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/words.hpp"
#include "geodata/output/styles.hpp"
#include "plugin/app/base/console.hpp"
#include "routing/base/error.hpp"
#include "routing/network/queries/trace.hpp"

namespace rahyab::queries {
namespace {

using output::Layer;
using output::rounded;
using output::Unit;

network::Journey best_journey(const QueryContext& context, LonLat from, LonLat to,
                              network::Measure minimise) {
    const double depart = context.depart().value_or(0);
    network::Reach reach(context.pace(), {minimise});
    reach.search(context.require(from, "--from"), depart);
    std::optional<network::Journey> journey = reach.journey(context.require(to, "--to"));
    if (journey) return std::move(*journey);
    throw InputError(tr("no legal way leads from --from to --to for the {} profile{}",
                        name_of(context.graph().vehicle().profile),
                        context.pace().closes_anything()
                            ? tr(" at that hour, when some streets are closed")
                            : tr("; they lie on parts of the map that do not join")));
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
    std::string text = tr("{:.2f} km in {:.1f} min", journey.metres / 1000,
                          (journey.arrive - journey.depart) / 60);
    if (has_heights(trace)) {
        text += tr(", {:.0f} m up and {:.0f} m down", trace.climb, trace.descent);
    }
    if (timed) text += tr(", arriving at {}", clock_text(journey.arrive));
    return text + '\n';
}

Layer line_layer(const network::Journey& journey, const network::Trace& trace, bool timed) {
    Line line;
    for (const network::TracePoint& point : trace.points) line.push_back(point.at);
    if (line.size() == 1) line.push_back(line.front());
    const auto height = [&](double metres) {
        return has_heights(trace) ? rounded(metres, 10) : output::no_value;
    };
    const auto clock = [&](double time) {
        return timed ? plain_clock_text(time) : output::Value();
    };
    Layer layer =
        output::one_row("route", "",
                        {{"dist_m", Unit::real, rounded(journey.metres, 10)},
                         {"time_s", Unit::real, rounded(journey.arrive - journey.depart, 10)},
                         {"wait_s", Unit::real, rounded(journey.waiting_seconds, 10)},
                         {"climb_m", Unit::real, height(trace.climb)},
                         {"descent_m", Unit::real, height(trace.descent)},
                         {"depart", Unit::text, clock(journey.depart)},
                         {"arrive", Unit::text, clock(journey.arrive)}});
    layer.shape = Shape::line;
    layer.features.front().geometry.lines = {line};
    layer.features.front().label = "route";
    layer.style = output::line_style("dist_m", {{"", "route", output::series_colour(0)}}, 1,
                                     output::Stroke::arrowed);
    return layer;
}

Layer directions_layer(const network::Trace& trace) {
    const output::Attributes<network::Direction> attributes{
        {"seq", Unit::whole, [&](auto& step) { return &step - trace.directions.data() + 1; }},
        {"manoeuvre", Unit::text, [](auto& step) { return std::string(name_of(step.manoeuvre)); }},
        {"street", Unit::text, &network::Direction::street},
        {"text", Unit::text, [](auto& step) { return describe(step); }},
        {"dist_m", Unit::real, [](auto& step) { return rounded(step.metres, 10); }},
        {"time_s", Unit::real, [](auto& step) { return rounded(step.seconds, 10); }}};
    Layer layer{"directions", Shape::point, output::fields_of(attributes)};
    for (const network::Direction& step : trace.directions) {
        layer.features.push_back(
            {{.points = {step.at}}, output::values_of(attributes, step), describe(step)});
    }
    layer.style =
        output::point_style("seq", {{"", "manoeuvre", output::series_colour(0)}}, 2.5, "seq");
    return layer;
}

}  // namespace

FoundRoute find_route(const QueryContext& context, LonLat from, LonLat to,
                      network::Measure minimise) {
    const network::Journey journey = best_journey(context, from, to, minimise);
    const network::Trace trace = network::trace(context.graph(), journey);
    if (journey.waiting_seconds > 0) {
        show_warning(tr("the route waits {:.0f} min outside a closed zone or street",
                        journey.waiting_seconds / 60));
    }
    const bool timed = context.depart().has_value();
    return {directions_text(trace) + totals_text(journey, trace, timed),
            line_layer(journey, trace, timed), directions_layer(trace)};
}

}  // namespace rahyab::queries

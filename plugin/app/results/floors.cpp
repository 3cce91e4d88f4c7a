#include "plugin/app/results/floors.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/language.hpp"
#include "geodata/base/text.hpp"
#include "geodata/output/styles.hpp"

namespace rahyab::results {
namespace {

using output::Unit;

constexpr double floor_left = 50;
constexpr double floor_top = 44;
constexpr double line_height = 19;

void add_items(FloorLayout& layout, const Visit& visit, const model::Call& call) {
    for (std::size_t index = 0; index < call.placements.size(); ++index) {
        const packing::Item& item = visit.task->items[index];
        const packing::Placement& place = call.placements[index];
        layout.items.push_back({visit.work->item_names.at(index), visit.label->id, visit.seq, place,
                                place.rotated ? item.length : item.width,
                                place.rotated ? item.width : item.length});
    }
}

/// Each text is an element of its own, so that a right-to-left name cannot reorder a line.
std::string words(double x, double y, const std::string& text, const char* style = "") {
    return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", x, y, style,
                       escape_markup(text));
}

std::string box(double x, double y, double width, double height, const std::string& colour) {
    return fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{}" )"
                       "fill-opacity=\"0.35\" stroke=\"#1d2530\"/>\n",
                       x, y, width, height, colour);
}

/// Where a text starts that is `x` from the margin at which lines begin.
double along_line(double x, int page_width) {
    return is_right_to_left() ? page_width - x : x;
}

std::string list_line(double y, int page_width, const std::vector<std::string>& cells,
                      const char* style = "") {
    constexpr double shares[] = {0.08, 0.19, 0.46, 0.71, 0.89};
    std::string text;
    for (std::size_t column = 0; column < cells.size(); ++column) {
        text += words(along_line(shares[column] * page_width, page_width), y, cells[column], style);
    }
    return text;
}

}  // namespace

std::vector<FloorLayout> floor_layouts(const solve::Outcome& outcome,
                                       const std::vector<TracedRoute>& routes) {
    std::vector<FloorLayout> layouts;
    for (std::size_t route = 0; route < routes.size(); ++route) {
        const TracedRoute& traced = routes[route];
        if (!traced.type->floor) continue;
        for (int trip = 1; trip <= traced.visits.back().trip; ++trip) {
            FloorLayout layout{route, traced.vehicle, trip, *traced.type->floor};
            for (const Visit& visit : traced.trip(trip)) {
                if (visit.task == nullptr) continue;
                add_items(layout, visit, outcome.plan.routes[route].calls[visit.seq]);
            }
            std::ranges::sort(layout.items, {}, [](const PlacedItem& item) {
                return std::pair(item.place.y, item.place.x);
            });
            if (!layout.items.empty()) layouts.push_back(std::move(layout));
        }
    }
    return layouts;
}

output::Layer loading_table(const std::vector<FloorLayout>& layouts) {
    struct Loaded {
        const FloorLayout& layout;
        const PlacedItem& item;
    };
    std::vector<Loaded> rows;
    for (const FloorLayout& layout : layouts) {
        for (const PlacedItem& item : layout.items) rows.push_back({layout, item});
    }
    return output::tabulate(
        "loading", tr("Loading"), rows,
        {{"vehicle", Unit::text, [](auto& row) { return row.layout.vehicle; }},
         {"trip", Unit::whole, [](auto& row) { return row.layout.trip; }},
         {"load_order", Unit::whole,
          [](auto& row) { return &row.item - &row.layout.items[0] + 1; }},
         {"item", Unit::text, [](auto& row) { return row.item.name; }},
         {"id", Unit::text, [](auto& row) { return row.item.stop; }},
         {"seq", Unit::whole, [](auto& row) { return row.item.seq; }},
         {"x_cm", Unit::whole, [](auto& row) { return row.item.place.x; }},
         {"y_cm", Unit::whole, [](auto& row) { return row.item.place.y; }},
         {"width_cm", Unit::whole, [](auto& row) { return row.item.across; }},
         {"length_cm", Unit::whole, [](auto& row) { return row.item.along; }},
         {"rotated", Unit::flag, [](auto& row) { return row.item.place.rotated; }}});
}

std::string floor_drawing(const FloorLayout& layout, int page_width) {
    constexpr const char* centred = R"(text-anchor="middle" dominant-baseline="central")";
    constexpr const char* bold = R"(font-weight="bold")";
    const auto [width, length] = layout.floor;
    const double scale = std::min((page_width - 2 * floor_left) / length, 0.5 * page_width / width);
    const double middle = floor_top + width * scale / 2;

    std::string parts = words(along_line(floor_left, page_width), 28,
                              tr("Trip {} of {}", layout.trip, layout.vehicle), bold) +
                        words(along_line(page_width - floor_left, page_width), 28,
                              tr("floor {} × {} cm", width, length), R"(text-anchor="end")") +
                        box(floor_left, floor_top, length * scale, width * scale, "#eceff3") +
                        words(floor_left - 24, middle, tr("Cab"), centred) +
                        words(floor_left + length * scale + 24, middle, tr("Door"), centred);
    double y = floor_top + width * scale + 26;
    parts += list_line(y, page_width,
                       {tr("Load"), tr("Item"), tr("Across × along"), tr("For stop"), tr("Visit")},
                       bold);

    int order = 0;
    for (const auto& [name, stop, seq, place, across, along] : layout.items) {
        const std::string number = local_digits(std::to_string(++order));
        const std::string colour = output::series_colour(seq % 10);
        const double left = floor_left + place.y * scale;
        const double top = floor_top + place.x * scale;
        parts += box(left, top, along * scale, across * scale, colour) +
                 words(left + along * scale / 2, top + across * scale / 2, number, centred);
        y += line_height;
        const std::string size =
            place.rotated ? tr("{} × {}, turned", across, along) : tr("{} × {}", across, along);
        parts +=
            box(along_line(0.08 * page_width - 12, page_width) - 6, y - 11, 12, 12, colour) +
            list_line(y, page_width, {number, name, size, stop, local_digits(std::to_string(seq))});
    }
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1:.0f}" )"
        R"(viewBox="0 0 {0} {1:.0f}" font-family="Rahyab, sans-serif" font-size="13" )"
        R"(direction="{3}" fill="#1d2530">)"
        "\n<path d=\"M0 0H{0}V{1:.0f}H0z\" fill=\"#fff\"/>\n{2}</svg>\n",
        page_width, y + 16, parts, is_right_to_left() ? "rtl" : "ltr");
}

}  // namespace rahyab::results

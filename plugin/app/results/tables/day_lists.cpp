#include "plugin/app/results/tables/day_lists.hpp"

#include <algorithm>
#include <map>

#include "plugin/app/results/layers/layers.hpp"
#include "plugin/app/results/tables/plan_tables.hpp"

namespace rahyab::results {
namespace {

using output::Layer;
using output::Unit;
using Headings = std::map<std::string, std::string>;

/// The layers that become lists, in the order of the sheets, with their titles.
constexpr std::pair<std::string_view, std::string_view> listed_layers[] = {
    {"visits", for_tr("Visits")},
    {"students", for_tr("Students")},
    {"loading", for_tr("Loading")},
    {"changes", for_tr("Changes")},
    {"unserved", for_tr("Not served")}};

/// By field. An empty one keeps the field out of the lists, and one that is missing here, such as
/// a column of the user's, goes by its own name.
Headings list_headings(const std::vector<std::string>& dimensions) {
    Headings headings{{"vehicle", tr("Vehicle")},
                      {"day", tr("Day")},
                      {"trip", tr("Trip")},
                      {"seq", tr("No.")},
                      {"id", tr("Id")},
                      {"name", tr("Name")},
                      {"arrive", tr("Arrive")},
                      {"depart", tr("Leave")},
                      {"note", tr("Note")},
                      {"reason", tr("Reason")},
                      {"stop", tr("Stop")},
                      {"time", tr("Time")},
                      {"walk_m", tr("Walk, km")},
                      {"ride_min", tr("Ride, min")},
                      {"school", tr("School")},
                      {"status", tr("Status")},
                      {"item", tr("Item")},
                      {"load_order", tr("Load")},
                      {"width_cm", tr("Across, cm")},
                      {"length_cm", tr("Along, cm")},
                      {"rotated", tr("Turned")}};
    for (const char* name :
         {"kind",   "action",   "visit",  "arrive_s", "wait_s",   "depart_s", "dist_m",
          "litres", "co2_kg",   "way_id", "snap_m",   "setup_s",  "t_start",  "t_end",
          "code",   "optional", "x_cm",   "y_cm",     "school_m", "crosses"}) {
        headings[name] = "";
    }
    const std::vector<LoadFields> loads = load_fields(dimensions);
    for (std::size_t index = 0; index < loads.size(); ++index) {
        headings[loads[index].amount] = dimension_text(dimensions[index]);
        headings[loads[index].pickup] = tr("Picked up, {}", dimension_text(dimensions[index]));
        headings[loads[index].on_board] = tr("On board, {}", dimension_text(dimensions[index]));
    }
    return headings;
}

std::string student_status_text(std::string_view status) {
    if (status == "rides") return tr("Rides");
    return status == "walks" ? tr("Walks to school") : tr("Left out");
}

/// It reuses the layer's rows, of which a city has many.
Layer list_of(Layer layer, const std::string& title, const Headings& headings) {
    Layer list{.name = layer.name, .features = std::move(layer.features), .title = title};
    for (std::size_t column = 0; column < layer.fields.size(); ++column) {
        const output::Field& field = layer.fields[column];
        const auto known = headings.find(field.name);
        if (known != headings.end() && known->second.empty()) continue;
        const bool is_status = layer.name == "students" && field.name == "status";
        for (output::Feature& row : list.features) {
            output::Value value = std::move(row.values[column]);
            if (is_status) value.text = student_status_text(value.text.value_or(""));
            row.values[list.fields.size()] = std::move(value);
        }
        list.fields.push_back(
            {field.name, field.unit, known == headings.end() ? field.name : known->second});
    }
    for (output::Feature& row : list.features) row.values.resize(list.fields.size());
    return list;
}

/// Puts in columns after the one named `after`; `cells` has a row of them for each feature.
void insert_columns(Layer& list, std::string_view after, const std::vector<output::Field>& fields,
                    const std::vector<std::vector<output::Value>>& cells) {
    const auto place =
        std::ranges::find(list.fields, after, &output::Field::name) - list.fields.begin() + 1;
    list.fields.insert(list.fields.begin() + place, fields.begin(), fields.end());
    for (std::size_t row = 0; row < cells.size(); ++row) {
        std::vector<output::Value>& values = list.features.at(row).values;
        values.insert(values.begin() + place, cells[row].begin(), cells[row].end());
    }
}

Layer vehicle_list(const Results& results, const std::vector<TracedRoute>& routes) {
    Layer list = vehicles_table(results);
    std::vector<std::vector<output::Value>> crews;
    crews.reserve(routes.size());
    for (const TracedRoute& route : routes) {
        crews.push_back(
            {day_text(results.outcome.job.scenario), route.crew.plate, route.crew.driver});
    }
    insert_columns(list, "vehicle",
                   {{"date", Unit::text, tr("Date")},
                    {"plate", Unit::text, tr("Plate")},
                    {"driver", Unit::text, tr("Driver")}},
                   crews);
    return list;
}

std::string action_text(std::string_view action) {
    if (action == "start") return tr("Start");
    if (action == "unload") return tr("Unload");
    if (action == "reload") return tr("Reload");
    if (action == "break") return tr("Break");
    return action == "end" ? tr("Finish") : tr("Serve");
}

void add_whereabouts(Layer& list, const std::vector<TracedRoute>& routes) {
    std::vector<std::vector<output::Value>> cells;
    for (const TracedRoute& route : routes) {
        for (const Visit& visit : route.visits) {
            cells.push_back({action_text(visit.action), visit.street, hand_text(visit.hand),
                             visit.at.lon, visit.at.lat});
        }
    }
    insert_columns(list, "name",
                   {{"what", Unit::text, tr("What")},
                    {"street", Unit::text, tr("Street")},
                    {"side", Unit::text, tr("Side")},
                    {"lon", Unit::amount, tr("Longitude")},
                    {"lat", Unit::amount, tr("Latitude")}},
                   cells);
}

}  // namespace

bool is_listed(const Layer& layer) {
    return std::ranges::any_of(listed_layers,
                               [&](const auto& listed) { return listed.first == layer.name; });
}

std::vector<Layer> day_lists(const Results& results, const std::vector<TracedRoute>& routes,
                             std::vector<Layer> layers) {
    const Headings headings = list_headings(results.outcome.job.problem.dimensions);
    std::vector<Layer> lists{vehicle_list(results, routes)};
    for (const auto& [name, title] : listed_layers) {
        const auto layer = std::ranges::find(layers, name, &Layer::name);
        if (layer == layers.end() || layer->features.empty()) continue;
        lists.push_back(list_of(std::move(*layer), tr(title), headings));
        if (name == "visits") add_whereabouts(lists.back(), routes);
    }
    return lists;
}

}  // namespace rahyab::results

#include "plugin/app/results/report/report.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

#include "geodata/base/text.hpp"
#include "geodata/output/shown.hpp"
#include "plugin/app/base/embedded.hpp"
#include "plugin/app/import/credit.hpp"
#include "plugin/app/results/plan_tables.hpp"
#include "plugin/app/results/report/content.hpp"
#include "routing/travel/street_roads.hpp"

namespace rahyab::results {
namespace {

using output::rounded;
using output::shown;
using output::Unit;
using Json = nlohmann::json;

Json point_json(LonLat point) {
    return Json::array({rounded(point.lon, 1e6), rounded(point.lat, 1e6)});
}

Json load_json(const model::Load& load) {
    Json amounts = Json::array();
    for (const double amount : load) amounts.push_back(rounded(amount, 1000));
    return amounts;
}

std::string encode_trace(const network::Trace& trace) {
    Line line;
    extend(line, trace);
    return encode_line(line);
}

Json steps_json(const network::Trace& trace) {
    Json steps = Json::array();
    for (const Instruction& step : steps_along(trace)) {
        steps.push_back(Json::array({step.words, step.street, rounded(step.metres)}));
    }
    return steps;
}

Json visit_json(const Visit& visit, double& metres) {
    const model::CallResult& result = *visit.result;
    Json json;
    json["seq"] = visit.seq;
    json["trip"] = visit.trip;
    json["kind"] = visit.kind;
    json["action"] = visit.action;
    json["id"] = visit.label->id;
    if (!visit.label->name.empty()) json["name"] = visit.label->name;
    if (const std::string note = visit_note(visit); !note.empty()) json["note"] = note;
    json["at"] = point_json(visit.at);
    json["arrive"] = rounded(result.arrive);
    json["start"] = rounded(result.start);
    json["depart"] = rounded(result.depart);
    json["metres_at_arrival"] = rounded(metres += result.approach.metres);
    json["metres"] = rounded(metres += result.service.metres);
    json["load"] = load_json(result.load);
    if (visit.task != nullptr) json["amount"] = load_json(visit.task->demand);
    json["drive"] = encode_trace(visit.approach);
    json["serve"] = encode_trace(visit.service);
    json["steps"] = steps_json(visit.approach);
    // A served street needs directions of its own only where it turns.
    if (visit.service.directions.size() > 1) json["service_steps"] = steps_json(visit.service);
    return json;
}

Json vehicle_json(const TracedRoute& traced) {
    const auto& [calls, trips, totals] = *traced.result;
    const std::string brief =
        fmt::format("{} · {} km · {} h", counted(trips.size(), "trip"),
                    shown(totals.metres, Unit::metres), shown(totals.seconds, Unit::seconds));
    Json json;
    json["name"] = traced.vehicle;
    json["colour"] = traced.colour;
    json["brief"] = brief;
    json["facts"] =
        fmt::format("{} to {} · {} · {}", shown(calls.front().depart, Unit::clock),
                    shown(calls.back().depart, Unit::clock), brief, counted(totals.tasks, "visit"));
    json["capacity"] = load_json(traced.type->capacity);
    json["heights"] = height_profile(traced);
    json["floors"] = Json::array();
    double metres = 0;
    for (const Visit& visit : traced.visits) json["visits"].push_back(visit_json(visit, metres));
    return json;
}

void add_headlines(Json& plan, const solve::Outcome& outcome) {
    plan["title"] = outcome.job.scenario.name;
    plan["subtitle"] = subtitle(outcome);
    for (const Tile& tile : headline_tiles(outcome)) {
        plan["tiles"].push_back(
            {{"label", tile.label}, {"value", tile.value}, {"note", tile.note}});
    }
    for (const Alert& alert : alerts(outcome)) {
        plan["alerts"].push_back({{"text", alert.text}, {"grave", alert.grave}});
    }
}

void add_tables(Json& plan, const Results& results) {
    for (const output::Layer& table : shown_tables(results)) {
        Json json = {{"key", table.name},
                     {"title", table.title},
                     {"note", table.note},
                     {"rows", Json::array()}};
        for (const output::Feature& feature : table.features) {
            Json& row = json["rows"].emplace_back();
            for (const output::Value& value : feature.values) row.push_back(*value.text);
        }
        for (const output::Field& field : table.fields) {
            json["columns"].push_back(
                {{"title", *field.title}, {"numeric", field.unit != Unit::text}});
        }
        plan["tables"].push_back(std::move(json));
    }
    if (!results.findings.uncertainty) return;
    for (const studies::CredibilityLevel& level : results.findings.uncertainty->levels) {
        plan["credibility"].push_back({{"credibility", level.credibility},
                                       {"planned", level.planned_cost},
                                       {"total", level.total_cost},
                                       {"chosen", level.chosen}});
    }
}

void add_backdrop(Json& plan, const network::Network& network,
                  const std::vector<TracedRoute>& routes) {
    const Backdrop streets = backdrop(network, routes);
    plan["middle"] = point_json(streets.middle);
    plan["main_streets"] = streets.main_streets;
    plan["minor_streets"] = streets.minor_streets;
    plan["credit"] = importer::credit_for(network);
}

void add_unserved(Json& plan, const solve::Outcome& outcome) {
    for (const scenario::Work& work : outcome.unserved) {
        plan["unserved"].push_back({{"id", work.label.id},
                                    {"name", work.label.name},
                                    {"reason", work.reason.text},
                                    {"at", point_json(work.label.at)},
                                    {"line", encode_line(work.line)}});
    }
}

void add_extra_shapes(Json& plan, const output::Layer& layer) {
    for (const output::Feature& feature : layer.features) {
        const std::string colour = feature.colour.empty() ? "#6b7480" : feature.colour;
        for (const LonLat& point : feature.geometry.points) {
            plan["extra_points"].push_back({{"at", point_json(point)}, {"colour", colour}});
        }
        for (const Line& line : feature.geometry.lines) {
            plan["extra_lines"].push_back({{"line", encode_line(line)}, {"colour", colour}});
        }
    }
}

/// With every '<' escaped, no text of a user's can end the script element that holds it.
std::string script_safe(const Json& json) {
    std::string text;
    for (const char letter : json.dump(-1, ' ', false, Json::error_handler_t::replace)) {
        if (letter == '<') {
            text += "\\u003c";
        } else {
            text += letter;
        }
    }
    return text;
}

std::string source_file(const std::string& name) {
    return std::string(embedded_file("plugin/app/results/report/" + name));
}

/// `parts` come in the order of their slots, so that text put in is never searched for a slot.
std::string fill_page(const std::vector<std::pair<std::string_view, std::string>>& parts) {
    std::string page = source_file("page.html");
    std::size_t position = 0;
    for (const auto& [slot, text] : parts) {
        position = page.find(slot, position);
        page.replace(position, slot.size(), text);
        position += text.size();
    }
    return page;
}

}  // namespace

std::string report_html(const Results& results, const std::vector<TracedRoute>& routes,
                        const std::vector<FloorLayout>& layouts) {
    const solve::Outcome& outcome = results.outcome;
    Json plan;
    for (const char* list :
         {"alerts", "credibility", "extra_lines", "extra_points", "unserved", "vehicles"}) {
        plan[list] = Json::array();
    }
    plan["dimensions"] = outcome.job.problem.dimensions;
    add_headlines(plan, outcome);
    add_tables(plan, results);
    add_backdrop(plan, outcome.job.roads->network(), routes);
    add_unserved(plan, outcome);
    for (const output::Layer& layer : results.extra_layers) add_extra_shapes(plan, layer);
    for (const TracedRoute& traced : routes) plan["vehicles"].push_back(vehicle_json(traced));
    for (const FloorLayout& layout : layouts) {
        plan["vehicles"][layout.route]["floors"].push_back(
            {{"trip", layout.trip}, {"drawing", floor_drawing(layout)}});
    }

    std::string script;
    for (const char* name : {"elements.js", "map.js", "charts.js", "sheet.js", "page.js"}) {
        script += source_file(name);
    }
    return fill_page({{"@TITLE@", escape_markup(outcome.job.scenario.name)},
                      {"@STYLE@", source_file("page.css")},
                      {"@DATA@", script_safe(plan)},
                      {"@SCRIPT@", script}});
}

}  // namespace rahyab::results

#include "plugin/app/results/report/report.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <cmath>

#include "geodata/base/text.hpp"
#include "geodata/output/shown.hpp"
#include "plugin/app/base/embedded.hpp"
#include "plugin/app/results/plan_tables.hpp"
#include "plugin/app/results/report/map.hpp"
#include "plugin/app/results/report/sheet.hpp"
#include "routing/travel/street_roads.hpp"

namespace rahyab::results {
namespace {

using Json = nlohmann::json;
using output::shown;
using output::Unit;

std::string subtitle(const solve::Outcome& outcome) {
    const solve::RunFacts& run = outcome.run;
    if (run.method == "given") return "Your own plan, measured by Rahyab " RAHYAB_VERSION;
    return fmt::format("Planned by Rahyab " RAHYAB_VERSION
                       " in {:.1f} s{} · objective: {} · seed {}",
                       run.seconds, run.method == "default" ? "" : " with the method " + run.method,
                       outcome.job.scenario.objective.name, run.seed);
}

void add_tiles(Json& plan, const solve::Outcome& outcome) {
    const auto add = [&](const char* label, const std::string& value, const std::string& note) {
        plan["tiles"].push_back({{"label", label}, {"value", value}, {"note", note}});
    };
    const solve::PlanFigures& figures = outcome.figures;
    const model::Totals& totals = figures.totals;
    const double haul = haul_share(outcome);
    add("Vehicles", shown(figures.vehicles, Unit::whole),
        counted(figures.trips, "{} trip", "{} trips"));
    add("Served", shown(figures.served, Unit::whole),
        "of " + shown(figures.served + figures.unserved, Unit::whole));
    add("Distance", shown(totals.metres, Unit::metres) + " km",
        std::isfinite(haul) ? shown(haul, Unit::share) + " haul" : "");
    add("Working time", shown(totals.seconds, Unit::seconds) + " h",
        "longest day " + shown(figures.longest_day_seconds, Unit::seconds));
    add("Fuel", shown(totals.litres, Unit::litres) + " L",
        shown(totals.co2_kg, Unit::litres) + " kg CO2");
    add("Cost", shown(figures.money, Unit::money), "");
}

void add_alerts(Json& plan, const solve::Outcome& outcome) {
    const auto add = [&](const std::string& text, bool grave) {
        plan["alerts"].push_back({{"text", text}, {"grave", grave}});
    };
    if (const std::size_t broken = outcome.broken_rules.size(); broken > 0) {
        add("This plan breaks " + counted(broken, "{} rule", "{} rules") + "; see the list below.",
            true);
    }
    const std::size_t missed = outcome.missed();
    if (missed > 0) {
        add("Not served: " + counted(missed, "{} task", "{} tasks") +
                ", shown in red on the map. The reasons are listed below.",
            true);
    }
    if (outcome.run.interrupted) add("The search was stopped before its time was up.", false);
    for (const std::string& warning : outcome.warnings) {
        const bool said_above = missed > 0 && warning == outcome.missed_text();
        if (!said_above) add(warning, false);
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

void add_unserved(Json& plan, const solve::Outcome& outcome) {
    for (const scenario::Work& work : outcome.unserved) {
        if (!work.label.has_position) continue;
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
    return replaced(json.dump(-1, ' ', false, Json::error_handler_t::replace), "<", "\\u003c");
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
    plan["title"] = outcome.job.scenario.name;
    plan["subtitle"] = subtitle(outcome);
    add_tiles(plan, outcome);
    add_alerts(plan, outcome);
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

#include "plugin/app/results/report/report.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

#include "geodata/output/shown.hpp"
#include "plugin/app/results/pages/page.hpp"
#include "plugin/app/results/tables/council.hpp"
#include "plugin/app/results/tables/plan_tables.hpp"

namespace rahyab::results {
namespace {

using Json = nlohmann::json;
using output::shown;
using output::Unit;

/// As wide as suits a column of a sheet.
constexpr int floor_drawing_width = 460;

std::string subtitle(const solve::Outcome& outcome) {
    const solve::RunFacts& run = outcome.run;
    const std::string version = RAHYAB_VERSION;
    const std::string date = day_text(outcome.job.scenario);
    std::string text = date.empty() ? "" : date + tr(" · ");
    if (run.method == "given") return text + tr("Your own plan, measured by Rahyab {}", version);
    text += run.method == "default" ? tr("Planned by Rahyab {} in {:.1f} s", version, run.seconds)
                                    : tr("Planned by Rahyab {} in {:.1f} s with the method {}",
                                         version, run.seconds, run.method);
    return text + tr(" · ") +
           tr("objective: {} · seed {}", outcome.job.scenario.objective.name, run.seed);
}

void add_tiles(Json& plan, const Results& results) {
    std::vector<Headline> lines = headlines(results);
    const solve::PlanFigures& figures = results.outcome.figures;
    lines.push_back({.label = tr("Served"),
                     .value = shown(figures.served, Unit::whole),
                     .year = tr("of {}", shown(figures.served + figures.unserved, Unit::whole))});
    for (const Headline& line : lines) {
        plan["tiles"].push_back({{"label", line.label},
                                 {"value", line.value},
                                 {"change", line.change},
                                 {"is_saving", line.is_saving},
                                 {"note", line.year}});
    }
}

void add_alerts(Json& plan, const solve::Outcome& outcome) {
    const auto add = [&](const std::string& text, bool grave) {
        plan["alerts"].push_back({{"text", text}, {"grave", grave}});
    };
    if (const std::size_t broken = outcome.broken_rules.size(); broken > 0) {
        add(counted(broken, "This plan breaks {} rule; see the list below.",
                    "This plan breaks {} rules; see the list below."),
            true);
    }
    const std::size_t missed = outcome.missed();
    if (missed > 0) {
        add(tr("Not served: {}, shown in red on the map. The reasons are listed below.",
               counted(missed, "{} task", "{} tasks")),
            true);
    }
    if (outcome.run.interrupted) add(tr("The search was stopped before its time was up."), false);
    for (const std::string& warning : outcome.warnings) {
        const bool said_above = missed > 0 && warning == outcome.missed_text();
        if (!said_above) add(warning, false);
    }
}

void add_tables(Json& plan, const Results& results, const std::vector<output::Layer>& tables) {
    for (const output::Layer& table : tables) {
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

Json heights_json(const TracedRoute& route) {
    Json profile = Json::array();
    for (const auto& [metres, height] : route.heights)
        profile.push_back({std::llround(metres), output::rounded(height, 10)});
    return profile;
}

}  // namespace

Json report_facts(const Results& results, const std::vector<output::Layer>& tables) {
    Json plan;
    for (const char* list : {"alerts", "credibility", "extra_lines", "extra_points", "unserved"}) {
        plan[list] = Json::array();
    }
    plan["subtitle"] = subtitle(results.outcome);
    add_tiles(plan, results);
    add_alerts(plan, results.outcome);
    add_tables(plan, results, tables);
    add_unserved(plan, results.outcome);
    return plan;
}

std::string report_html(const PageData& data, const std::vector<FloorLayout>& layouts) {
    const solve::Outcome& outcome = data.results.outcome;
    std::vector<output::Layer> tables = shown_tables(data.results);
    tables.insert(tables.begin(), year_table(data.results));
    Json plan = report_facts(data.results, tables);
    plan.update(data.heading());
    for (const output::Layer& layer : data.results.extra_layers) add_extra_shapes(plan, layer);
    const auto vehicle_at = [&](std::size_t route) {
        Json vehicle = data.vehicle(route);
        vehicle["capacity"] = load_json(data.routes[route].type->capacity);
        vehicle["heights"] = heights_json(data.routes[route]);
        vehicle["floors"] = Json::array();
        for (const FloorLayout& layout : layouts) {
            if (layout.route != route) continue;
            vehicle["floors"].push_back(
                {{"trip", layout.trip}, {"drawing", floor_drawing(layout, floor_drawing_width)}});
        }
        return vehicle;
    };

    const PageFrame frame(
        "report/page.html", {"report/page.css", "sheets/sheet.css"},
        {"report/tables.js", "report/facts.js", "report/map.js", "report/charts.js",
         "sheets/coverage.js", "sheets/pagination.js", "sheets/sheet.js", "report/page.js"});
    const std::string fallback =
        tr("This report needs JavaScript. The same figures are in summary.json.");
    return frame.fill(outcome.job.scenario.name, escape_markup(fallback), plan, data.backdrop.all(),
                      data.routes.size(), vehicle_at);
}

}  // namespace rahyab::results

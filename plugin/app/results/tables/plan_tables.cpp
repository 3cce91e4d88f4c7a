#include "plugin/app/results/tables/plan_tables.hpp"

#include <fmt/format.h>

#include <cmath>

#include "geodata/base/language.hpp"
#include "geodata/output/shown.hpp"
#include "plugin/app/results/styles.hpp"

namespace rahyab::results {
namespace {

using output::Layer;
using output::no_value;
using output::shown;
using output::tabulate;
using output::Unit;
using solve::Outcome;

bool minimises_money(const Outcome& outcome) {
    return outcome.job.scenario.objective.name == "cost";
}

std::optional<std::string> title_if(bool is_shown, const std::string& title) {
    return is_shown ? std::optional(title) : std::nullopt;
}

struct VehicleRow {
    std::string name;
    std::string type;
    std::size_t trips = 0;
    model::Totals totals;
    double depart = no_value;
    double arrive = no_value;
    double overtime_chance = no_value;
    std::string colour = {};
};

output::Attributes<VehicleRow> vehicle_attributes(const Results& results) {
    return {
        {"vehicle", Unit::text, &VehicleRow::name, tr("Vehicle")},
        {"veh_type", Unit::text, &VehicleRow::type},
        {"colour", Unit::text, &VehicleRow::colour},
        {"trips", Unit::whole, &VehicleRow::trips, tr("Trips")},
        {"tasks", Unit::whole, [](auto& row) { return row.totals.tasks; }, tr("Visits")},
        {"dist_m", Unit::metres, [](auto& row) { return row.totals.metres; }, tr("km")},
        {"serve_m", Unit::metres, [](auto& row) { return row.totals.serving_metres; }},
        {"time_s", Unit::seconds, [](auto& row) { return row.totals.seconds; }, tr("Hours")},
        {"overtime_s", Unit::seconds, [](auto& row) { return row.totals.overtime_seconds; },
         results.outcome.figures.totals.overtime_seconds > 0 ? std::optional(tr("Paid overtime"))
                                                             : std::nullopt},
        {"depart", Unit::clock, &VehicleRow::depart, tr("Out")},
        {"arrive", Unit::clock, &VehicleRow::arrive, tr("Back")},
        {"litres", Unit::litres, [](auto& row) { return row.totals.litres; }, tr("Litres")},
        {"co2_kg", Unit::litres, [](auto& row) { return row.totals.co2_kg; }, tr("CO2 kg")},
        {"cost", Unit::money, [](auto& row) { return row.totals.cost; },
         title_if(minimises_money(results.outcome), tr("Cost"))},
        {"overtime", Unit::share, &VehicleRow::overtime_chance,
         title_if(results.findings.uncertainty.has_value(), tr("Overtime"))}};
}

/// A sentence on serving, driving empty and hauling; empty when the plan has neither.
std::string distance_shares(const Outcome& outcome) {
    const model::Totals& totals = outcome.figures.totals;
    std::string text;
    if (totals.serving_metres > 0) {
        text = tr("{} km are served and {} km only driven.",
                  shown(totals.serving_metres, Unit::metres),
                  shown(totals.metres - totals.serving_metres, Unit::metres));
    }
    if (std::isfinite(haul_share(outcome))) {
        text += (text.empty() ? "" : " ") + tr("{} of the distance is haul to and from disposal.",
                                               shown(haul_share(outcome), Unit::share));
    }
    return text;
}

Layer shown_vehicles(const Results& results) {
    const solve::PlanFigures& figures = results.outcome.figures;
    const VehicleRow total{tr("Total"), "", static_cast<std::size_t>(figures.trips),
                           figures.totals};
    Layer table = vehicles_table(results);
    table.features.push_back({{}, output::values_of(vehicle_attributes(results), total)});
    table.note = distance_shares(results.outcome);
    table = output::as_shown(table);
    for (output::Value& value : table.features.back().values) {
        if (value.text == "-") value = "";
    }
    return table;
}

Layer shown_unserved(const Outcome& outcome) {
    return tabulate(
        "unserved", tr("Not served"), outcome.unserved,
        {{"id", Unit::text, [](auto& work) { return work.label.id; }, tr("Id")},
         {"name", Unit::text, [](auto& work) { return work.label.name; }, tr("Name")},
         {"reason", Unit::text, [](auto& work) { return work.reason.text; }, tr("Reason")}});
}

Layer violations_table(const Outcome& outcome) {
    return tabulate(
        "violations", tr("Rules that this plan breaks"), outcome.broken_rules,
        {{"vehicle", Unit::text, &solve::BrokenRule::vehicle, tr("Vehicle")},
         {"id", Unit::text, &solve::BrokenRule::id, tr("At")},
         {"code", Unit::text, [](auto& rule) { return rule.reason.code; }},
         {"reason", Unit::text, [](auto& rule) { return rule.reason.text; }, tr("What is wrong")}});
}

Layer comparison_table(const Results& results) {
    Layer table{"comparison", Shape::none, figures_table({}).fields};
    table.fields.insert(table.fields.begin(), {"plan"});
    const auto add = [&](const std::string& key, const solve::PlanFigures& figures) {
        std::vector<output::Value>& row =
            table.features.emplace_back(figures_table(figures).features[0]).values;
        row.insert(row.begin(), key);
    };
    if (!results.findings.comparisons.empty()) add("this", results.outcome.figures);
    for (const studies::Comparison& other : results.findings.comparisons)
        add(other.key, other.figures);
    return table;
}

std::string change_text(double from, double to, Unit unit) {
    const std::string size = shown(std::abs(to - from), unit);
    if (!std::isfinite(to - from) || size == shown(0, unit)) return "";
    const char sign = to > from ? '+' : '-';
    if (unit == Unit::whole || from <= 0) return sign + size;
    return fmt::format("{}{} ({}{})", sign, size, sign,
                       shown(std::abs(to / from - 1), Unit::share));
}

/// Reads from the plan that one would otherwise drive to the one that is proposed.
Layer shown_comparison(const Outcome& outcome, const studies::Comparison& other) {
    const bool this_is_given = outcome.run.method == "given";
    const Layer before = figures_table(this_is_given ? outcome.figures : other.figures);
    const Layer after = figures_table(this_is_given ? other.figures : outcome.figures);
    Layer table{.name = "comparison-" + other.key,
                .fields = {{"figure", Unit::text, ""},
                           {"before", Unit::real, this_is_given ? tr("This plan") : other.title},
                           {"after", Unit::real, this_is_given ? other.title : tr("This plan")},
                           {"change", Unit::real, tr("Change")}},
                .title = tr("Comparison")};
    for (std::size_t index = 0; index < before.fields.size(); ++index) {
        auto [name, unit, title, short_name] = before.fields[index];
        if (name == "cost" && !minimises_money(outcome)) title = tr("Objective");
        const double from = before.features[0].values[index].number;
        const double to = after.features[0].values[index].number;
        if (!title || (from == 0 && to == 0)) continue;
        table.features.push_back(
            {{}, {*title, shown(from, unit), shown(to, unit), change_text(from, to, unit)}});
    }
    return table;
}

Layer credibility_table(const studies::Uncertainty& uncertainty) {
    using Level = studies::CredibilityLevel;
    Layer table = tabulate("credibility", tr("Uncertain amounts"), uncertainty.levels,
                           {{"level", Unit::amount, &Level::credibility, tr("Credibility")},
                            {"planned", Unit::money, &Level::planned_cost, tr("Planned")},
                            {"added", Unit::money, &Level::added_cost, tr("Added")},
                            {"total", Unit::money, &Level::total_cost, tr("Total")},
                            {"overflow", Unit::share, &Level::overflow_chance, tr("Overflow")},
                            {"overtime", Unit::share, &Level::overtime_chance, tr("Overtime")},
                            {"vehicles", Unit::whole, &Level::vehicles, tr("Vehicles")},
                            {"trips", Unit::whole, &Level::trips, tr("Trips")},
                            {"unserved", Unit::whole, &Level::unserved, tr("Unserved")},
                            {"chosen", Unit::flag, &Level::chosen, tr("Chosen")}});
    table.note = tr("Mean costs over {}, and the chances that some trip overflows or ends late.",
                    counted(uncertainty.replays, "{} random day", "{} random days"));
    return table;
}

Layer transfer_table(const std::vector<studies::TransferCandidate>& candidates) {
    using Site = studies::TransferCandidate;
    return tabulate("transfer_candidates", tr("What a mobile transfer point would save"),
                    candidates,
                    {{"id", Unit::text, [](auto& site) { return site.label.id; }, tr("Site")},
                     {"name", Unit::text, [](auto& site) { return site.label.name; }},
                     {"lon", Unit::amount, [](auto& site) { return site.label.at.lon; }},
                     {"lat", Unit::amount, [](auto& site) { return site.label.at.lat; }},
                     {"saved_cost", Unit::money, &Site::saved_cost, tr("Cost")},
                     {"saved_m", Unit::metres, &Site::saved_metres, tr("km")},
                     {"saved_s", Unit::seconds, &Site::saved_seconds, tr("Hours")},
                     {"unloadings", Unit::whole, &Site::unloadings, tr("Unloadings")},
                     {"more_tasks", Unit::whole, &Site::extra_served, tr("More served")},
                     {"problem", Unit::text, &Site::problem, tr("Note")}});
}

/// A table of one row, turned into a line for each figure.
Layer shown_group(const Layer& group) {
    Layer table{.name = group.name,
                .fields = {{"figure", Unit::text, ""}, {"value", Unit::real, ""}},
                .title = group.title};
    for (std::size_t index = 0; index < group.fields.size(); ++index) {
        const output::Field& field = group.fields[index];
        table.features.push_back(
            {{}, {*field.title, shown(group.features[0].values[index], field.unit)}});
    }
    return table;
}

}  // namespace

Layer figures_table(const solve::PlanFigures& figures) {
    const model::Totals& totals = figures.totals;
    return output::one_row(
        "figures", "",
        {{"vehicles", Unit::whole, figures.vehicles, tr("Vehicles")},
         {"trips", Unit::whole, figures.trips, tr("Trips")},
         {"served", Unit::whole, figures.served, tr("Served")},
         {"unserved", Unit::whole, figures.unserved, tr("Not served")},
         {"broken", Unit::whole, figures.violations, tr("Broken rules")},
         {"dist_m", Unit::metres, totals.metres, tr("Kilometres")},
         {"serve_m", Unit::metres, totals.serving_metres},
         {"time_s", Unit::seconds, totals.seconds, tr("Hours")},
         {"drive_s", Unit::seconds, totals.driving_seconds, tr("Hours driving")},
         {"wait_s", Unit::seconds, totals.waiting_seconds},
         {"overtime_s", Unit::seconds, totals.overtime_seconds, tr("Paid overtime")},
         {"longest_s", Unit::seconds, figures.longest_day_seconds, tr("Longest day")},
         {"shortest_s", Unit::seconds, figures.shortest_day_seconds, tr("Shortest day")},
         {"radius_m", Unit::metres, figures.mean_radius_metres, tr("Spread of a route, km")},
         {"u_turns", Unit::whole, totals.u_turns, tr("U-turns")},
         {"litres", Unit::litres, totals.litres, tr("Litres")},
         {"co2_kg", Unit::litres, totals.co2_kg, tr("CO2, kg")},
         {"money", Unit::money, figures.money, tr("Cost")},
         {"cost", Unit::money, totals.cost},
         {"penalty", Unit::money, totals.penalty}});
}

Layer vehicles_table(const Results& results) {
    const Outcome& outcome = results.outcome;
    const std::optional<studies::Uncertainty>& uncertainty = results.findings.uncertainty;
    const std::vector<output::Category> vehicles = vehicle_categories(outcome);
    std::vector<VehicleRow> rows;
    for (std::size_t route = 0; route < outcome.plan.routes.size(); ++route) {
        const model::RouteResult& result = outcome.evaluation.routes[route];
        rows.push_back({outcome.vehicle_names[route], outcome.crew_of(route).kind,
                        result.trips.size(), result.totals, result.calls.front().depart,
                        result.calls.back().depart,
                        uncertainty ? uncertainty->overtime_chance.at(route) : no_value});
        rows.back().colour = vehicles[route].colour;
    }
    return tabulate("fleet", tr("Vehicles"), rows, vehicle_attributes(results));
}

std::vector<Layer> finding_tables(const Results& results) {
    std::vector<Layer> tables = {
        violations_table(results.outcome), comparison_table(results),
        credibility_table(results.findings.uncertainty.value_or(studies::Uncertainty{})),
        transfer_table(results.findings.transfer_candidates)};
    std::erase_if(tables, [](const Layer& table) { return table.features.empty(); });
    return tables;
}

std::vector<Layer> summary_groups(const Results& results) {
    std::vector<Layer> groups = results.groups;
    if (const auto& log = results.outcome.job.fuel_calibration) {
        const travel::Calibration& line = log->fit.line;
        groups.push_back(output::one_row(
            "fuel_calibration", tr("Fuel, calibrated to your log"),
            {{"slope", Unit::amount, line.slope, tr("Logged litres for each model litre")},
             {"intercept", Unit::amount, line.litres_per_route, tr("Litres added for each route")},
             {"r_squared", Unit::amount, log->fit.r_squared, tr("R squared")},
             {"routes", Unit::amount, log->routes, tr("Routes in the log")}}));
    }
    return groups;
}

std::vector<Layer> shown_tables(const Results& results) {
    std::vector<Layer> tables = {shown_vehicles(results)};
    if (!results.outcome.unserved.empty()) tables.push_back(shown_unserved(results.outcome));
    for (const Layer& table : finding_tables(results)) {
        if (table.name != "comparison") tables.push_back(output::as_shown(table));
    }
    for (const studies::Comparison& other : results.findings.comparisons) {
        tables.push_back(shown_comparison(results.outcome, other));
    }
    for (const Layer& group : summary_groups(results)) tables.push_back(shown_group(group));
    tables.insert(tables.end(), results.lists.begin(), results.lists.end());
    return tables;
}

double haul_share(const Outcome& outcome) {
    return outcome.haul_metres.value_or(no_value) / outcome.figures.totals.metres;
}

}  // namespace rahyab::results

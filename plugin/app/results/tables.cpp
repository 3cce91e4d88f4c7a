#include "plugin/app/results/tables.hpp"

#include <fmt/format.h>

#include <cmath>

namespace rahyab::app {
namespace {

bool minimises_money(const Outcome& outcome) {
    return outcome.objective == "cost";
}

std::vector<Cell> vehicle_row(const std::string& name, const std::string& type, std::size_t trips,
                              const model::Totals& totals, model::Window hours,
                              double overtime_chance) {
    return {name,           type,          trips,
            totals.tasks,   totals.metres, totals.serving_metres,
            totals.seconds, hours.open,    hours.close,
            totals.litres,  totals.co2_kg, totals.cost,
            overtime_chance};
}

ShownTable shown_vehicles(const Outcome& outcome) {
    FigureTable table = vehicles_table(outcome);
    table.rows.push_back(vehicle_row("Total", "", outcome.figures.trips, outcome.figures.totals,
                                     {no_value, no_value}, no_value));
    table.note = distance_shares(outcome);
    ShownTable result = as_shown(table);
    for (std::string& cell : result.rows.back()) {
        if (cell == "-") cell.clear();
    }
    return result;
}

ShownTable shown_unserved(const Outcome& outcome) {
    ShownTable table{"unserved", "Not served", "", {{"Id"}, {"Name"}, {"Reason"}}};
    for (const UnservedWork& work : outcome.unserved) {
        table.rows.push_back({work.label.id, work.label.name, work.reason});
    }
    return table;
}

FigureTable violations_table(const Outcome& outcome) {
    FigureTable table{"violations",
                      "Rules that this plan breaks",
                      {{"vehicle", Unit::text, "Vehicle"},
                       {"id", Unit::text, "At"},
                       {"code"},
                       {"reason", Unit::text, "What is wrong"}}};
    for (const auto& [vehicle, id, code, text] : outcome.findings.broken_rules) {
        table.rows.push_back({vehicle, id, code, text});
    }
    return table;
}

FigureTable comparison_table(const Outcome& outcome) {
    FigureTable table{"comparison", "Comparison", figure_headings()};
    table.headings.insert(table.headings.begin(), {"plan"});
    const auto add = [&](const std::string& key, const PlanFigures& figures) {
        std::vector<Cell>& row = table.rows.emplace_back(figure_row(figures));
        row.insert(row.begin(), key);
    };
    if (!outcome.findings.comparisons.empty()) add("this", outcome.figures);
    for (const Comparison& other : outcome.findings.comparisons) add(other.key, other.figures);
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
ShownTable shown_comparison(const Outcome& outcome, const Comparison& other) {
    const bool this_is_given = outcome.run.method == "given";
    const std::vector<Cell> before = figure_row(this_is_given ? outcome.figures : other.figures);
    const std::vector<Cell> after = figure_row(this_is_given ? other.figures : outcome.figures);
    ShownTable table{"comparison-" + other.key,
                     "Comparison",
                     "",
                     {{""},
                      {this_is_given ? "This plan" : other.title, true},
                      {this_is_given ? other.title : "This plan", true},
                      {"Change", true}}};
    std::vector<Heading> headings = figure_headings();
    for (std::size_t index = 0; index < headings.size(); ++index) {
        auto& [key, unit, title] = headings[index];
        if (key == "cost" && !minimises_money(outcome)) title = "Objective";
        if (title.empty() || (before[index].number == 0 && after[index].number == 0)) continue;
        table.rows.push_back({title, shown(before[index], unit), shown(after[index], unit),
                              change_text(before[index].number, after[index].number, unit)});
    }
    return table;
}

FigureTable credibility_table(const Outcome& outcome) {
    FigureTable table{"credibility",
                      "Uncertain amounts",
                      {{"level", Unit::amount, "Credibility"},
                       {"planned", Unit::money, "Planned"},
                       {"added", Unit::money, "Added"},
                       {"total", Unit::money, "Total"},
                       {"overflow", Unit::share, "Overflow"},
                       {"overtime", Unit::share, "Overtime"},
                       {"vehicles", Unit::whole, "Vehicles"},
                       {"trips", Unit::whole, "Trips"},
                       {"unserved", Unit::whole, "Unserved"},
                       {"chosen", Unit::flag, "Chosen"}}};
    if (!outcome.findings.uncertainty) return table;
    table.note =
        fmt::format("Mean costs over {}, and the chances that some trip overflows or ends late.",
                    counted(outcome.findings.uncertainty->replays, "random day"));
    for (const CredibilityLevel& level : outcome.findings.uncertainty->levels) {
        table.rows.push_back({level.credibility, level.planned_cost, level.added_cost,
                              level.total_cost, level.overflow_chance, level.overtime_chance,
                              level.vehicles, level.trips, level.unserved, level.chosen});
    }
    return table;
}

FigureTable transfer_table(const Outcome& outcome) {
    FigureTable table{"transfer_candidates",
                      "What a mobile transfer point would save",
                      {{"id", Unit::text, "Site"},
                       {"name"},
                       {"lon", Unit::amount},
                       {"lat", Unit::amount},
                       {"saved_cost", Unit::money, "Cost"},
                       {"saved_m", Unit::metres, "km"},
                       {"saved_s", Unit::seconds, "Hours"},
                       {"unloadings", Unit::whole, "Unloadings"},
                       {"more_tasks", Unit::whole, "More served"},
                       {"problem", Unit::text, "Note"}}};
    for (const TransferCandidate& site : outcome.findings.transfer_candidates) {
        table.rows.push_back({site.label.id, site.label.name, site.label.position.lon,
                              site.label.position.lat, site.saved_cost, site.saved_metres,
                              site.saved_seconds, site.unloadings, site.extra_served,
                              site.problem});
    }
    return table;
}

ShownTable shown_group(const SummaryGroup& group) {
    ShownTable table{group.key, group.title, "", {{""}, {"", true}}};
    for (const SummaryTerm& term : group.terms) {
        table.rows.push_back({term.title, shown(term.value, Unit::amount)});
    }
    return table;
}

}  // namespace

std::vector<Heading> figure_headings() {
    return {{"vehicles", Unit::whole, "Vehicles"},
            {"trips", Unit::whole, "Trips"},
            {"served", Unit::whole, "Served"},
            {"unserved", Unit::whole, "Not served"},
            {"broken", Unit::whole, "Broken rules"},
            {"dist_m", Unit::metres, "Kilometres"},
            {"serve_m", Unit::metres},
            {"time_s", Unit::seconds, "Hours"},
            {"drive_s", Unit::seconds, "Hours driving"},
            {"wait_s", Unit::seconds},
            {"longest_s", Unit::seconds, "Longest day"},
            {"shortest_s", Unit::seconds, "Shortest day"},
            {"radius_m", Unit::metres, "Spread of a route, km"},
            {"u_turns", Unit::whole, "U-turns"},
            {"litres", Unit::litres, "Litres"},
            {"co2_kg", Unit::litres, "CO2, kg"},
            {"money", Unit::money, "Cost"},
            {"cost", Unit::money},
            {"penalty", Unit::money}};
}

std::vector<Cell> figure_row(const PlanFigures& figures) {
    const model::Totals& totals = figures.totals;
    return {figures.vehicles,
            figures.trips,
            figures.served,
            figures.unserved,
            figures.violations,
            totals.metres,
            totals.serving_metres,
            totals.seconds,
            totals.driving_seconds,
            totals.waiting_seconds,
            figures.longest_day_seconds,
            figures.shortest_day_seconds,
            figures.mean_radius_metres,
            totals.u_turns,
            totals.litres,
            totals.co2_kg,
            figures.money,
            totals.cost,
            totals.penalty};
}

FigureTable vehicles_table(const Outcome& outcome) {
    const auto& uncertainty = outcome.findings.uncertainty;
    FigureTable table{"fleet",
                      "Vehicles",
                      {{"vehicle", Unit::text, "Vehicle"},
                       {"veh_type"},
                       {"trips", Unit::whole, "Trips"},
                       {"tasks", Unit::whole, "Visits"},
                       {"dist_m", Unit::metres, "km"},
                       {"serve_m", Unit::metres},
                       {"time_s", Unit::seconds, "Hours"},
                       {"depart", Unit::clock, "Out"},
                       {"arrive", Unit::clock, "Back"},
                       {"litres", Unit::litres, "Litres"},
                       {"co2_kg", Unit::litres, "CO2 kg"},
                       {"cost", Unit::money, minimises_money(outcome) ? "Cost" : ""},
                       {"overtime", Unit::share, uncertainty ? "Overtime" : ""}}};
    for (std::size_t route = 0; route < outcome.plan.routes.size(); ++route) {
        const auto& [calls, trips, totals] = outcome.evaluation.routes[route];
        const int type = outcome.plan.routes[route].vehicle_type;
        table.rows.push_back(
            vehicle_row(outcome.vehicle_names[route], outcome.problem.vehicle_types[type].id,
                        trips.size(), totals, {calls.front().depart, calls.back().depart},
                        uncertainty ? uncertainty->overtime_chance.at(route) : no_value));
    }
    return table;
}

std::vector<FigureTable> finding_tables(const Outcome& outcome) {
    std::vector<FigureTable> tables = {violations_table(outcome), comparison_table(outcome),
                                       credibility_table(outcome), transfer_table(outcome)};
    std::erase_if(tables, [](const FigureTable& table) { return table.rows.empty(); });
    return tables;
}

std::vector<SummaryGroup> summary_groups(const Outcome& outcome, const Extras& extras) {
    std::vector<SummaryGroup> groups = extras.groups;
    if (const auto& line = outcome.findings.fuel_calibration) {
        groups.push_back({"fuel_calibration",
                          "Fuel, calibrated to your log",
                          {{"slope", "Logged litres for each model litre", line->slope},
                           {"intercept", "Litres added for each route", line->intercept},
                           {"r_squared", "R squared", line->r_squared},
                           {"routes", "Routes in the log", static_cast<double>(line->routes)}}});
    }
    return groups;
}

std::vector<ShownTable> shown_tables(const Outcome& outcome, const Extras& extras) {
    std::vector<ShownTable> tables = {shown_vehicles(outcome)};
    if (!outcome.unserved.empty()) tables.push_back(shown_unserved(outcome));
    for (const FigureTable& table : finding_tables(outcome)) {
        if (table.key != "comparison") tables.push_back(as_shown(table));
    }
    for (const Comparison& other : outcome.findings.comparisons) {
        tables.push_back(shown_comparison(outcome, other));
    }
    for (const SummaryGroup& group : summary_groups(outcome, extras)) {
        tables.push_back(shown_group(group));
    }
    return tables;
}

double haul_share(const Outcome& outcome) {
    return outcome.findings.haul_metres.value_or(no_value) / outcome.figures.totals.metres;
}

std::string distance_shares(const Outcome& outcome) {
    const model::Totals& totals = outcome.figures.totals;
    std::string text;
    if (totals.serving_metres > 0) {
        text = fmt::format("{} km are served and {} km only driven.",
                           shown(totals.serving_metres, Unit::metres),
                           shown(totals.metres - totals.serving_metres, Unit::metres));
    }
    if (std::isfinite(haul_share(outcome))) {
        text += fmt::format("{}{} of the distance is haul to and from disposal.",
                            text.empty() ? "" : " ", shown(haul_share(outcome), Unit::share));
    }
    return text;
}

}  // namespace rahyab::app

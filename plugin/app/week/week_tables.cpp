#include "plugin/app/week/week_tables.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>

#include "geodata/base/dates.hpp"
#include "geodata/output/shown.hpp"
#include "plugin/app/results/styles.hpp"
#include "plugin/app/results/tables/plan_tables.hpp"
#include "plugin/app/results/tables/summary.hpp"

namespace rahyab::week {
namespace {

using output::Field;
using output::Layer;
using output::Unit;
using results::Results;
using Ordered = nlohmann::ordered_json;

/// Days may differ in their fields, as in the user's own columns that they carry.
std::size_t column_for(Field field, Layer& joined) {
    if (lower_case(field.name) == "day") {
        field.name = "own_day";
        field.short_name.clear();
    }
    const auto found = std::ranges::find(joined.fields, field.name, &Field::name);
    if (found != joined.fields.end()) return found - joined.fields.begin();
    joined.fields.push_back(std::move(field));
    return joined.fields.size() - 1;
}

void join_rows(Layer own, const std::string& day, double offset_seconds, std::vector<Layer>& all) {
    auto joined = std::ranges::find(all, own.name, &Layer::name);
    if (joined == all.end()) {
        const Field first{"day", Unit::text, tr("Day")};
        joined = all.insert(joined, {own.name, own.shape, {first}, {}, own.style, own.title});
    }
    std::vector<std::size_t> columns;
    columns.reserve(own.fields.size());
    for (const Field& field : own.fields) columns.push_back(column_for(field, *joined));
    for (output::Feature& feature : own.features) {
        std::vector<output::Value> values(joined->fields.size());
        values.front() = day;
        for (std::size_t index = 0; index < columns.size(); ++index) {
            values[columns[index]] = std::move(feature.values[index]);
            if (own.fields[index].unit == Unit::date_time)
                values[columns[index]].number += offset_seconds;
        }
        feature.values = std::move(values);
        joined->features.push_back(std::move(feature));
    }
    for (output::Feature& feature : joined->features) feature.values.resize(joined->fields.size());
}

double load_served(const Results& day) {
    const model::Problem& problem = day.outcome.job.problem;
    double load = 0;
    for (const model::Route& route : day.outcome.plan.routes) {
        for (const model::Call& call : route.calls) {
            if (call.kind == model::CallKind::task)
                load += problem.tasks[call.index].demand[problem.weight_dimension];
        }
    }
    return load;
}

struct DayRow {
    std::string name;
    solve::PlanFigures figures;
    double load = 0;
};

Layer shown_days(const WeekResults& week) {
    std::vector<DayRow> rows;
    DayRow total{tr("The week"), week.whole.outcome.figures};
    for (const Results& day : week.days) {
        rows.push_back({weekday_text(weekday_of(day)), day.outcome.figures, load_served(day)});
        total.load += rows.back().load;
    }
    rows.push_back(total);
    const model::Problem& problem = week.whole.outcome.job.problem;
    return output::as_shown(output::tabulate(
        "days", tr("Days"), rows,
        {{"day", Unit::text, &DayRow::name, tr("Day")},
         {"vehicles", Unit::whole, [](auto& row) { return row.figures.vehicles; }, tr("Vehicles")},
         {"trips", Unit::whole, [](auto& row) { return row.figures.trips; }, tr("Trips")},
         {"served", Unit::whole, [](auto& row) { return row.figures.served; }, tr("Visits")},
         {"load", Unit::amount, &DayRow::load, problem.dimensions[problem.weight_dimension]},
         {"dist_m", Unit::metres, [](auto& row) { return row.figures.totals.metres; }, tr("km")},
         {"time_s", Unit::seconds, [](auto& row) { return row.figures.totals.seconds; },
          tr("Hours")},
         {"litres", Unit::litres, [](auto& row) { return row.figures.totals.litres; },
          tr("Litres")},
         {"money", Unit::money, [](auto& row) { return row.figures.money; }, tr("Cost")}}));
}

/// Lists get the day in each of their rows; plain figures and loads make the day's own row.
void add_day_summary(const Results& day, Ordered& week) {
    const Ordered own = Ordered::parse(results::summary_json(day));
    Ordered row{{"day", weekday_word(weekday_of(day))}};
    for (const auto& [key, value] : own.items()) {
        if (value.is_number() || value.is_null() || key == "loads") row[key] = value;
        if (!value.is_array() || key == "warnings") continue;
        for (const Ordered& entry : value) {
            Ordered& dated = week[key].emplace_back(Ordered{{"day", row["day"]}});
            dated.update(entry);
        }
    }
    for (const auto& [dimension, load] : own["loads"].items()) {
        for (const auto& [key, value] : load.items()) {
            Ordered& sum = week["loads"][dimension][key];
            if (!value.is_number()) continue;
            sum = output::rounded((sum.is_number() ? sum.get<double>() : 0) + value.get<double>(),
                                  1e6);
        }
    }
    week["days"].push_back(std::move(row));
}

}  // namespace

void join_day(std::vector<Layer> own, int weekday, std::vector<Layer>& joined) {
    // Times are written on 1 January 2000, a Saturday, so the days can follow it as they do in
    // life.
    for (Layer& layer : own) {
        join_rows(std::move(layer), weekday_word(weekday), weekday * seconds_per_day, joined);
    }
}

void restyle(const WeekResults& week, std::vector<Layer>& joined) {
    std::vector<output::Category> vehicles = output::series_categories(fleet_names(week.days));
    for (std::size_t index = 0; index < vehicles.size(); ++index)
        vehicles[index].colour = week.colours[index];
    for (Layer& layer : joined) {
        if (layer.name == "legs") layer.style = results::legs_style(vehicles);
        if (layer.name == "visits") layer.style = results::visits_style(vehicles);
        if (layer.name == "territories") layer.style = results::territories_style(vehicles);
        if (layer.name == "routes") {
            layer.style = output::line_style("vehicle", vehicles, 0.55, output::Stroke::arrowed);
        }
    }
}

Layer days_table(const WeekResults& week) {
    std::vector<Layer> joined;
    for (const Results& day : week.days) {
        join_day({results::figures_table(day.outcome.figures)}, weekday_of(day), joined);
    }
    joined.front().name = "days";
    return joined.front();
}

std::vector<Layer> shown_tables(const WeekResults& week) {
    const auto is_by_day = [](const Layer& table) {
        return table.name == "unserved" || table.name == "violations" ||
               table.name == "changed_work";
    };
    std::vector<Layer> tables{shown_days(week)};
    for (const Results& day : week.days) {
        for (Layer& table : results::shown_tables(day)) {
            if (is_by_day(table))
                join_rows(std::move(table), weekday_text(weekday_of(day)), 0, tables);
        }
    }
    for (Layer& table : results::shown_tables(week.whole)) {
        if (!is_by_day(table) && table.name != "fleet") tables.push_back(std::move(table));
    }
    return tables;
}

std::string summary_json(const WeekResults& week) {
    Ordered summary = Ordered::parse(results::summary_json(week.whole));
    summary.erase("violations");
    for (const Results& day : week.days) add_day_summary(day, summary);
    return summary.dump(2) + '\n';
}

}  // namespace rahyab::week

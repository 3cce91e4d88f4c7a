#include "plugin/app/results/summary.hpp"

#include <nlohmann/json.hpp>

#include "plugin/app/results/layers.hpp"
#include "plugin/app/results/tables.hpp"

namespace rahyab::app {
namespace {

using Json = nlohmann::ordered_json;

Json json_of(const Cell& cell, Unit unit) {
    const geodata::Value value = stored(cell, unit);
    if (const auto* text = std::get_if<std::string>(&value)) return *text;
    if (const auto* whole = std::get_if<std::int64_t>(&value)) return *whole;
    if (const auto* real = std::get_if<double>(&value)) return *real;
    return nullptr;
}

void add_row(Json& object, const std::vector<Heading>& headings, const std::vector<Cell>& row) {
    for (std::size_t column = 0; column < headings.size(); ++column) {
        object[headings[column].key] = json_of(row.at(column), headings[column].unit);
    }
}

void add_table(Json& summary, const FigureTable& table) {
    Json rows = Json::array();
    for (const auto& row : table.rows) add_row(rows.emplace_back(), table.headings, row);
    summary[table.key] = std::move(rows);
}

Json loads(const Outcome& outcome) {
    const model::Problem& problem = outcome.problem;
    model::Load served(problem.dimensions.size());
    for (const model::Route& route : outcome.plan.routes) {
        for (const model::Call& call : route.calls) {
            if (call.kind != model::CallKind::task) continue;
            for (std::size_t dimension = 0; dimension < served.size(); ++dimension) {
                served[dimension] += problem.tasks[call.index].demand[dimension];
            }
        }
    }
    Json object = Json::object();
    const std::vector<LoadFields> fields = load_fields(problem.dimensions);
    for (std::size_t dimension = 0; dimension < served.size(); ++dimension) {
        add_row(object[problem.dimensions[dimension]],
                {{"served", Unit::amount}, {"field"}, {"on_board_field"}},
                {served[dimension], fields[dimension].amount, fields[dimension].on_board});
    }
    return object;
}

}  // namespace

std::string summary_json(const Outcome& outcome, const Extras& extras) {
    Json summary;
    add_row(summary, {{"name"}, {"objective"}}, {outcome.title, outcome.objective});
    add_row(summary, figure_headings(), figure_row(outcome.figures));
    add_row(summary,
            {{"skip_cost", Unit::money}, {"haul_m", Unit::metres}, {"haul_share", Unit::share}},
            {outcome.evaluation.skip_cost, outcome.findings.haul_metres.value_or(no_value),
             haul_share(outcome)});
    summary["loads"] = loads(outcome);
    for (const SummaryGroup& group : summary_groups(outcome, extras)) {
        for (const SummaryTerm& term : group.terms) {
            summary[group.key][term.key] = json_of(term.value, Unit::amount);
        }
    }
    add_table(summary, vehicles_table(outcome));
    for (const FigureTable& table : finding_tables(outcome)) add_table(summary, table);
    summary["warnings"] = outcome.warnings;

    Json& run = summary["run"];
    add_row(run, {{"version"}, {"method"}, {"seconds", Unit::seconds}},
            {RAHYAB_VERSION, outcome.run.method, outcome.run.seconds});
    run["seed"] = outcome.run.seed;
    run["interrupted"] = outcome.run.interrupted;
    return summary.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace rahyab::app

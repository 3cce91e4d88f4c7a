#include "plugin/app/results/tables/summary.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>

#include "plugin/app/results/layers/layers.hpp"
#include "plugin/app/results/tables/plan_tables.hpp"
#include "plugin/app/scenario/roster.hpp"

namespace rahyab::results {
namespace {

using output::Layer;
using output::Unit;
using OrderedJson = nlohmann::ordered_json;

OrderedJson json_of(const output::Stored& value) {
    if (const auto* text = std::get_if<std::string>(&value)) return *text;
    if (const auto* whole = std::get_if<std::int64_t>(&value)) return *whole;
    if (const auto* real = std::get_if<double>(&value)) return *real;
    return nullptr;
}

void add_row(OrderedJson& object, const Layer& table, std::size_t row = 0) {
    for (std::size_t column = 0; column < table.fields.size(); ++column) {
        const output::Field& field = table.fields[column];
        object[field.name] =
            json_of(output::stored(table.features[row].values.at(column), field.unit));
    }
}

void add_figures(OrderedJson& object, const std::vector<output::Figure>& figures) {
    add_row(object, output::one_row("", "", figures));
}

void add_table(OrderedJson& summary, const Layer& table) {
    OrderedJson& rows = summary[table.name] = OrderedJson::array();
    for (std::size_t row = 0; row < table.features.size(); ++row)
        add_row(rows.emplace_back(), table, row);
}

OrderedJson loads(const solve::Outcome& outcome) {
    const model::Problem& problem = outcome.job.problem;
    model::Load served(problem.dimensions.size());
    for (const model::Route& route : outcome.plan.routes) {
        for (const model::Call& call : route.calls) {
            if (call.kind != model::CallKind::task) continue;
            for (std::size_t dimension = 0; dimension < served.size(); ++dimension) {
                served[dimension] += problem.tasks[call.index].demand[dimension];
            }
        }
    }
    OrderedJson object = OrderedJson::object();
    const std::vector<LoadFields> fields = load_fields(problem.dimensions);
    for (std::size_t dimension = 0; dimension < served.size(); ++dimension) {
        add_figures(object[problem.dimensions[dimension]],
                    {{"served", Unit::amount, served[dimension]},
                     {"field", Unit::text, fields[dimension].amount},
                     {"on_board_field", Unit::text, fields[dimension].on_board}});
    }
    return object;
}

/// Those that work could be given to. Of a kind whose vehicles are only numbered, one is enough.
Layer idle_vehicles(const solve::Outcome& outcome) {
    std::vector<scenario::Vehicle> idle;
    for (const scenario::VehicleSpec& kind : outcome.job.scenario.vehicles) {
        for (int place = 0; place < kind.type.count; ++place) {
            const scenario::Vehicle vehicle =
                scenario::vehicle_of(kind, scenario::number_for_route(kind, place));
            if (std::ranges::count(outcome.vehicle_names, vehicle.name) > 0) continue;
            idle.push_back(vehicle);
            if (kind.names.empty()) break;
        }
    }
    return output::tabulate("idle", "", idle,
                            {{"vehicle", Unit::text, &scenario::Vehicle::name},
                             {"veh_type", Unit::text, &scenario::Vehicle::kind}});
}

}  // namespace

std::string summary_json(const Results& results) {
    const solve::Outcome& outcome = results.outcome;
    OrderedJson summary;
    summary["name"] = outcome.job.scenario.name;
    summary["objective"] = outcome.job.scenario.objective.name;
    add_row(summary, figures_table(outcome.figures));
    add_figures(summary, {{"skip_cost", Unit::money, outcome.evaluation.skip_cost},
                          {"haul_m", Unit::metres, outcome.haul_metres.value_or(output::no_value)},
                          {"haul_share", Unit::share, haul_share(outcome)}});
    summary["loads"] = loads(outcome);
    for (const Layer& group : summary_groups(results)) add_row(summary[group.name], group);
    add_table(summary, vehicles_table(results));
    add_table(summary, idle_vehicles(outcome));
    for (const Layer& table : finding_tables(results)) add_table(summary, table);
    summary["warnings"] = outcome.warnings;

    OrderedJson& run = summary["run"];
    run["version"] = RAHYAB_VERSION;
    run["method"] = outcome.run.method;
    run["seconds"] = output::rounded(outcome.run.seconds, 100);
    run["seed"] = outcome.run.seed;
    run["interrupted"] = outcome.run.interrupted;
    return summary.dump(2, ' ', false, OrderedJson::error_handler_t::replace) + '\n';
}

}  // namespace rahyab::results

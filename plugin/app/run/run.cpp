#include "plugin/app/run/run.hpp"

#include <algorithm>

#include "geodata/base/language.hpp"
#include "geodata/output/output.hpp"
#include "geodata/output/shown.hpp"
#include "plugin/app/build/given/plan_table.hpp"
#include "plugin/app/results/tables/terminal.hpp"
#include "plugin/app/run/planner.hpp"
#include "plugin/app/run/replanner.hpp"
#include "plugin/app/run/result_files.hpp"
#include "plugin/app/run/variations.hpp"
#include "plugin/app/run/week_run.hpp"

namespace rahyab::run {
namespace {

using scenario::Scenario;
using scenario::Source;

bool is_complete(const solve::Outcome& outcome) {
    return outcome.broken_rules.empty() && outcome.missed() == 0;
}

std::optional<Source> plan_source(const RunRequest& request) {
    if (request.plan.empty()) return std::nullopt;
    return Source{build::find_plan_file(request.plan),
                  {.layer = request.plan_layer, .columns = request.plan_columns}};
}

/// The user's plan may hold hours of edits, so it is guarded like any other input.
std::vector<std::filesystem::path> inputs_of(const std::vector<Scenario>& scenarios,
                                             const std::optional<Source>& plan) {
    std::vector<std::filesystem::path> inputs;
    if (plan) inputs.push_back(plan->file);
    for (const Scenario& scenario : scenarios) {
        inputs.insert(inputs.end(), scenario.inputs.begin(), scenario.inputs.end());
        if (scenario.students && scenario.students->morning_plan)
            inputs.push_back(build::find_plan_file(*scenario.students->morning_plan));
    }
    return inputs;
}

Scenario scenario_of(const RunRequest& request, const Variant& variant = {}) {
    Scenario scenario = scenario::read_scenario(request.scenario, variant);
    scenario.map.options.later_overrides = request.overrides;
    if (!request.overrides.empty()) scenario.inputs.push_back(request.overrides);
    return scenario;
}

Written solve_day(const Scenario& scenario, const importer::SharedNetwork& network,
                  const solve::SearchSettings& settings, const std::optional<Source>& start,
                  const Destination& to) {
    Written written{plan_scenario(scenario, network, settings, start)};
    write_results(written.results, to.formats, to.folder, settings.options.threads);
    written.table = results::closing_table(written.results);
    return written;
}

}  // namespace

RunResult run_solve(const RunRequest& request, const std::vector<std::string>& variations) {
    const std::vector<output::Format> formats = parse_formats(request.formats);
    const std::vector<Variant> variants = list_variants(variations);
    std::vector<Scenario> scenarios;
    scenarios.reserve(variants.size());
    for (const Variant& variant : variants) {
        scenarios.push_back(scenario_of(request, variant));
    }
    const std::optional<Source> start = plan_source(request);
    auto output = output::PendingOutput::folder(request.folder, inputs_of(scenarios, start));

    RunResult result;
    output::Layer table{"vary"};
    importer::SharedNetwork network;
    solve::SearchSettings settings = request.search;
    for (std::size_t index = 0; index < scenarios.size(); ++index) {
        const std::string name = folder_name(variants[index]);
        if (!name.empty()) show_note(tr("planning {}", name));
        if (index == 0 || scenarios[index].map != scenarios[index - 1].map) {
            network =
                importer::open_network(scenarios[index].map.network, scenarios[index].map.options);
        }
        const auto folder = name.empty() ? output.path() : output.path() / to_path(name);
        Written written;
        try {
            written =
                plans_a_week(scenarios[index])
                    ? solve_week(scenarios[index], network, settings, start, {formats, folder})
                    : solve_day(scenarios[index], network, settings, start, {formats, folder});
        } catch (const Stopped&) {
            if (index == 0) throw;
            break;  // The plans made so far are kept.
        }
        const results::Results& results = written.results;
        add_variant_row(variants[index], results, table);
        result.table = name.empty() ? written.table : output::aligned(output::as_shown(table), "");
        result.is_complete = result.is_complete && is_complete(results.outcome);
        if (settings.stopped()) break;
        settings.started = std::chrono::steady_clock::now();
    }
    if (!variations.empty())
        output::write_file(output.path() / "vary.csv", output::csv_text(table, "\n"));
    output.commit();
    return result;
}

RunResult run_evaluate(const RunRequest& request, bool compare) {
    const std::vector<output::Format> formats = parse_formats(request.formats);
    const Scenario scenario = scenario_of(request);
    const std::optional<Source> plan = plan_source(request);
    auto output = output::PendingOutput::folder(request.folder, inputs_of({scenario}, plan));

    const importer::SharedNetwork network =
        importer::open_network(scenario.map.network, scenario.map.options);
    if (plans_a_week(scenario)) {
        const Written written = evaluate_week(scenario, network, plan.value_or(Source{}),
                                              request.search, compare, {formats, output.path()});
        output.commit();
        return {written.table, is_complete(written.results.outcome)};
    }
    const auto [given, optimised] =
        evaluate_plan(scenario, network, plan.value_or(Source{}), request.search, compare);
    const int threads = request.search.options.threads;
    write_results(given, formats, output.path(), threads);
    if (optimised) write_results(*optimised, formats, output.path() / "optimised", threads);
    output.commit();
    return {results::closing_table(given), is_complete(given.outcome)};
}

RunResult run_replan(const RunRequest& request, const Keeping& keeping) {
    const std::vector<output::Format> formats = parse_formats(request.formats);
    const Scenario scenario = scenario_of(request);
    const std::optional<Source> plan = plan_source(request);
    auto output = output::PendingOutput::folder(request.folder, inputs_of({scenario}, plan));

    const importer::SharedNetwork network =
        importer::open_network(scenario.map.network, scenario.map.options);
    if (plans_a_week(scenario)) {
        const Written written = replan_week(scenario, network, plan.value_or(Source{}), keeping,
                                            request.search, {formats, output.path()});
        output.commit();
        return {written.table, is_complete(written.results.outcome)};
    }
    const results::Results results =
        replan_scenario(scenario, network, plan.value_or(Source{}), keeping, request.search);
    write_results(results, formats, output.path(), request.search.options.threads);
    output.commit();
    return {results::closing_table(results), is_complete(results.outcome)};
}

}  // namespace rahyab::run

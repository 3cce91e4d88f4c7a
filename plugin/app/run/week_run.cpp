#include "plugin/app/run/week_run.hpp"

#include <algorithm>

#include "geodata/output/output.hpp"
#include "geodata/output/workbook.hpp"
#include "plugin/app/results/tables/plan_tables.hpp"
#include "plugin/app/results/tables/terminal.hpp"
#include "plugin/app/run/replanner.hpp"
#include "plugin/app/run/result_files.hpp"
#include "plugin/app/week/service_days.hpp"
#include "plugin/app/week/week_planner.hpp"
#include "plugin/app/week/week_report.hpp"
#include "plugin/app/week/week_tables.hpp"
#include "routing/base/error.hpp"

namespace rahyab::run {
namespace {

using output::Format;
using output::Layer;

/// A day's folder holds what goes out with its drivers.
std::vector<Layer> write_days(const week::WeekResults& week, const Destination& to, int threads) {
    const std::vector<Format> for_drivers(std::ranges::count(to.formats, Format::gpx), Format::gpx);
    std::vector<Layer> layers;
    for (const results::Results& day : week.days) {
        if (!week::has_work(day)) continue;
        const int weekday = week::weekday_of(day);
        std::vector<Layer> own;
        write_results(day, for_drivers, to.folder / weekday_word(weekday), threads, &own);
        week::join_day(std::move(own), weekday, layers);
    }
    week::restyle(week, layers);
    return layers;
}

void write_week_tables(const week::WeekResults& week, Layer service_days,
                       const std::filesystem::path& folder) {
    std::vector<Layer> tables{week::days_table(week), std::move(service_days)};
    for (const results::Results& day : week.days) {
        week::join_day(results::finding_tables(day), week::weekday_of(day), tables);
    }
    for (Layer& table : results::finding_tables(week.whole)) {
        if (table.name == "comparison") tables.push_back(std::move(table));
    }
    write_map_layers(tables, {Format::csv}, folder);
}

Written write_week(week::WeekResults week, const Destination& to, int threads) {
    std::filesystem::create_directories(to.folder);
    std::vector<Layer> layers = write_days(week, to, threads);
    const std::vector<Layer> service = week::service_layers(week);
    layers.insert(layers.end(), service.begin(), service.end());
    write_map_layers(layers, to.formats, to.folder);
    write_week_tables(week, service.front(), to.folder);
    output::write_file(to.folder / "summary.json", week::summary_json(week));
    output::write_file(to.folder / "report.html", week::report_html(week, service));
    output::write_workbook(std::span(service).first(1), to.folder / "service_days.xlsx");
    std::string table =
        results::closing_table(week::shown_tables(week), week.whole.outcome.figures);
    return {std::move(week.whole), std::move(table)};
}

}  // namespace

Written solve_week(const scenario::Scenario& scenario, const importer::SharedNetwork& network,
                   const solve::SearchSettings& settings,
                   const std::optional<scenario::Source>& start, const Destination& to) {
    if (start) {
        throw InputError(
            tr("--start cannot be combined with week = true; to set your week beside "
               "Rahyab's, use evaluate"));
    }
    return write_week(week::plan_scenario(scenario, network, settings), to,
                      settings.options.threads);
}

Written evaluate_week(const scenario::Scenario& scenario, const importer::SharedNetwork& network,
                      const scenario::Source& plan, const solve::SearchSettings& settings,
                      bool compare, const Destination& to) {
    auto [given, optimised] = week::evaluate_plan(scenario, network, plan, settings, compare);
    const int threads = settings.options.threads;
    if (optimised)
        write_week(std::move(*optimised), {to.formats, to.folder / "optimised"}, threads);
    return write_week(std::move(given), to, threads);
}

Written replan_week(const scenario::Scenario& scenario, const importer::SharedNetwork& network,
                    const scenario::Source& plan, const Keeping& keeping,
                    const solve::SearchSettings& settings, const Destination& to) {
    return write_week(replan_days(scenario, network, plan, keeping, settings), to,
                      settings.options.threads);
}

}  // namespace rahyab::run

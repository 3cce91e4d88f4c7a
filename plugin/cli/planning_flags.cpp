#include "plugin/cli/planning_flags.hpp"

#include <cstdio>

#include "geodata/base/language.hpp"
#include "geodata/base/text.hpp"
#include "plugin/app/base/console.hpp"
#include "plugin/app/base/terminal.hpp"
#include "plugin/app/import/points.hpp"
#include "routing/base/error.hpp"

namespace rahyab::cli {

void PlanningFlags::add_to(std::vector<Option>& options) {
    options.push_back({"SCENARIO", &request.scenario, tr("The scenario file (.toml)"), true});
    options.push_back({"-o,--output", &request.folder, tr("The folder for the results"), true});
    options.push_back(
        {"--format", &request.formats,
         tr("Any of gpkg, geojson, shp, csv, kml and gpx, with commas; gpkg by default")});
    options.push_back(
        {"--strict", &strict, tr("End with status 3 if work is unserved or a rule is broken")});
    options.push_back(
        {"--layer", &request.plan_layer, tr("The layer or sheet that holds a plan of your own")});
    options.push_back(
        {"--column", &plan_columns, tr("Your heading in a plan of your own, as seq=Turn")});
    options.push_back(
        {"--overrides", &request.overrides, tr("A layer that closes streets or sets speeds")});
    search.add_to(options);
}

void PlanningFlags::add_with_plan_to(std::vector<Option>& options) {
    add_to(options);
    options.push_back({"PLAN", &request.plan,
                       tr("A table of vehicle, seq and id, a visits layer or a folder of results"),
                       true});
}

run::RunRequest PlanningFlags::checked() const {
    if (!request.plan_layer.empty() && request.plan.empty()) {
        throw InputError(tr("--layer names the layer of a plan, so it needs --start"));
    }
    if (!plan_columns.empty() && request.plan.empty()) {
        throw InputError(tr("--column names a column of a plan, so it needs --start"));
    }
    run::RunRequest complete = request;
    complete.plan_columns = importer::parse_columns(
        plan_columns, {"vehicle", "id", "seq", "trip", "kind", "visit", "veh_type", "depart"});
    complete.search = {search.search_options(), search.chosen_method()};
    return complete;
}

int PlanningFlags::finish(const run::RunResult& result) const {
    end_progress();
    put_text(stdout, result.table);
    show_note(tr("wrote {}", to_utf8(request.folder)));
    return strict && !result.is_complete ? exit_unserved : exit_done;
}

}  // namespace rahyab::cli

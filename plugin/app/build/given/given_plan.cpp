#include "plugin/app/build/given/given_plan.hpp"

#include <algorithm>

#include "geodata/base/language.hpp"
#include "geodata/output/styles.hpp"
#include "plugin/app/build/given/plan_vehicles.hpp"
#include "plugin/app/build/own_names.hpp"
#include "plugin/app/scenario/roster.hpp"
#include "routing/base/error.hpp"
#include "routing/dispatch/replan/placing.hpp"

namespace rahyab::build {
namespace {

[[noreturn]] void refuse_foreign_plan(const PlanTable& plan) {
    throw InputError(tr("{} lists none of the scenario's work", plan.table.source));
}

void warn_of_skipped_visits(const PlanTable& plan, const std::vector<GoneWork>& gone,
                            Warnings& warnings) {
    if (gone.empty()) return;
    Names ids;
    for (const GoneWork& work : gone) ids.push_back(work.id);
    warnings.add(tr("{}: left out {} to work that is out of reach or not due: {}",
                    plan.table.source, counted(ids.size(), "{} visit", "{} visits"),
                    list_words(ids)));
}

void lock_days(const Names& locked, const PlanTable& plan, EarlierPlan& earlier) {
    const Names& names = earlier.vehicle_names;
    const tables::NameIndex known(names);
    for (const std::string& asked : locked) {
        const std::optional<std::string> name = known.find(asked);
        if (!name) {
            throw InputError(tr("--lock names '{}', but {} has only these vehicles: {}", asked,
                                plan.table.source, list_words(names)));
        }
        dispatch::EarlierDay& day = earlier.days[std::ranges::find(names, *name) - names.begin()];
        if (day.type() == dispatch::missing_vehicle) {
            throw InputError(
                tr("--lock names '{}', which is not in today's fleet; add it to the "
                   "scenario, or leave the lock out",
                   asked));
        }
        day.is_locked = true;
    }
}

void warn_of_missing_vehicles(const EarlierPlan& earlier, Warnings& warnings) {
    Names missing;
    for (std::size_t day = 0; day < earlier.days.size(); ++day) {
        if (earlier.days[day].type() == dispatch::missing_vehicle)
            missing.push_back(earlier.vehicle_names[day]);
    }
    if (missing.empty()) return;
    warnings.add(
        tr("the work of these vehicles is shared out, as they are not in today's fleet: {}",
           list_words(missing)));
}

void locate_gone_work(const PlanTable& plan, std::vector<GoneWork>& gone) {
    if (gone.empty()) return;
    const std::map<int, LonLat> positions = plan.positions();
    for (GoneWork& work : gone) {
        if (const auto found = positions.find(work.row); found != positions.end())
            work.at = found->second;
    }
}

}  // namespace

GivenPlan read_given_plan(const scenario::Source& source, const Job& job, Warnings& warnings) {
    PlanTable plan(source, job.scenario);
    const std::vector<ListedVehicle> vehicles = plan.list_vehicles(PlanAge::today, warnings);
    const std::vector<int> types = types_to_score(plan, vehicles, job);
    DayReader reader(plan, job, PlanAge::today, warnings);
    GivenPlan given{.colours = plan.colours()};
    std::vector<dispatch::EarlierDay> days;
    for (std::size_t index = 0; index < vehicles.size(); ++index) {
        dispatch::EarlierDay day = reader.read(vehicles[index], types[index]);
        if (day.all_tasks().empty()) continue;
        days.push_back(std::move(day));
        given.vehicle_names.push_back(vehicles[index].name);
    }
    plan.finish();
    if (days.empty() && !plans_a_week(job.scenario)) refuse_foreign_plan(plan);
    warn_of_skipped_visits(plan, reader.gone(), warnings);
    for (dispatch::EarlierDay& day : days) {
        if (!day.unplaced.empty()) day = {with_best_places(job.problem, day)};
    }
    given.days = std::move(days);
    return given;
}

scenario::Scenario scenario_for(const scenario::Source& source, scenario::Scenario scenario) {
    if (scenario.idle_kinds.empty()) return scenario;
    PlanTable plan(source, scenario);
    const auto is_idle = [&](const std::string& name) {
        const std::string kind = plan.kind_by_name(name);
        const auto vehicle = find_vehicle(name, scenario);
        return vehicle ? vehicle->kind >= std::ssize(scenario.vehicles)
                       : !kind.empty() && !kind_named(kind, scenario);
    };
    std::set<std::string> names;
    for (const tables::Row& row : plan.table.rows) {
        names.insert({plan.reader.text(row, plan.vehicle), plan.reader.text(row, plan.type)});
    }
    for (const auto& [vehicle, kind] : plan.earlier_kinds()) names.insert(kind);
    return std::ranges::any_of(names, is_idle) ? with_idle_kinds(std::move(scenario)) : scenario;
}

EarlierPlan read_earlier_plan(const scenario::Source& source, const Names& locked, Job& job,
                              Warnings& warnings) {
    PlanTable plan(source, job.scenario);
    const std::vector<ListedVehicle> vehicles = plan.list_vehicles(PlanAge::earlier, warnings);
    const std::vector<int> types = types_to_keep(plan, vehicles, job);
    DayReader reader(plan, job, PlanAge::earlier, warnings);
    EarlierPlan earlier{.colours = plan.colours()};
    // A plan that does not state its colours had them in the order of its vehicles.
    const bool has_colours = !earlier.colours.empty();
    for (std::size_t index = 0; index < vehicles.size(); ++index) {
        earlier.days.push_back(reader.read(vehicles[index], types[index]));
        earlier.vehicle_names.push_back(vehicles[index].name);
        if (!has_colours) earlier.colours[vehicles[index].name] = output::series_colour(index);
    }
    plan.finish();
    const auto is_empty = [](const dispatch::EarlierDay& day) { return day.all_tasks().empty(); };
    const auto is_unknown = [](const GoneWork& work) { return work.why == GoneWork::Why::unknown; };
    if (std::ranges::all_of(earlier.days, is_empty) &&
        std::ranges::all_of(reader.gone(), is_unknown) && !plans_a_week(job.scenario))
        refuse_foreign_plan(plan);

    lock_days(locked, plan, earlier);
    warn_of_missing_vehicles(earlier, warnings);
    earlier.gone = reader.gone();
    locate_gone_work(plan, earlier.gone);
    return earlier;
}

}  // namespace rahyab::build

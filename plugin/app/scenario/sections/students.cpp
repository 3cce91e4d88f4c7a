#include "plugin/app/scenario/sections/students.hpp"

#include <algorithm>
#include <cmath>

#include "geodata/base/language.hpp"
#include "geodata/tables/naming/names.hpp"
#include "plugin/app/scenario/sections/school_tables.hpp"

namespace rahyab::scenario {
namespace {

/// In [students] for all schools, and in [[schools]] for one.
Keys school_rule_keys(SchoolSpec& school) {
    return {{"max_ride_min", as_minutes(school.longest_ride_seconds)},
            {"max_wait_min", as_minutes(school.longest_wait_seconds)},
            {"school_stop_min", as_minutes(school.site.site.service_seconds)},
            {"walk_to_school_m", as_number(school.walk_to_school_metres, {0, 10'000})}};
}

void refuse_bell_outside_shifts(const Section& section, const Scenario& scenario, double bell,
                                bool must_suit_all) {
    const auto is_off = [&](const VehicleSpec& bus) {
        return bell < bus.type.shift.open || bell > bus.type.shift.close;
    };
    const auto off = std::ranges::find_if(scenario.vehicles, is_off);
    if (off == scenario.vehicles.end()) return;
    if (must_suit_all || std::ranges::all_of(scenario.vehicles, is_off))
        section.fail("bell", tr("the bell is outside the shift of '{}'", off->type.id));
}

void read_schools(const Section& root, const Scenario& scenario, const SchoolSpec& usual,
                  StudentsSpec& spec) {
    tables::NameIndex ids;
    for (const SiteSpec& depot : scenario.sites) ids.add(depot.site.id);
    for (const Section& section : root.sections("schools")) {
        SchoolSpec& school = spec.schools.emplace_back(usual);
        const std::string& id = school.site.site.id;
        school.site.place = section.place("at");
        section.read(Keys{{"id", as_text(school.site.site.id), Presence::required},
                          {"at", as_point(section, school.site.at), Presence::required},
                          {"bell", as_clock(school.bell), Presence::required},
                          {"name", as_text(school.site.name)}} +
                     school_rule_keys(school));
        if (ids.find(id)) section.fail("id", tr("the id '{}' is used twice", id));
        ids.add(id);
        if (spec.schools.size() > most_schools)
            section.fail("id", tr("at most {} schools can be planned together", most_schools));
        refuse_bell_outside_shifts(section, scenario, school.bell, false);
    }
    if (spec.schools.empty()) root.fail("schools", tr("'schools' lists no school"));
}

MainRoadCrossing read_crossing(const Section& section) {
    const auto word = section.choice("cross_main_roads", {"if_needed", "never", "freely"});
    if (word == "if_needed") return MainRoadCrossing::if_needed;
    return word == "never" ? MainRoadCrossing::never : MainRoadCrossing::freely;
}

void refuse_unsuited_rules(const Section& section, const Scenario& scenario,
                           const StudentsSpec& spec) {
    const auto refuse_if = [&](bool is_asked, std::string_view what) {
        if (is_asked) section.fail("", tr("school buses cannot be planned with {}", what));
    };
    const Objective& objective = scenario.objective;
    refuse_if(scenario.dimensions.size() > 1, tr("several capacities; give only { seats = 40 }"));
    refuse_if(objective.balance > 0, "'balance'");
    refuse_if(objective.compactness > 0, "'compactness'");
    refuse_if(objective.use_every_vehicle,
              tr("'use_every_vehicle' or minimize = \"return_times\""));
    refuse_if(objective.serves_most_amount.has_value(), "'when_short'");
    refuse_if(objective.compare_least_time, "'compare_least_time'");
    for (const char* key :
         {"fare", "opening_cost", "walk_cost_per_m", "ride_cost_per_min", "left_out_cost"}) {
        if (objective.name != "cost")
            section.forbid(key, tr("is money, so it needs minimize = \"cost\""));
    }
    for (const SiteSpec& depot : scenario.sites) {
        const model::Site& site = depot.site;
        refuse_if(!spec.lists_schools && site.id == "school",
                  tr("a depot whose id is 'school'; rename it"));
        refuse_if(site.service_seconds > 0 || !depot.openings.empty(),
                  tr("a depot's 'open', 'close' or 'unload_minutes'; use the buses' 'shift'"));
    }
    for (const VehicleSpec& bus : scenario.vehicles) {
        const model::VehicleType& type = bus.type;
        refuse_if(type.driver_break.has_value(), tr("a 'break'"));
        refuse_if(!type.most_load.empty(), "'max_load'");
        refuse_if(type.overtime.seconds > 0, "'overtime'");
        refuse_if(type.most_metres != model::never, "'max_km'");
        refuse_if(type.most_tasks != model::VehicleType().most_tasks, "'max_stops'");
        refuse_if(type.most_trips > 1 && type.most_trips != model::VehicleType().most_trips &&
                      !allows_several_runs(spec),
                  tr("'max_trips' above 1, unless there are several schools or a 'max_wait_min'"));
        refuse_if(type.capacity[0] != std::floor(type.capacity[0]), tr("a part of a seat"));
        refuse_if(spec.is_morning && type.end_site != type.start_site,
                  tr("'end' in the morning, when every run ends at the school"));
        refuse_if(spec.is_morning && !type.may_leave_late,
                  tr("flexible_start = false in the morning, when the bell sets the start"));
    }
}

}  // namespace

bool allows_several_runs(const StudentsSpec& spec) {
    return spec.schools.size() > 1 || spec.schools.front().longest_wait_seconds.value_or(0) > 0;
}

StudentsSpec read_students_section(const Section& section, const Section& root,
                                   const Scenario& scenario) {
    StudentsSpec spec{.lists_schools = root.has("schools"), .place = section.place()};
    SchoolSpec school;
    school.site.place = section.place("school");
    for (const char* key : {"school", "school_name", "bell"}) {
        if (spec.lists_schools) section.forbid(key, tr("cannot stand beside [[schools]]"));
    }
    const Presence if_one = spec.lists_schools ? Presence::optional : Presence::required;
    const auto read_run = [&] {
        spec.is_morning = section.choice("run", {"morning", "afternoon"}) == "morning";
    };
    section.read(source_keys(section, spec.homes, home_columns(spec)) +
                 bus_stop_keys(spec.usual_stop) + school_rule_keys(school) +
                 Keys{{"school", as_point(section, school.site.at), if_one},
                      {"school_name", as_text(school.site.name)},
                      {"bell", as_clock(school.bell), if_one},
                      {"run", by(read_run)},
                      {"morning_plan", as_file(section, spec.morning_plan)},
                      {"max_walk_m", as_number(spec.longest_walk_metres, walk_range)},
                      {"cross_main_roads", by([&] { spec.crossing = read_crossing(section); })},
                      {"contraflow_lanes", as_flag(spec.uses_contraflow_lanes)},
                      {"board_s", as_number(spec.boarding_seconds, {0, 3600})},
                      {"candidates", as_source(section, spec.candidates, bus_stop_columns())},
                      {"stop_spacing_m", as_number(spec.stop_spacing_metres, {20, 5000})},
                      {"fare", as_number(spec.fare)},
                      {"walk_cost_per_m", as_number(spec.cost_per_metre_walked)},
                      {"ride_cost_per_min",
                       as_number(spec.cost_per_second_ridden, {}, 1.0 / seconds_per_minute)},
                      {"left_out_cost", as_number(spec.left_out_cost)}});
    if (spec.lists_schools) {
        read_schools(root, scenario, school, spec);
    } else {
        spec.schools = {school};
        refuse_bell_outside_shifts(section, scenario, school.bell, true);
    }
    if (spec.is_morning) section.forbid("morning_plan", tr("needs run = \"afternoon\""));
    if (!allows_several_runs(spec)) {
        section.forbid("school_stop_min", tr("is for the time between two runs, so it needs "
                                             "several schools or a 'max_wait_min'"));
    }
    if (spec.candidates) {
        section.forbid("stop_spacing_m",
                       tr("is for proposed stops, so it cannot stand beside 'candidates'"));
    } else {
        section.forbid("side",
                       tr("is for 'candidates'; a proposed stop has a kerb on either side"));
    }
    refuse_unsuited_rules(section, scenario, spec);
    return spec;
}

}  // namespace rahyab::scenario

#include "plugin/app/scenario/sections/students.hpp"

#include <fmt/format.h>

#include <cmath>

#include "geodata/base/language.hpp"
#include "plugin/app/scenario/sections/work_rules.hpp"
#include "routing/base/error.hpp"

namespace rahyab::scenario {
namespace {

bool parse_needs_kerb(std::string_view word) {
    const StopSide side = parse_side(word);
    if (side == StopSide::kerb || side == StopSide::either) return side == StopSide::kerb;
    throw BadWord(tr("a bus stop's side is kerb or either"));
}

/// Keys that are also columns of the homes.
Keys home_keys(double& longest_walk_metres) {
    return {{"max_walk_m", as_number(longest_walk_metres, {0, 10'000})}};
}

/// Keys that are also columns of the candidate stops.
Keys bus_stop_keys(BusStop& stop) {
    return {{"opening_cost", as_number(stop.opening_cost, any_cost)},
            {"side", as_words(stop.needs_kerb, parse_needs_kerb)},
            {"stop_min", as_minutes(stop.standing_seconds)}};
}

Names labelled_columns(const Keys& keys) {
    return Names{"id", "name"} + names_of(keys);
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
    for (const char* key : {"fare", "opening_cost", "walk_cost_per_m", "left_out_cost"}) {
        if (objective.name != "cost")
            section.forbid(key, tr("is money, so it needs minimize = \"cost\""));
    }
    for (const SiteSpec& depot : scenario.sites) {
        const model::Site& site = depot.site;
        refuse_if(site.id == spec.school.site.id, tr("a depot whose id is 'school'; rename it"));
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
        refuse_if(type.most_trips > 1 && type.most_trips != model::VehicleType().most_trips,
                  tr("'max_trips' above 1"));
        refuse_if(type.capacity[0] != std::floor(type.capacity[0]), tr("a part of a seat"));
        refuse_if(spec.is_morning && type.end_site != type.start_site,
                  tr("'end' in the morning, when every run ends at the school"));
        refuse_if(spec.is_morning && !type.may_leave_late,
                  tr("flexible_start = false in the morning, when the bell sets the start"));
        if (spec.bell < type.shift.open || spec.bell > type.shift.close) {
            section.fail("bell", tr("the bell is outside the shift of '{}'", type.id));
        }
    }
}

}  // namespace

StudentsSpec read_students_section(const Section& section, const Scenario& scenario) {
    StudentsSpec spec{.place = section.place()};
    spec.school.place = section.place("school");
    const Keys of_homes = home_keys(spec.longest_walk_metres);
    const Keys of_stops = bus_stop_keys(spec.usual_stop);
    const auto read_run = [&] {
        spec.is_morning = section.choice("run", {"morning", "afternoon"}) == "morning";
    };
    section.read(
        source_keys(section, spec.homes, labelled_columns(of_homes)) + of_homes + of_stops +
        Keys{{"school", as_point(section, spec.school.at), Presence::required},
             {"school_name", as_text(spec.school.name)},
             {"bell", as_clock(spec.bell), Presence::required},
             {"run", by(read_run)},
             {"max_ride_min", as_minutes(spec.longest_ride_seconds)},
             {"candidates", as_source(section, spec.candidates, labelled_columns(of_stops))},
             {"stop_spacing_m", as_number(spec.stop_spacing_metres, {20, 5000})},
             {"fare", as_number(spec.fare)},
             {"walk_cost_per_m", as_number(spec.cost_per_metre_walked)},
             {"left_out_cost", as_number(spec.left_out_cost)}});
    if (spec.candidates) {
        section.forbid("stop_spacing_m",
                       tr("is for proposed stops, so it cannot stand beside 'candidates'"));
    } else {
        section.forbid("side",
                       tr("is for 'candidates'; a proposed stop has a kerb on either side"));
        spec.usual_stop.needs_kerb = false;
    }
    refuse_unsuited_rules(section, scenario, spec);
    return spec;
}

Homes read_homes(const TableContext& context) {
    const StudentsSpec& spec = *context.scenario.students;
    double longest_walk = 0;
    const Keys keys = home_keys(longest_walk);
    WorkTable table(spec.homes, labelled_columns(keys), context);
    if (table.table().rows.size() > most_students) {
        throw InputError(
            tr("{}: one plan holds at most {} students; plan them district by district",
               table.table().source, most_students));
    }
    Homes homes;
    std::set<std::string> ids;
    for (const tables::Row& row : table.table().rows) {
        homes.labels.push_back(table.point_label(row, ids));
        longest_walk = spec.longest_walk_metres;
        read_keys(Cells(table, row), keys);
        homes.places.push_back({homes.labels.back().at, longest_walk});
    }
    homes.unplaced = table.unplaced_work(ids);
    table.reader().finish();
    return homes;
}

std::vector<BusStop> read_bus_stops(const TableContext& context) {
    const StudentsSpec& spec = *context.scenario.students;
    BusStop stop;
    const Keys keys = bus_stop_keys(stop);
    WorkTable table(*spec.candidates, labelled_columns(keys), context);
    std::vector<BusStop> stops;
    std::set<std::string> ids;
    for (const tables::Row& row : table.table().rows) {
        stop = spec.usual_stop;
        stop.label = table.point_label(row, ids);
        read_keys(Cells(table, row), keys);
        stops.push_back(stop);
    }
    table.reader().finish();
    return stops;
}

}  // namespace rahyab::scenario

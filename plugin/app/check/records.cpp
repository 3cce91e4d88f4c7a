#include "plugin/app/check/records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "geodata/base/language.hpp"
#include "plugin/app/build/fleet.hpp"
#include "plugin/app/build/school/school_case.hpp"
#include "plugin/app/build/stop_places.hpp"
#include "plugin/app/scenario/roster.hpp"
#include "plugin/app/scenario/sections/stops.hpp"
#include "plugin/app/solve/outcome.hpp"
#include "plugin/app/studies/transfer_points.hpp"
#include "routing/base/parallel.hpp"

namespace rahyab::check {
namespace {

using build::Job;
using scenario::Label;
using scenario::Work;

void doubt_distance(const Job& job, Record& record) {
    const double metres = record.label.snap_metres;
    if (metres <= solve::far_metres) return;
    const bool is_used = metres <= job.scenario.max_snap_metres || record.label.row.empty();
    record.doubts.push_back(
        {is_used ? "far" : "too_far",
         tr("{} from the nearest street where a vehicle can stop", distance_text(metres))});
}

void add_place(const Label& label, const char* kind, const Job& job, Records& records) {
    doubt_distance(job, records.emplace_back(Record{label, kind}));
}

void doubt_hours(const Work& stop, const scenario::Scenario& scenario, Record& record) {
    const scenario::WorkingDay& day = scenario.day;
    const model::Window window = hours_during(stop.rules.openings, shifts_of(scenario));
    if (window.close >= day.start && window.open <= day.end) return;
    const bool is_early = window.close < day.start;
    record.doubts.push_back(
        {"outside_shifts",
         is_early ? tr("It closes at {}, and the shifts run from {} to {}",
                       clock_text(window.close), clock_text(day.start), clock_text(day.end))
                  : tr("It opens at {}, and the shifts run from {} to {}", clock_text(window.open),
                       clock_text(day.start), clock_text(day.end))});
}

Record stop_record(const Work& stop, const scenario::TableContext& context, Job& job) {
    Record record{stop.label, "stop"};
    if (!stop.label.has_position) {
        record.doubts.push_back(scenario::no_position_reason(stop.label));
        return record;
    }
    for (std::size_t load = 0; load < stop.demand.size(); ++load) {
        record.figures.emplace_back(job.scenario.dimensions[load], stop.demand[load].likely);
    }
    record.figures.emplace_back(tr("min of service"),
                                stop.rules.service_seconds / seconds_per_minute);

    const build::StopPlaces places = build::place_stop(stop, context, job);
    if (places.modes.empty()) record.doubts.push_back(places.reason);
    doubt_hours(stop, job.scenario, record);
    if (places.modes.empty()) return record;
    build::note_snap(*places.nearest, job, record.label);
    const auto barred = std::ranges::find_if_not(places.barred, &std::string::empty);
    if (barred != places.barred.end()) {
        const std::string& kind = job.scenario.vehicles[barred - places.barred.begin()].type.id;
        record.doubts.push_back({"barred", tr("For '{}', {}", kind, *barred)});
    }
    doubt_distance(job, record);
    return record;
}

Records fleet_records(const scenario::TableContext& context, const importer::SharedNetwork& map) {
    Job job = build::build_job(context.scenario, map, context.warnings);
    Records records;
    std::set<std::string> stop_rows;
    for (const Work& stop : scenario::read_stops(context)) {
        records.push_back(stop_record(stop, context, job));
        stop_rows.insert(stop.label.row);
    }
    for (const Work& work : job.left_out) {
        if (work.kind == scenario::WorkKind::stop && stop_rows.contains(work.label.row)) continue;
        const bool is_street = work.kind == scenario::WorkKind::street;
        records.push_back({work.label, is_street ? "street" : "household", {}, {work.reason}});
    }
    for (const Label& site : job.sites) add_place(site, "site", job, records);
    for (const studies::CandidateSite& site :
         studies::read_candidate_sites(job, context.warnings)) {
        add_place(site.label, "site", job, records);
    }
    return records;
}

Records school_records(const scenario::TableContext& context, const importer::SharedNetwork& map) {
    const build::SchoolCase school =
        build::prepare_school(context.scenario, map, {}, thread_count(0), context.warnings);
    Records records;
    for (std::size_t home = 0; home < school.homes.pupils.size(); ++home) {
        Record& record = records.emplace_back(Record{school.homes.pupils[home].label, "student"});
        const model::Student& student = school.problem.students[home];
        if (student.walks.empty() && !student.may_walk)
            record.doubts.push_back(build::no_stop_reason(school, home));
    }
    for (const Work& home : school.homes.unplaced) {
        records.push_back({home.label, "student", {}, {home.reason}});
    }
    if (context.scenario.students->candidates) {
        for (scenario::BusStop& stop : scenario::read_bus_stops(context)) {
            const auto snap = school.buses.roads->snap(stop.label.at);
            if (snap) build::note_snap(*snap, school.buses, stop.label);
            add_place(stop.label, "bus_stop", school.buses, records);
        }
    }
    for (const Label& site : school.buses.sites) add_place(site, "site", school.buses, records);
    return records;
}

}  // namespace

Records read_records(const scenario::Scenario& scenario, Warnings& warnings) {
    const importer::SharedNetwork map =
        importer::open_network(scenario.map.network, scenario.map.options);
    const scenario::TableContext context{scenario, box_around(bounds(*map)), warnings};
    return scenario.students ? school_records(context, map) : fleet_records(context, map);
}

}  // namespace rahyab::check

#include "plugin/app/build/given/day_reader.hpp"

#include <algorithm>
#include <cmath>

#include "geodata/base/language.hpp"
#include "geodata/base/time.hpp"

namespace rahyab::build {

using model::CallKind;
using scenario::WorkKind;
using tables::Row;

DayReader::DayReader(PlanTable& plan, const Job& job, PlanAge age, Warnings& warnings)
    : plan_(plan),
      job_(job),
      age_(age),
      warnings_(warnings),
      driven_(plan.table.named("dist_m")),
      is_listed_(job.work.size()) {
    for (int task = 0; task < std::ssize(job.work); ++task) {
        tasks_[{job.work[task].kind, job.work[task].label.id}].push_back(task);
        ids_.add(job.work[task].label.id);
    }
    for (const scenario::Work& work : job.left_out) {
        not_planned_[work.label.id] = GoneWork::Why::left_out;
    }
    for (const std::string& id : job.not_due) not_planned_[id] = GoneWork::Why::not_due;
    for (const auto& [id, why] : not_planned_) ids_.add(id);
    for (const model::Site& site : job.problem.sites) ids_.add(site.id);
}

dispatch::EarlierDay DayReader::read(const ListedVehicle& vehicle, int type) {
    vehicle_ = vehicle.name;
    const std::size_t gone_before = gone_.size();
    dispatch::EarlierDay day{{.vehicle_type = type}};
    read_calls(vehicle, day);
    for (const Row* row : vehicle.unplaced) {
        const std::optional<Entry> entry = entry_of(*row);
        if (entry && entry->kind == CallKind::task) {
            day.unplaced.push_back(entry->index);
        } else if (entry) {
            plan_.reader.filled(*row, plan_.seq);  // Only work has a best place.
        }
    }
    day.has_lost_work = gone_.size() > gone_before;
    if (type == dispatch::missing_vehicle) return day;

    day.leg_metres = leg_metres(vehicle);
    drop_way_home(day.itinerary);
    const bool names_trips = (plan_.kind || plan_.trip) && !vehicle.calls.empty();
    day.itinerary.add_transfers =
        !names_trips &&
        std::ranges::count(day.itinerary.entries, CallKind::transfer, &Entry::kind) == 0;
    return day;
}

void DayReader::read_calls(const ListedVehicle& vehicle, dispatch::EarlierDay& day) {
    std::vector<Entry>& entries = day.itinerary.entries;
    const bool has_vehicle = day.type() != dispatch::missing_vehicle;
    double trip = 0;
    std::size_t gone_at_site = gone_.size();
    for (const ListedCall& call : vehicle.calls) {
        const Row& row = *call.row;
        if (kind_of(row) == "break") {
            day.driver_break = {static_cast<int>(entries.size()), metres_to(row) > 0};
        }
        const std::optional<Entry> entry = entry_of(row);
        const bool is_site = entry ? entry->kind == CallKind::transfer : kind_of(row) == "depot";
        if (is_site && has_vehicle && &call == &vehicle.calls.front())
            set_departure(row, day.itinerary);
        if (!entry) continue;

        const bool follows_task = !entries.empty() && entries.back().kind == CallKind::task;
        if (is_site) {
            const bool has_lost_work = std::exchange(gone_at_site, gone_.size()) < gone_.size();
            if (entries.empty()) continue;
            // A trip whose work is all gone, or was moved by hand, needs no call at its end.
            const bool calls_twice =
                age_ == PlanAge::earlier && entries.back().index == entry->index;
            if (!follows_task && (has_lost_work || calls_twice)) continue;
        } else if (follows_task && has_vehicle && !plan_.kind && call.trip != trip) {
            end_trip(day.itinerary, entry->index);
        }
        entries.push_back(*entry);
        trip = call.trip;
    }
}

/// Only a hint, so a cell that is no number counts as 0.
double DayReader::metres_to(const Row& row) const {
    if (!driven_ || !row.fault.empty()) return 0;
    const tables::Cell& cell = row.cells[*driven_];
    return cell.number.value_or(parse_number(cell.text, plan_.table.decimal_mark).value_or(0));
}

std::vector<double> DayReader::leg_metres(const ListedVehicle& vehicle) {
    std::vector<double> legs;
    double metres = 0;
    for (std::size_t call = 1; driven_ && call < vehicle.calls.size(); ++call) {
        const Row& row = *vehicle.calls[call].row;
        metres += metres_to(row);
        if (kind_of(row) != "break") legs.push_back(std::exchange(metres, 0));
    }
    return legs;
}

/// From the row that names the depot at the start of the day.
void DayReader::set_departure(const Row& row, kernel::Itinerary& itinerary) {
    std::optional<double> depart = plan_.reader.clock(row, plan_.depart);
    if (!depart) return;
    const model::Window shift = job_.problem.vehicle_types[itinerary.vehicle_type].shift;
    if (*depart < shift.open && *depart + seconds_per_day <= shift.close)
        *depart += seconds_per_day;
    // Our own layers round to the second, which must not make a tight plan late.
    constexpr double rounding_seconds = 0.49;
    if (*depart + rounding_seconds < shift.open) {
        warnings_.add(tr("{}: '{}' cannot leave at {}, before its shift opens, and leaves at {}",
                         plan_.table.source, vehicle_, clock_text(*depart),
                         clock_text(shift.open)));
    }
    itinerary.not_before = std::max(*depart - rounding_seconds, shift.open);
}

/// The day's end is the scenario's, but the last unloading stays where the user has it.
void DayReader::drop_way_home(kernel::Itinerary& itinerary) const {
    const model::VehicleType& type = job_.problem.vehicle_types[itinerary.vehicle_type];
    std::vector<Entry>& entries = itinerary.entries;
    while (!entries.empty() && entries.back().kind == CallKind::transfer &&
           entries.back().index == type.end_site) {
        entries.pop_back();
    }
}

/// A change of trip that names no site goes by the one that lies most nearly on the way.
void DayReader::end_trip(kernel::Itinerary& itinerary, int next_task) const {
    const model::Problem& problem = job_.problem;
    const model::VehicleType& type = problem.vehicle_types[itinerary.vehicle_type];
    const model::Point from = problem.tasks[itinerary.entries.back().index].point;
    const model::Point to = problem.tasks[next_task].point;
    const auto detour = [&](int site) {
        const model::Point by = problem.sites[site].point;
        return straight_distance(by, from) + straight_distance(by, to);
    };
    itinerary.entries.push_back(
        {CallKind::transfer, type.transfer_sites.empty()
                                 ? type.start_site
                                 : std::ranges::min(type.transfer_sites, {}, detour)});
}

std::optional<DayReader::Entry> DayReader::entry_of(const Row& row) {
    const std::string kind = kind_of(row);
    if (kind == "break" || !plan_.reader.filled(row, plan_.id)) return std::nullopt;
    const std::string written = plan_.reader.text(row, plan_.id);
    const std::string id = ids_.find(written).value_or(written);
    const bool is_site = kind == "depot" || kind == "disposal";
    for (const WorkKind work : {WorkKind::stop, WorkKind::street}) {
        if (is_site || kind == (work == WorkKind::stop ? "street" : "stop")) continue;
        const auto found = tasks_.find({work, id});
        if (found != tasks_.end()) return visit_of(row, id, found->second);
    }
    const std::vector<model::Site>& sites = job_.problem.sites;
    const auto site = std::ranges::find(sites, id, &model::Site::id);
    if (site != sites.end())
        return Entry{CallKind::transfer, static_cast<int>(site - sites.begin())};

    const std::string doubt = ids_.doubt_about(id);
    if (const auto known = not_planned_.find(id); known != not_planned_.end()) {
        note_gone(row, id, known->second);
    } else if (age_ == PlanAge::today || !doubt.empty()) {
        plan_.reader.fault(row, tr("no stop, street or site has the id '{}'{}", id, doubt));
    } else if (is_site) {
        warnings_.add(tr("{}: the site '{}' is no longer in the scenario", plan_.table.source, id));
    } else {
        note_gone(row, id, GoneWork::Why::unknown);
    }
    return std::nullopt;
}

/// The visit that the row names, or else the first not yet listed.
std::optional<DayReader::Entry> DayReader::visit_of(const Row& row, const std::string& id,
                                                    const std::vector<int>& tasks) {
    const std::optional<int> named = plan_.reader.count(row, plan_.visit);
    const auto is_free = [&](int task) { return !is_listed_[task]; };
    const auto is_named = [&](int task) { return job_.work[task].visit == named; };
    auto chosen =
        std::ranges::find_if(tasks, [&](int task) { return is_free(task) && is_named(task); });
    if (chosen == tasks.end()) chosen = std::ranges::find_if(tasks, is_free);
    const bool is_surplus =
        chosen == tasks.end() || (named && std::ranges::none_of(tasks, is_named));
    if (is_surplus && age_ == PlanAge::earlier) {
        note_gone(row, id,
                  not_planned_.contains(id) ? not_planned_[id] : GoneWork::Why::surplus_visit);
        return std::nullopt;
    }
    const int task = chosen == tasks.end() ? tasks.back() : *chosen;
    is_listed_[task] = true;
    return Entry{CallKind::task, task};
}

void DayReader::note_gone(const Row& row, const std::string& id, GoneWork::Why why) {
    gone_.push_back({id, vehicle_, why, row.number});
}

}  // namespace rahyab::build

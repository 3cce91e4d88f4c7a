#include "plugin/app/build/stop_tasks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "geodata/base/language.hpp"
#include "plugin/app/build/fleet.hpp"
#include "plugin/app/build/loads.hpp"
#include "plugin/app/build/stop_places.hpp"
#include "plugin/app/build/tasks.hpp"
#include "routing/model/split_loads.hpp"

namespace rahyab::build {
namespace {

using scenario::Work;

/// Between visits that have no window of their own: two in a row would empty nothing.
constexpr double usual_gap_seconds = seconds_per_hour;

Work share_of(Work stop, double share) {
    stop.demand = scaled(stop.demand, share);
    for (double& amount : stop.pickup) amount *= share;
    stop.rules.skip_cost *= share;
    return stop;
}

/// What one visit takes, in as many loads as it needs.
std::vector<Work> loads_of(const Work& stop, const StopPlaces& places, const Job& job) {
    const Work visit = share_of(stop, 1.0 / stop.rules.visits);
    if (!stop.rules.split || !stop.items.empty()) return {visit};
    const std::vector<model::FuzzyLoad> streams = by_streams(visit.demand, places.types, job);
    std::vector<Work> loads;
    for (const model::FuzzyLoad& demand : streams) {
        Work part = visit;
        part.demand = demand;
        part.rules.skip_cost /= static_cast<double>(streams.size());
        const model::Task task = task_of(part, places.modes, places.types, job);
        for (const double share : model::load_shares(loads_needed(demand, task, job)))
            loads.push_back(share_of(part, share));
    }
    return loads;
}

void add_visits(const Work& stop, const StopPlaces& places, Job& job) {
    const std::vector<Work> parts = loads_of(stop, places, job);
    const int loads = static_cast<int>(parts.size());
    for (int visit = 0; visit < stop.rules.visits; ++visit) {
        const bool has_window = visit > 0 && stop.later_windows[visit - 1];
        for (int load = 0; load < loads; ++load) {
            Work part = parts[load];
            if (has_window) part.rules.openings = {*stop.later_windows[visit - 1]};
            part.visit = visit * loads + load + 1;
            part.visits = stop.rules.visits * loads;
            model::Task& task = add_task(std::move(part), places.modes, places.types, job);
            if (visit == 0) continue;
            task.follows = static_cast<int>(job.work.size()) - 1 - loads;
            task.least_gap_seconds =
                stop.rules.gap_seconds.value_or(has_window ? 0 : usual_gap_seconds);
        }
    }
}

/// Stops within a few steps of an earlier one share its spot.
void find_spots(Job& job) {
    constexpr double spot_metres = 10;
    std::vector<model::Task>& tasks = job.problem.tasks;
    const auto needs_setup = [](const model::Task& task) { return task.setup_seconds > 0; };
    if (std::ranges::none_of(tasks, needs_setup)) return;
    std::multimap<double, int> firsts;  // By their x.
    for (int index = 0; index < std::ssize(tasks); ++index) {
        model::Task& task = tasks[index];
        const auto end = firsts.upper_bound(task.point.x + spot_metres);
        for (auto at = firsts.lower_bound(task.point.x - spot_metres); at != end; ++at) {
            const model::Point other = tasks[at->second].point;
            if (straight_distance(other, task.point) <= spot_metres) task.spot = at->second;
        }
        if (task.spot >= 0) continue;
        task.spot = index;
        firsts.emplace(task.point.x, index);
    }
}

}  // namespace

void add_stop_tasks(std::vector<Work> stops, const scenario::TableContext& context, Job& job) {
    Names across_the_street;
    for (Work& stop : stops) {
        show_progress(static_cast<double>(&stop - stops.data()) / stops.size(),
                      tr("placing stops"));
        const int days = days_gathered(stop.rules, job.scenario);
        if (days == 0) {
            job.not_due.push_back(stop.label.id);
            continue;
        }
        stop.demand = scaled(stop.demand, days);
        for (double& amount : stop.pickup) amount *= days;
        const StopPlaces places =
            stop.label.has_position
                ? place_stop(stop, context, job)
                : StopPlaces{.reason = scenario::no_position_reason(stop.label)};
        if (places.nearest) note_snap(*places.nearest, job, stop.label);
        if (places.modes.empty()) {
            stop.reason = places.reason;
            job.left_out.push_back(std::move(stop));
            continue;
        }
        if (places.nearest->wrong_side) across_the_street.push_back(stop.label.id);
        stop.barred = places.barred;
        add_visits(stop, places, job);
        scenario::refuse_too_many_tasks(job.work.size(), to_utf8(job.scenario.file));
    }
    find_spots(job);
    if (across_the_street.empty()) return;
    context.warnings.add(tr(
        "{} cannot be passed on the side asked for, as on a one-way street, and will be served "
        "from the other: {}",
        counted(across_the_street.size(), "{} stop", "{} stops"), list_words(across_the_street)));
}

}  // namespace rahyab::build

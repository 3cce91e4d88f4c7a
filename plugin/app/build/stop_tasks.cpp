#include "plugin/app/build/stop_tasks.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/language.hpp"
#include "plugin/app/build/fleet.hpp"
#include "plugin/app/build/stop_places.hpp"
#include "plugin/app/build/tasks.hpp"
#include "routing/model/split_loads.hpp"

namespace rahyab::build {
namespace {

using scenario::Work;

/// Between visits that have no window of their own: two in a row would empty nothing.
constexpr double usual_gap_seconds = seconds_per_hour;

void add_visits(const Work& stop, const StopPlaces& places, Job& job) {
    const double visit_share = 1.0 / stop.rules.visits;
    const bool may_split = stop.rules.split && stop.items.empty();
    const std::vector<double> shares = model::load_shares(
        may_split ? loads_needed(scaled(stop.demand, visit_share), places.types, job) : 1);
    const int loads = static_cast<int>(shares.size());

    for (int visit = 0; visit < stop.rules.visits; ++visit) {
        const bool has_window = visit > 0 && stop.later_windows[visit - 1];
        for (int load = 0; load < loads; ++load) {
            Work part = stop;
            part.demand = scaled(stop.demand, visit_share * shares[load]);
            part.rules.skip_cost *= visit_share * shares[load];
            if (has_window) part.rules.window = *stop.later_windows[visit - 1];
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
    if (across_the_street.empty()) return;
    context.warnings.add(tr(
        "{} cannot be passed on the side asked for, as on a one-way street, and will be served "
        "from the other: {}",
        counted(across_the_street.size(), "{} stop", "{} stops"), list_words(across_the_street)));
}

}  // namespace rahyab::build

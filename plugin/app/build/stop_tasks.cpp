#include "plugin/app/build/stop_tasks.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "plugin/app/build/fleet.hpp"
#include "plugin/app/build/tasks.hpp"
#include "plugin/app/scenario/sections/stops.hpp"
#include "routing/model/split_loads.hpp"

namespace rahyab::build {
namespace {

using scenario::StopSide;
using scenario::Work;

/// Between visits that have no window of their own: two in a row would empty nothing.
constexpr double usual_gap_seconds = seconds_per_hour;

/// Where the vehicles that may serve a stop can stand.
struct Approaches {
    std::vector<model::Mode> modes;
    std::vector<int> types;  ///< Those that have a street near enough.
    std::optional<network::Snap> nearest;
};

network::Side street_side(StopSide side, network::DrivingSide traffic) {
    if (side == StopSide::either) return network::Side::any;
    const bool keeps_left = traffic == network::DrivingSide::left;
    const bool is_kerb = side == StopSide::kerb || (side == StopSide::left) == keeps_left;
    return is_kerb ? network::Side::kerb : network::Side::offside;
}

/// Each kind of vehicle stops on the nearest street that it can use, so that adding a small van to
/// the fleet takes no stop away from the large trucks.
Approaches find_approaches(const Work& stop, Job& job) {
    const network::Side side = street_side(stop.rules.side, job.roads->network().driving_side);
    Approaches found;
    std::vector<network::Endpoint> added;
    for (const int type : allowed_types(stop.rules, job.scenario)) {
        const auto snap = job.roads->snap(stop.label.at, std::span(&type, 1), side);
        if (!snap) continue;
        const double metres = snap->place.metres_away;
        if (!found.nearest || metres < found.nearest->place.metres_away) found.nearest = snap;
        if (metres > job.scenario.max_snap_metres) continue;
        found.types.push_back(type);
        if (std::ranges::find(added, snap->positions) != added.end()) continue;
        added.push_back(snap->positions);
        for (const model::Place place : job.roads->add_places(*snap))
            found.modes.push_back({place, place});
    }
    return found;
}

std::string why_too_far(const scenario::Label& stop, const Approaches& found,
                        const scenario::TableContext& context) {
    if (!found.nearest) return "The map has no street where its vehicles can stop";
    return fmt::format("{} from the nearest street where a vehicle can stop (max_snap_m is {}){}",
                       distance_text(stop.snap_metres), context.scenario.max_snap_metres,
                       context.map.contains(stop.at) ? "" : "; it lies outside the map");
}

void add_visits(const Work& stop, const Approaches& approaches, Job& job) {
    const double visit_share = 1.0 / stop.rules.visits;
    const bool may_split = stop.rules.split && stop.items.empty();
    const std::vector<double> shares = model::load_shares(
        may_split ? loads_needed(scaled(stop.demand, visit_share), approaches.types, job) : 1);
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
            model::Task& task = add_task(std::move(part), approaches.modes, approaches.types, job);
            if (visit == 0) continue;
            task.follows = static_cast<int>(job.work.size()) - 1 - loads;
            task.least_gap_seconds =
                stop.rules.gap_seconds.value_or(has_window ? 0 : usual_gap_seconds);
        }
    }
}

}  // namespace

void add_stop_tasks(const scenario::TableContext& context, Job& job) {
    std::vector<Work> stops = scenario::read_stops(context);
    Names across_the_street;
    for (Work& stop : stops) {
        show_progress(static_cast<double>(&stop - stops.data()) / stops.size(), "placing stops");
        const int days = days_gathered(stop.rules, job.scenario);
        if (days == 0) {
            job.not_due.push_back(stop.label.id);
            continue;
        }
        stop.demand = scaled(stop.demand, days);
        const Approaches approaches = find_approaches(stop, job);
        if (approaches.nearest) note_snap(*approaches.nearest, job, stop.label);
        if (approaches.modes.empty()) {
            stop.reason = {"too_far", why_too_far(stop.label, approaches, context)};
            job.left_out.push_back(std::move(stop));
            continue;
        }
        if (approaches.nearest->wrong_side) across_the_street.push_back(stop.label.id);
        add_visits(stop, approaches, job);
        scenario::refuse_too_many_tasks(job.work.size(), to_utf8(job.scenario.file));
    }
    if (across_the_street.empty()) return;
    context.warnings.add(fmt::format(
        "{} cannot be passed on the side asked for, as on a one-way street, and will be served "
        "from the other: {}",
        counted(across_the_street.size(), "stop"), list_words(across_the_street)));
}

}  // namespace rahyab::build

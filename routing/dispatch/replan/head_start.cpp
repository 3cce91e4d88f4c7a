#include "routing/dispatch/replan/head_start.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <span>

#include "routing/base/parallel.hpp"
#include "routing/dispatch/week/days/survey.hpp"
#include "routing/kernel/gate/gaps.hpp"
#include "routing/search/drivers/partition.hpp"

namespace rahyab::dispatch {
namespace {

using kernel::Itinerary;
using model::CallKind;
using Entries = std::vector<Itinerary::Entry>;

bool is_transfer(const Itinerary::Entry& entry) {
    return entry.kind == CallKind::transfer;
}

/// The itineraries of some of a plan's routes, while they are edited.
class RouteEdits {
public:
    RouteEdits(const model::Problem& problem, model::Plan& plan)
        : problem_(problem), plan_(plan), is_edited_(plan.routes.size()) {
        for (const model::Route& route : plan.routes) {
            days_.push_back(kernel::itinerary_of(route));
            days_.back().not_before = route.calls.front().not_before;
        }
    }

    const std::vector<Itinerary>& days() const { return days_; }

    Entries& edit(std::size_t route) {
        is_edited_[route] = true;
        return days_[route].entries;
    }

    void keep_legal(int threads) {
        parallel_for(days_.size(), threads, [&](std::size_t route, int) {
            if (!is_edited_[route]) return;
            model::Route edited =
                std::move(kernel::complete(problem_, {days_[route]}).routes.front());
            if (violations_of(problem_, edited).empty()) plan_.routes[route] = std::move(edited);
        });
    }

private:
    const model::Problem& problem_;
    model::Plan& plan_;
    std::vector<Itinerary> days_;
    std::vector<bool> is_edited_;
};

bool has_repeat_visits(const model::Problem& problem) {
    return std::ranges::any_of(problem.tasks,
                               [](const model::Task& task) { return task.follows >= 0; });
}

/// Each ends with its transfer; work after the last transfer is in none.
std::vector<Entries> trips_in(const Entries& entries) {
    std::vector<Entries> trips(1);
    for (const Itinerary::Entry& entry : entries) {
        trips.back().push_back(entry);
        if (is_transfer(entry)) trips.emplace_back();
    }
    trips.pop_back();
    std::erase_if(trips, [](const Entries& trip) { return trip.size() < 2; });
    return trips;
}

bool trip_fits(const model::Problem& problem, int type, std::span<const Itinerary::Entry> trip) {
    model::Load room = problem.vehicle_types[type].capacity;
    for (const auto [kind, index] : trip) {
        if (kind != CallKind::task) continue;
        if (!may_serve(problem.tasks[index], type)) return false;
        for (std::size_t at = 0; at < room.size(); ++at)
            room[at] -= problem.tasks[index].demand[at];
    }
    return std::ranges::all_of(room, [](double left) { return left >= 0; });
}

/// The trip with `task` in it and without the fewest others near its site, if that fits.
std::optional<Entries> with_room_made(const model::Problem& problem, const Holds& holds, int type,
                                      Entries trip, int task, int site) {
    const auto haul = [&](int one) {
        return straight_distance(problem.tasks[one].point, problem.sites[site].point);
    };
    const auto haul_if_free = [&](const Itinerary::Entry& entry) {
        return holds.is_firm(entry.index) ? model::never : haul(entry.index);
    };
    constexpr int most_given_up = 2;
    constexpr double much_nearer = 0.6;
    for (int count = 0; count < most_given_up; ++count) {
        const auto nearest = std::ranges::min_element(trip, {}, haul_if_free);
        if (haul_if_free(*nearest) >= much_nearer * haul(task)) break;
        trip.erase(nearest);
        if (trip_fits(problem, type, trip)) return trip;
    }
    return std::nullopt;
}

/// The route and the gap in it.
std::optional<std::pair<std::size_t, kernel::Gap>> nearest_gap(const model::Problem& problem,
                                                               const std::vector<Itinerary>& days,
                                                               const std::vector<bool>& is_frozen,
                                                               int task) {
    std::optional<std::pair<std::size_t, kernel::Gap>> nearest;
    for (std::size_t route = 0; route < days.size(); ++route) {
        const int type = days[route].vehicle_type;
        if (is_frozen[type] || !may_serve(problem.tasks[task], type)) continue;
        const kernel::Gap gap = gaps_for(problem, days[route], task).front();
        if (!nearest || gap.detour < nearest->second.detour) nearest = {route, gap};
    }
    return nearest;
}

}  // namespace

void hand_over_trips(const model::Problem& problem, const std::vector<EarlierDay>& days,
                     const std::vector<RedrivenDay>& redriven, const std::vector<bool>& is_frozen,
                     int threads, model::Plan& plan) {
    if (has_repeat_visits(problem)) return;
    std::map<int, double> spare_seconds;  // By vehicle type.
    for (const RedrivenDay& day : redriven) {
        if (!day.is_legal() || is_frozen[day.route.vehicle_type]) continue;
        const model::VehicleType& type = problem.vehicle_types[day.route.vehicle_type];
        spare_seconds[day.route.vehicle_type] = working_seconds(type) - day.result.totals.seconds;
    }
    RouteEdits edits(problem, plan);
    for (const EarlierDay& day : days) {
        if (day.type() != missing_vehicle) continue;
        for (const Entries& trip : trips_in(day.itinerary.entries)) {
            std::optional<std::size_t> taker;
            const auto spare = [&](std::size_t route) -> double& {
                return spare_seconds[edits.days()[route].vehicle_type];
            };
            for (std::size_t route = 0; route < plan.routes.size(); ++route) {
                if (spare(route) > (taker ? spare(*taker) : 0) &&
                    trip_fits(problem, edits.days()[route].vehicle_type, trip)) {
                    taker = route;
                }
            }
            if (!taker) continue;
            Entries& entries = edits.edit(*taker);
            // A vehicle that delivers reloads before the trip, and one that collects unloads after
            // it.
            const bool reloads = !is_transfer(entries.back());
            if (reloads) entries.push_back(trip.back());
            entries.insert(entries.end(), trip.begin(), trip.end() - (reloads ? 1 : 0));
            spare(*taker) /= 2;  // Only so that others get their turn.
        }
    }
    edits.keep_legal(threads);
}

void make_room_nearby(const model::Problem& problem, const Holds& holds,
                      const std::vector<bool>& is_frozen, int threads, model::Plan& plan) {
    const std::vector<int> absent = search::absent_tasks(problem, plan);
    // Much new work fills trips of its own.
    constexpr std::size_t few_among = 50;
    if (absent.size() * few_among > problem.tasks.size() || has_repeat_visits(problem)) return;
    RouteEdits edits(problem, plan);
    for (const int task : absent) {
        if (holds.is_firm(task) || problem.tasks[task].skip_cost != model::never) continue;
        const auto nearest = nearest_gap(problem, edits.days(), is_frozen, task);
        if (!nearest) continue;
        const auto [route, gap] = *nearest;
        const int type = edits.days()[route].vehicle_type;
        const Entries& entries = edits.days()[route].entries;
        const auto place = entries.begin() + gap.entry;
        const auto first =
            std::find_if(std::reverse_iterator(place), entries.rend(), is_transfer).base();
        const auto last = std::find_if(place, entries.end(), is_transfer);
        Entries trip(first, last);
        trip.insert(trip.begin() + (place - first), {CallKind::task, task});
        if (trip_fits(problem, type, trip)) continue;
        const int site =
            last != entries.end() ? last->index : problem.vehicle_types[type].start_site;
        const std::optional<Entries> lighter =
            with_room_made(problem, holds, type, trip, task, site);
        if (!lighter) continue;
        Entries& edited = edits.edit(route);
        edited.insert(edited.erase(first, last), lighter->begin(), lighter->end());
    }
    edits.keep_legal(threads);
}

}  // namespace rahyab::dispatch

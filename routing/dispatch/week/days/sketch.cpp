#include "routing/dispatch/week/days/sketch.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "routing/dispatch/week/days/survey.hpp"

namespace rahyab::dispatch {

using model::CallKind;
using model::never;

Sketch::Sketch(const Weekday& day, const std::vector<Pattern>& patterns, const model::Plan& plan,
               const model::Evaluation& evaluation)
    : day_(day), stops_(day.chore_of.size()) {
    for (int task = 0; task < std::ssize(stops_); ++task) stops_[task].call.index = task;
    for (std::size_t route = 0; route < plan.routes.size(); ++route) {
        add_route(plan.routes[route], evaluation.routes[route], patterns);
    }
}

void Sketch::add_route(const model::Route& route, const model::RouteResult& result,
                       const std::vector<Pattern>& patterns) {
    const model::VehicleType& type = day_.problem.vehicle_types[route.vehicle_type];
    const double spare = std::max(0.0, working_seconds(type) - result.totals.seconds);
    tours_.push_back({route.vehicle_type, static_cast<int>(stops_.size()), spare,
                      type.most_tasks - result.totals.tasks});
    int previous = -1;
    for (std::size_t at = 0; at < route.calls.size(); ++at) {
        const model::Call& call = route.calls[at];
        if (call.kind == CallKind::driver_break) continue;
        const bool is_task = call.kind == CallKind::task;
        const int index = is_task ? call.index : static_cast<int>(stops_.size());
        Stop& stop = is_task ? stops_[index] : stops_.emplace_back();
        stop = {.call = call, .previous = previous, .time = result.calls[at].start};
        if (previous >= 0) stops_[previous].next = index;
        if (is_task) {
            if (stops_[previous].trip < 0) {
                stops_[previous].trip = static_cast<int>(trips_.size());
                trips_.push_back({static_cast<int>(tours_.size()) - 1, type.capacity});
            }
            stop.trip = stops_[previous].trip;
            stop.days_gathered = days_gathered(patterns[day_.chore_of[index]], day_.number);
            const model::Load& demand = day_.problem.tasks[index].demand;
            for (std::size_t dimension = 0; dimension < demand.size(); ++dimension) {
                trips_[stop.trip].room[dimension] -= stop.days_gathered * demand[dimension];
            }
        }
        previous = index;
    }
}

void Sketch::focus_on(const std::vector<int>& tasks, int threads) {
    const model::Problem& problem = day_.problem;
    for (Stop& stop : stops_) stop.row = -1;
    modes_.clear();
    first_row_.assign(problem.tasks.size(), -1);
    for (const int task : tasks) {
        first_row_[task] = static_cast<int>(modes_.size());
        for (const model::Mode mode : problem.tasks[task].modes) {
            const model::Mode used = stops_[task].call.mode;
            if (stops_[task].row < 0 || (mode.entry == used.entry && mode.exit == used.exit))
                stops_[task].row = static_cast<int>(modes_.size());
            modes_.push_back(mode);
        }
    }
    const int type = usual_vehicle(problem);
    serving_cost_.clear();
    serving_seconds_.clear();
    for (const auto [entry, exit] : modes_) {
        const double start = problem.vehicle_types[type].shift.open;
        const model::Drive along =
            entry == exit ? model::Drive{} : problem.roads->serve(type, entry, exit, start, 0);
        serving_cost_.push_back(static_cast<float>(along.cost));
        serving_seconds_.push_back(static_cast<float>(along.seconds));
    }
    for (const int task : tasks) {
        if (stops_[task].days_gathered == 0) continue;
        for (const int beside : {stops_[task].previous, stops_[task].next}) {
            Stop& stop = stops_[beside];
            if (stop.row >= 0 || stop.call.mode.entry == model::anywhere) continue;
            stop.row = static_cast<int>(modes_.size());
            modes_.push_back(stop.call.mode);
        }
    }

    std::vector<model::Place> exits;
    std::vector<model::Place> entries;
    for (const auto [entry, exit] : modes_) {
        entries.push_back(entry);
        exits.push_back(exit);
    }
    legs_ = problem.roads->table(type, usual_period(problem, type), exits, entries, threads);

    std::vector<model::Point> points;
    points.reserve(tasks.size());
    for (const int task : tasks) points.push_back(problem.tasks[task].point);
    constexpr int places_tried = 30;
    std::vector<std::vector<int>> nearest = nearest_points(points, places_tried);
    near_.assign(problem.tasks.size(), {});
    for (std::size_t own = 0; own < tasks.size(); ++own) {
        for (const int other : nearest[own]) near_[tasks[own]].push_back(tasks[other]);
    }
}

double Sketch::detour(const std::vector<float>& legs, const std::vector<float>& own, int after,
                      int row, int before) const {
    const std::size_t width = modes_.size();
    const std::size_t from = stops_[after].row;
    const std::size_t to = stops_[before].row;
    const double added =
        legs[from * width + row] + own[row] + legs[row * width + to] - legs[from * width + to];
    return std::isfinite(added) ? added : never;
}

void Sketch::count(int task, int sign) {
    const Stop& stop = stops_[task];
    const model::Task& work = day_.problem.tasks[task];
    Trip& trip = trips_[stop.trip];
    for (std::size_t dimension = 0; dimension < work.demand.size(); ++dimension) {
        trip.room[dimension] -= sign * stop.days_gathered * work.demand[dimension];
    }
    Tour& tour = tours_[trip.route];
    tour.spare_tasks -= sign;
    tour.spare_seconds -=
        sign * (work.service_seconds +
                detour(legs_.seconds, serving_seconds_, stop.previous, stop.row, stop.next));
}

void Sketch::link(const Edit& edit) {
    Stop& stop = stops_[edit.task];
    Stop& previous = stops_[edit.after];
    stop.previous = edit.after;
    stop.next = std::exchange(previous.next, edit.task);
    stops_[stop.next].previous = edit.task;
    stop.trip = previous.trip;
    stop.time = previous.time;
    stop.row = edit.row;
    stop.call.mode = modes_[edit.row];
    stop.days_gathered = edit.days_gathered;
    count(edit.task, 1);
}

void Sketch::unlink(int task) {
    count(task, -1);
    Stop& stop = stops_[task];
    stops_[stop.previous].next = stop.next;
    stops_[stop.next].previous = stop.previous;
    stop.days_gathered = 0;
}

double Sketch::remove(int task) {
    const Stop& stop = stops_[task];
    if (stop.days_gathered == 0 || stops_[stop.next].row < 0) return never;
    const double saved = detour(legs_.cost, serving_cost_, stop.previous, stop.row, stop.next);
    if (saved == never) return never;
    edits_.push_back({task, true, stop.previous, stop.row, stop.days_gathered, stop.trip});
    unlink(task);
    return -saved;
}

bool Sketch::takes(int after, int task, int days_gathered) const {
    const Stop& stop = stops_[after];
    if (stop.row < 0 || stops_[stop.next].row < 0) return false;
    const model::Task& work = day_.problem.tasks[task];
    const Trip& trip = trips_[stop.trip];
    for (std::size_t dimension = 0; dimension < work.demand.size(); ++dimension) {
        if (days_gathered * work.demand[dimension] > trip.room[dimension]) return false;
    }
    return may_serve(work, tours_[trip.route].vehicle_type) && stop.time <= work.window.close &&
           stops_[stop.next].time >= work.window.open;
}

double Sketch::insert(int task, int days_gathered) {
    const auto mode_count = static_cast<int>(day_.problem.tasks[task].modes.size());
    Edit best{.task = task, .days_gathered = days_gathered};
    double least = never;
    int places_left = 10;
    for (const int other : near_[task]) {
        if (stops_[other].days_gathered == 0) continue;
        for (const int after : {stops_[other].previous, other}) {
            if (!takes(after, task, days_gathered)) continue;
            for (int row = first_row_[task]; row < first_row_[task] + mode_count; ++row) {
                const double added =
                    detour(legs_.cost, serving_cost_, after, row, stops_[after].next);
                if (added >= least) continue;
                least = added;
                best.after = after;
                best.row = row;
            }
        }
        if (--places_left == 0) break;
    }
    if (least == never) return never;
    best.trip = stops_[best.after].trip;
    link(best);
    edits_.push_back(best);
    return least;
}

double Sketch::regather(int task, int days_gathered) {
    if (remove(task) == never) return never;
    Edit back = edits_.back();
    back.was_removal = false;
    back.days_gathered = days_gathered;
    link(back);
    edits_.push_back(back);
    return 0;
}

bool Sketch::edits_fit() const {
    constexpr double rounding = 1e-6;
    return std::ranges::all_of(edits_, [&](const Edit& edit) {
        const Trip& trip = trips_[edit.trip];
        const Tour& tour = tours_[trip.route];
        return tour.spare_seconds >= -rounding && tour.spare_tasks >= 0 &&
               std::ranges::all_of(trip.room, [&](double room) { return room >= -rounding; });
    });
}

void Sketch::undo_edits() {
    for (; !edits_.empty(); edits_.pop_back()) {
        edits_.back().was_removal ? link(edits_.back()) : unlink(edits_.back().task);
    }
}

model::Plan Sketch::plan() const {
    model::Plan plan;
    for (const Tour& tour : tours_) {
        model::Route& route = plan.routes.emplace_back(model::Route{tour.vehicle_type});
        for (int stop = tour.first_stop; stop >= 0; stop = stops_[stop].next) {
            route.calls.push_back(stops_[stop].call);
        }
    }
    return plan;
}

}  // namespace rahyab::dispatch

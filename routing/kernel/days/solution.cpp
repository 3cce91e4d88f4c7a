#include "routing/kernel/days/solution.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace rahyab::kernel {

Solution::Solution(const Workspace& work) : work_(work), editor_(work, windows_) {
    reset(Draft(work));
}

void Solution::reset(const Draft& draft) {
    forget();
    for (Trip& trip : trips_) trip.day = -1;
    days_.clear();
    windows_ = draft.windows;
    tasks_ = absent_tasks_ = draft.tasks;
    vehicles_ = idle_vehicles_ = draft.vehicles;
    where_.assign(work_.task_count, {});
    place_among_absent_.assign(work_.task_count, -1);
    score_ = {work_.levels.empty_rank()};
    if (work_.problem.preferences.use_every_vehicle) {
        score_.rank.idle_vehicles = std::reduce(vehicles_.begin(), vehicles_.end());
    }
    for (int place = 0; place < std::ssize(tasks_); ++place) {
        where_[tasks_[place]].trip = absent;
        place_among_absent_[tasks_[place]] = place;
        count_absence(tasks_[place], 1);
    }
    kept_score_ = score_;
    is_saved_.clear();
    is_any_saved_ = false;
}

std::vector<int> Solution::nodes_of(int day) const {
    std::vector<int> nodes;
    nodes.reserve(days_[day].summary.tasks + days_[day].trips.size() + 1);
    for (const int trip : days_[day].trips) {
        const std::span<const Visit> visits = trips_[trip].visits;
        for (const Visit& visit : visits.subspan(nodes.empty() ? 0 : 1))
            nodes.push_back(visit.node);
    }
    return nodes;
}

DayDraft Solution::draft_of(int day) const {
    return {static_cast<const DaySettings&>(days_[day]), nodes_of(day)};
}

Draft Solution::draft() const {
    Draft draft;
    for (int day = 0; day < std::ssize(days_); ++day) {
        if (!days_[day].trips.empty()) draft.days.push_back(draft_of(day));
    }
    draft.tasks = tasks_;
    draft.vehicles = vehicles_;
    draft.windows = windows_;
    draft.score = score_;
    return draft;
}

void Solution::save(Draft& draft) {
    if (!is_any_saved_) {
        draft.tasks = tasks_;
        draft.vehicles = vehicles_;
    }
    if (!is_any_saved_ || work_.uses.gaps) draft.windows = windows_;
    is_any_saved_ = true;
    draft.score = score_;
    draft.days.resize(days_.size());
    is_saved_.resize(days_.size());
    for (int day = 0; day < std::ssize(days_); ++day) {
        if (std::exchange(is_saved_[day], 1) == 0) draft.days[day] = draft_of(day);
    }
}

TimeSpan Solution::before(int trip) const {
    TimeSpan span;
    for (const int other : days_[trips_[trip].day].trips) {
        if (other == trip) break;
        span = join(span, trips_[other].summary.time);
    }
    return span;
}

TimeSpan Solution::after(int trip) const {
    TimeSpan span;
    const TripList& trips = days_[trips_[trip].day].trips;
    for (auto other = trips.rbegin(); *other != trip; ++other) {
        span = join(trips_[*other].summary.time, span);
    }
    return span;
}

double Solution::day_overload(const Day& day, int added_task) const {
    const VehicleRules& rules = work_.rules[day.type];
    double overload = 0;
    for (int d = 0; d < std::ssize(rules.day_capacity); ++d) {
        Amount load;
        for (const int index : day.trips) {
            const Trip& trip = trips_[index];
            load += trip.load[d];
            // What is on board at a trip's end is all that it has picked up.
            if (work_.uses.pickups)
                load += trip.peaks[(trip.last() - 1) * work_.dimensions + d].after;
        }
        if (added_task >= 0) load += work_.demand(added_task)[d];
        if (added_task >= 0 && work_.uses.pickups) load += work_.pickup(added_task)[d];
        overload += excess(load, rules.day_capacity[d]).value * rules.shares[d];
    }
    return overload;
}

void Solution::insert(int index, int position, int node) {
    Trip& trip = edit_trip(index);
    editor_.insert(trip, position, {&node, 1});
    editor_.finish(trip, position + 1);
    set_presence(work_.nodes[node].task, index);
    for (int at = position; at < trip.last(); ++at) where_[trip.visits[at].task].position = at;
    reprice(trip.day);
}

void Solution::remove(int index, int first, int end, std::vector<int>& loose) {
    Trip& trip = edit_trip(index);
    for (int at = first; at < end; ++at) {
        loose.push_back(trip.visits[at].task);
        set_presence(trip.visits[at].task, absent);
    }
    editor_.erase(trip, first, end);
    editor_.finish(trip, first);
    for (int at = first; at < trip.last(); ++at) where_[trip.visits[at].task].position = at;
    reprice(trip.day);
}

void Solution::set_window(int task, model::Window window) {
    model::Window& present = windows_[task];
    if (present.open == window.open && present.close == window.close) return;
    window_log_.emplace_back(task, present);
    if (!is_served(task)) {
        present = window;
        return;
    }
    const auto [index, position] = where_[task];
    Trip& trip = edit_trip(index);
    present = window;
    TripEditor::touch(trip, position, position);
    editor_.finish(trip, position);
    reprice(trip.day);
}

int Solution::new_trip(int day) {
    const auto index = static_cast<int>(std::ranges::find(trips_, -1, &Trip::day) - trips_.begin());
    if (index == std::ssize(trips_)) trips_.emplace_back();
    Trip& trip = edit_trip(index);
    trip.day = day;
    trip.type = days_[day].type;
    trip.visits.clear();
    trip.heads.clear();
    trip.tails.clear();
    trip.summary = {};
    trip.opening = {};
    trip.break_after = no_break;
    trip.ready = Seconds();
    trip.same_front = trip.same_back = 0;
    return index;
}

void Solution::free_trip(int index) {
    Trip& trip = edit_trip(index);
    trip.day = -1;
    trip.same_front = trip.same_back = 0;
}

int Solution::new_day(const DaySettings& settings) {
    const auto is_free = [](const Day& day) { return day.trips.empty(); };
    const auto index = static_cast<int>(std::ranges::find_if(days_, is_free) - days_.begin());
    if (index == std::ssize(days_)) days_.emplace_back();
    static_cast<DaySettings&>(edit_day(index)) = settings;
    return index;
}

void Solution::locate(int index, int first) {
    const Trip& trip = trips_[index];
    for (int at = std::max(first, 1); at < trip.last(); ++at) {
        const int task = trip.visits[at].task;
        if (where_[task].trip == absent) set_presence(task, index);
        where_[task] = {index, at};
    }
}

[[gnu::always_inline]] inline void Solution::count_absence(int task, int sign) {
    if (work_.is_optional(task)) {
        score_.rank.objective += sign * work_.problem.tasks[task].skip_cost;
        score_.skip_costs += sign * work_.problem.tasks[task].skip_cost;
    } else {
        work_.levels.leave_out(task, score_.rank, sign);
        score_.missing += sign;
    }
}

void Solution::set_presence(int task, int trip) {
    presence_log_.emplace_back(task, where_[task].trip);
    where_[task].trip = trip;
    count_absence(task, trip == absent ? 1 : -1);
}

/// A day counts while its summary has tasks.
[[gnu::always_inline]] inline void Solution::count(const Day& day, int sign) {
    if (day.summary.tasks == 0) return;
    idle_vehicles_[day.type] -= sign;
    score_.vehicles += sign;
    score_.fixed_costs += sign * work_.rules[day.type].fixed_cost;
    if (work_.problem.preferences.use_every_vehicle) score_.rank.idle_vehicles -= sign;
    if (!day.is_drivable) {
        score_.undrivable_days += sign;
        return;
    }
    score_.rank.objective += sign * day.cost.money;
    score_.steering += sign * day.cost.steering;
    // Zero is set outright, because a forbidden price would blow up what rounding leaves behind.
    if (day.cost.overload > 0) {
        score_.overloaded_days += sign;
        score_.overload =
            score_.overloaded_days > 0 ? score_.overload + sign * day.cost.overload : 0;
    }
    if (day.cost.lateness > Seconds()) {
        score_.late_days += sign;
        score_.lateness =
            score_.late_days > 0 ? score_.lateness + sign * day.cost.lateness : Seconds();
    }
}

void Solution::withdraw(int index) {
    Day& day = edit_day(index);
    count(day, -1);
    day.summary = {};
    day.cost = {};
}

void Solution::reprice(int index, const DayTimes* times) {
    if (days_[index].trips.empty()) return withdraw(index);
    Day& day = edit_day(index);
    count(day, -1);
    const Trip& first = trips_[day.trips.front()];
    day.summary = first.summary;
    day.has_break = first.break_after != no_break;
    double overload = first.overload;
    for (auto next = day.trips.begin() + 1; next != day.trips.end(); ++next) {
        const Trip& trip = trips_[*next];
        day.summary = join(day.summary, trip.summary);
        day.has_break |= trip.break_after != no_break;
        overload += trip.overload;
    }
    if (work_.uses.times) {
        day.times = times != nullptr
                        ? *times
                        : estimate_times(work_.rules[day.type], day.summary, day.has_break);
    }
    day.is_drivable = has_way(day.summary.cost);
    day.cost = cost_of(work_, prices.steering, day, day.summary, day.times);
    day.cost.overload += overload;
    if (work_.uses.day_loads) day.cost.overload += day_overload(day);
    if (work_.uses.compactness) {
        day.spread = {};
        for (const int trip : day.trips) day.spread = day.spread + trips_[trip].spread;
        day.cost.money += work_.problem.preferences.compactness * day.spread.kilometres();
    }
    count(day, 1);
}

bool Solution::has_changed() const {
    if (!window_log_.empty()) return true;
    for (std::size_t entry = 0; entry < edited_trips().size(); ++entry) {
        const Trip& now = trips_[edited_trips()[entry]];
        const Trip& then = trip_log_.original(entry);
        if (now.day != then.day ||
            !std::ranges::equal(now.visits, then.visits, {}, &Visit::node, &Visit::node)) {
            return true;
        }
    }
    for (std::size_t entry = 0; entry < edited_days().size(); ++entry) {
        const Day& now = days_[edited_days()[entry]];
        const Day& then = day_log_.original(entry);
        if (now.type != then.type || now.trips != then.trips ||
            now.earliest_leave != then.earliest_leave) {
            return true;
        }
    }
    return false;
}

bool Solution::has_same_trips() const {
    for (std::size_t entry = 0; entry < edited_trips().size(); ++entry) {
        const Trip& now = trips_[edited_trips()[entry]];
        const Trip& then = trip_log_.original(entry);
        if (now.day != then.day || now.type != then.type || (now.tasks() > 0) != (then.tasks() > 0))
            return false;
    }
    return window_log_.empty();
}

void Solution::list_absence(int task) {
    int& place = place_among_absent_[task];
    if (is_served(task) == (place < 0)) return;
    if (place < 0) {
        place = static_cast<int>(absent_tasks_.size());
        absent_tasks_.push_back(task);
        return;
    }
    absent_tasks_[place] = absent_tasks_.back();
    place_among_absent_[absent_tasks_.back()] = place;
    absent_tasks_.pop_back();
    place = -1;
}

void Solution::keep() {
    for (const auto& [task, old_trip] : presence_log_) list_absence(task);
    for (const int index : edited_trips()) {
        Trip& trip = trips_[index];
        trip.same_front = trip.same_back = trip.size();
        if (trip.day >= 0 && work_.uses.task_windows) {
            // Grown now, they outlast the many changes that will be undone.
            editor_.head(trip, trip.last() - 1);
            editor_.tail(trip, 1);
        } else {
            trip.heads.clear();
            trip.tails.clear();
        }
    }
    for (const int day : edited_days()) {
        if (day < std::ssize(is_saved_)) is_saved_[day] = 0;
    }
    kept_score_ = score_;
    forget();
}

void Solution::undo() {
    for (const auto& [task, trip] : presence_log_ | std::views::reverse) where_[task].trip = trip;
    for (const auto& [task, window] : window_log_ | std::views::reverse) windows_[task] = window;
    for (std::size_t entry = 0; entry < edited_trips().size(); ++entry) {
        const int index = edited_trips()[entry];
        Trip& trip = trips_[index];
        const int first_moved = std::max(trip.same_front, 1);
        std::swap(trip, trip_log_.original(entry));
        if (trip.day < 0) continue;
        for (int at = first_moved; at < trip.last(); ++at)
            where_[trip.visits[at].task] = {index, at};
    }
    for (std::size_t entry = 0; entry < edited_days().size(); ++entry) {
        Day& day = days_[edited_days()[entry]];
        if (day.summary.tasks > 0) ++idle_vehicles_[day.type];
        day = day_log_.original(entry);
        if (day.summary.tasks > 0) --idle_vehicles_[day.type];
    }
    score_ = kept_score_;
    forget();
}

void Solution::forget() {
    trip_log_.clear();
    day_log_.clear();
    presence_log_.clear();
    window_log_.clear();
}

}  // namespace rahyab::kernel

// The days that an optimiser is changing. Every edit is logged until it is kept or undone.
#pragma once

#include <span>
#include <vector>

#include "routing/kernel/days/draft.hpp"

namespace rahyab::kernel {

/// Values of Where::trip.
constexpr int absent = -1;
constexpr int elsewhere = -2;  ///< Not among Draft::tasks.

struct Where {
    int trip = elsewhere;
    int position = 0;
};

/// Keeps a copy of each item from its first edit on. Its memory is reused from change to change.
template <typename Item>
class UndoLog {
public:
    bool holds(int index) const { return index < std::ssize(is_logged_) && is_logged_[index] != 0; }
    const std::vector<int>& indexes() const { return indexes_; }
    Item& original(std::size_t entry) { return originals_[entry]; }
    const Item& original(std::size_t entry) const { return originals_[entry]; }

    Item& edit(std::vector<Item>& items, int index) {
        if (!holds(index)) add(items, index);
        return items[index];
    }
    void clear() {
        for (const int index : indexes_) is_logged_[index] = 0;
        indexes_.clear();
    }

private:
    void add(const std::vector<Item>& items, int index) {
        if (is_logged_.size() < items.size()) is_logged_.resize(items.size());
        if (originals_.size() == indexes_.size()) originals_.emplace_back();
        originals_[indexes_.size()] = items[index];
        indexes_.push_back(index);
        is_logged_[index] = 1;
    }

    std::vector<int> indexes_;
    std::vector<Item> originals_;
    std::vector<char> is_logged_;
};

/// The edits here and in edits.hpp leave a day's cost as an estimate from its summary; settle() in
/// timetable.hpp makes it exact.
class Solution {
public:
    /// Every task starts absent.
    explicit Solution(const Workspace& work);
    Solution(const Solution&) = delete;
    Solution& operator=(const Solution&) = delete;

    /// Starts again with the draft's tasks, vehicles and windows, and without days.
    void reset(const Draft& draft);
    Draft draft() const;
    /// Brings up to date the draft that was last saved to, by writing the days changed since.
    void save(Draft& draft);

    const Workspace& work() const { return work_; }
    const TripEditor& editor() const { return editor_; }
    const std::vector<Trip>& trips() const { return trips_; }
    const std::vector<Day>& days() const { return days_; }
    const Trip& trip(int index) const { return trips_[index]; }
    const Day& day(int index) const { return days_[index]; }
    Where where(int task) const { return where_[task]; }
    bool is_served(int task) const { return where_[task].trip >= 0; }
    const Windows& windows() const { return windows_; }
    const std::vector<int>& tasks() const { return tasks_; }
    int idle_vehicles(int type) const { return idle_vehicles_[type]; }
    std::vector<int> nodes_of(int day) const;

    const Score& score() const { return score_; }
    double value() const { return score_.value(prices); }
    /// These three are as of the last keep().
    bool was_absent(int task) const { return place_among_absent_[task] >= 0; }
    const Score& kept_score() const { return kept_score_; }
    const std::vector<int>& absent_tasks() const { return absent_tasks_; }

    /// The times of the trips before and after one in its day.
    TimeSpan before(int trip) const;
    TimeSpan after(int trip) const;

    /// How far a day is beyond its limit on load, in shares of it; with one more task, if given.
    double day_overload(const Day& day, int added_task = -1) const;

    /// Puts an absent task's node before the visit at `position`.
    void insert(int trip, int position, int node);
    /// Makes the tasks from `first` up to `end` absent, and appends them to `loose`. A trip that
    /// this empties stays until its day is tidied.
    void remove(int trip, int first, int end, std::vector<int>& loose);
    void set_window(int task, model::Window window);

    /// For changing; a reference holds until the next new trip or day.
    Trip& edit_trip(int index) { return trip_log_.edit(trips_, index); }
    Day& edit_day(int index) { return day_log_.edit(days_, index); }
    /// A slot without visits, which the caller lists in the day.
    int new_trip(int day);
    void free_trip(int index);
    /// A slot without trips.
    int new_day(const DaySettings& settings);
    /// Notes where the trip's tasks are, from `first` on.
    void locate(int trip, int first);
    void make_absent(int task) { set_presence(task, absent); }
    /// Sums up the day's trips and prices it, by these times or else by their summary.
    void reprice(int day, const DayTimes* times = nullptr);
    /// Takes a day's cost and vehicle out of the score, before its type changes or its trips go.
    void withdraw(int day);

    const std::vector<int>& edited_trips() const { return trip_log_.indexes(); }
    const std::vector<int>& edited_days() const { return day_log_.indexes(); }
    bool is_edited(int trip) const { return trip_log_.holds(trip); }
    /// False if the edits have led back to where they started.
    bool has_changed() const;
    /// Whether the edits have only changed the tasks of trips, and left none empty.
    bool has_same_trips() const;
    void keep();
    void undo();

    /// A change of the steering counts only for the days that are priced after it.
    Prices prices;

private:
    void count(const Day& day, int sign);
    void set_presence(int task, int trip);
    void count_absence(int task, int sign);
    void list_absence(int task);
    void forget();
    DayDraft draft_of(int day) const;

    const Workspace& work_;
    Windows windows_;
    TripEditor editor_;
    std::vector<Trip> trips_;
    std::vector<Day> days_;
    std::vector<Where> where_;  ///< By task.
    std::vector<int> tasks_;
    std::vector<int> vehicles_;
    std::vector<int> idle_vehicles_;
    std::vector<int> absent_tasks_;
    std::vector<int> place_among_absent_;  ///< By task; -1 for a served one.
    Score score_;
    Score kept_score_;

    UndoLog<Trip> trip_log_;
    UndoLog<Day> day_log_;
    std::vector<std::pair<int, int>> presence_log_;  ///< Tasks, with the trips that they were in.
    std::vector<std::pair<int, model::Window>> window_log_;
    std::vector<char> is_saved_;  ///< By day.
    bool is_any_saved_ = false;
};

}  // namespace rahyab::kernel

// A day's routes in a form that takes and gives up single tasks at once. It keeps capacities and
// the length of a day, and times of day roughly; the day's own search settles the rest.
#pragma once

#include <optional>
#include <vector>

#include "routing/dispatch/week/calendar/week.hpp"
#include "routing/model/evaluator.hpp"

namespace rahyab::dispatch {

class Sketch {
public:
    /// `evaluation` is that of `plan` with the amounts that have gathered.
    Sketch(const Weekday& day, const std::vector<Pattern>& patterns, const model::Plan& plan,
           const model::Evaluation& evaluation);

    /// Makes the table for edits of these tasks; all others stay where they are.
    void focus_on(const std::vector<int>& tasks, int threads);

    // Each edit returns what it adds to the cost, or `never` if it cannot be made.
    double remove(int task);
    double insert(int task, int days_gathered);
    /// The task stays in its place with another amount.
    double regather(int task, int days_gathered);

    /// Whether the edits have left every trip and day within its limits.
    bool edits_fit() const;
    void keep_edits() { edits_.clear(); }
    void undo_edits();

    model::Plan plan() const;

private:
    /// The first are the tasks, and the others calls at sites.
    struct Stop {
        model::Call call;
        int previous = -1;
        int next = -1;
        int trip = -1;  ///< That of the leg which leaves here; -1 if nothing may be put there.
        int days_gathered = 0;  ///< 0 for a task that is in no route.
        double time = 0;
        int row = -1;  ///< In the table, of the mode in use; -1 outside it.
    };
    struct Trip {
        int route = 0;
        model::Load room;
    };
    struct Tour {
        int vehicle_type = 0;
        int first_stop = 0;
        double spare_seconds = 0;
        int spare_tasks = 0;
    };
    struct Edit {
        int task = 0;
        bool was_removal = false;
        int after = 0;
        int row = 0;
        int days_gathered = 0;
        int trip = 0;
    };

    void add_route(const model::Route& route, const model::RouteResult& result,
                   const std::vector<Pattern>& patterns);
    /// What the task in the mode of `row` adds between two stops.
    double detour(const std::vector<float>& legs, const std::vector<float>& own, int after, int row,
                  int before) const;
    bool takes(int after, int task, int days_gathered) const;
    void count(int task, int sign);
    void link(const Edit& edit);
    void unlink(int task);

    const Weekday& day_;
    std::vector<Stop> stops_;
    std::vector<Trip> trips_;
    std::vector<Tour> tours_;
    std::vector<Edit> edits_;

    // For the tasks in focus and the stops beside them.
    std::vector<model::Mode> modes_;  ///< By row, as are the next two.
    std::vector<float> serving_cost_;
    std::vector<float> serving_seconds_;
    model::LegTable legs_;
    std::vector<int> first_row_;          ///< By task, as is the next.
    std::vector<std::vector<int>> near_;  ///< Stops.
};

}  // namespace rahyab::dispatch

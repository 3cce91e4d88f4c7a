// The cheapest way to seat students on given bus routes: a minimum-cost flow, kept up to date.
#pragma once

#include <span>
#include <vector>

#include "routing/model/school.hpp"

namespace rahyab::school {

/// Who can walk to each stop, and at what cost.
struct Catchments {
    struct Walker {
        int student = 0;
        double cost = 0;
    };

    explicit Catchments(const model::SchoolProblem& problem);

    int students = 0;
    std::vector<std::vector<Walker>> of_stop;
};

/// Each bus has a price for a seat, which is zero unless it is full, and each student takes the
/// stop where walk plus price is least. These are the flow's optimality conditions. After a change
/// of stops they are restored by shortest paths between buses, and at every step on the way the
/// prices give a lower bound, so that most bad changes are given up early.
class Seating {
public:
    static constexpr int closed = -1;

    struct Change {
        int stop = 0;
        int bus = closed;
    };

    /// Starts with every stop closed. `left_out_cost` must be finite.
    Seating(const Catchments& catchments, std::vector<int> seats, double left_out_cost);

    /// Makes the changes if the least cost is then `limit` or less. Returns that cost, or else a
    /// lower bound on it that is above the limit.
    double change(std::span<const Change> changes, double limit = model::never);

    double cost() const { return walking_cost_ + left_out_cost_ * left_out(); }
    double walking_cost() const { return walking_cost_; }
    int left_out() const { return loads_.back(); }
    int bus_of(int stop) const { return bus_of_stop_[stop]; }
    int free_seats(int bus) const { return seats_[bus] - loads_[bus]; }
    const std::vector<int>& riders(int stop) const { return riders_[stop]; }
    const std::vector<int>& left_out_students() const { return riders_[home_]; }
    /// For each student, or model::no_stop.
    std::vector<int> stops() const;

private:
    struct Choice {
        int stop = 0;
        double cost = 0;
    };

    struct Transfer {
        int student = 0;
        Choice to;
    };

    /// A bus as the shortest-path search sees it.
    struct Label {
        double distance = model::never;
        bool settled = false;
        Transfer by;
    };

    int bus_of_student(int student) const { return bus_of_stop_[chosen_[student].stop]; }
    double value(Choice choice) const { return choice.cost + prices_[bus_of_stop_[choice.stop]]; }
    double lower_bound() const;

    void move(int student, Choice to);
    void move_unrecorded(int student, Choice to);
    void set_bus(int stop, int bus);
    void choose_again(std::span<const Change> changes);
    bool prefers(Choice offer, Choice held, int seats_taken) const;
    double balance(double limit);
    void push_one_out(int bus);
    void pull_one_in(int bus);
    void start_labels(int bus);
    void reach(int bus, double distance, Transfer by);
    int nearest_unsettled() const;
    void undo();

    const Catchments* catchments_;
    double left_out_cost_;
    /// Staying at home is one more stop, on one more bus that has room for all.
    int home_;
    std::vector<int> seats_;
    std::vector<int> loads_;
    std::vector<double> prices_;
    std::vector<int> bus_of_stop_;
    std::vector<std::vector<int>> stops_of_bus_;
    std::vector<std::vector<int>> riders_;
    std::vector<std::vector<Choice>> choices_;  ///< For each student, the open stops in reach.
    std::vector<Choice> chosen_;
    std::vector<int> place_among_riders_;
    double walking_cost_ = 0;

    std::vector<Transfer> undo_moves_;
    std::vector<Change> undo_changes_;
    std::vector<double> undo_prices_;
    std::vector<Label> labels_;
    std::vector<int> reached_;
};

/// What a student left out costs against one who rides. Where all are to ride, it is more than
/// any plan with `route_cost` of driving could save.
double loss_per_student_left_out(const model::SchoolProblem& problem, double route_cost);

/// The best stop for each student, or model::no_stop, given the buses' routes.
std::vector<int> assign_students(const model::SchoolProblem& problem, const model::Plan& routes);

}  // namespace rahyab::school

// The cheapest way to seat students on given runs: a minimum-cost flow, kept up to date.
#pragma once

#include <span>
#include <vector>

#include "routing/school/seats/catchments.hpp"

namespace rahyab::school {

/// Each bus has a price for a seat, which is zero unless it is full, and each student takes the
/// stop where walk plus price is least. These are the flow's optimality conditions. After a change
/// of stops they are restored by shortest paths between buses, and at every step on the way the
/// prices give a lower bound, so that most bad changes are given up early.
///
/// A bus that makes several runs counts here as one bus for each.
class Seating {
public:
    static constexpr int closed = -1;
    static constexpr int any_type = -1;

    struct Bus {
        int seats = 0;
        int type = any_type;
    };

    struct Change {
        int stop = 0;
        int bus = closed;
    };

    /// Starts with every stop closed. `left_out_cost` is for a plain claim, and must be finite.
    Seating(const Catchments& catchments, std::vector<Bus> buses, double left_out_cost);

    /// Makes the changes if the least cost is then `limit` or less. Returns that cost, or else a
    /// lower bound on it that is above the limit.
    double change(std::span<const Change> changes, double limit = model::never);
    /// Takes back the last change, which must have been made.
    void revert();
    /// The buses whose riders the last change may have altered.
    const std::vector<int>& touched() const { return touched_; }

    double cost() const { return walking_cost_ + cost_of_claims(unmet_claims_); }
    double walking_cost() const { return walking_cost_; }
    int left_out() const { return counts_[home_]; }
    std::int64_t unmet_claims() const { return unmet_claims_; }
    int bus_of(int stop) const { return bus_of_stop_[stop]; }
    int free_seats(int bus) const { return buses_[bus].seats - loads_[bus]; }
    const std::vector<int>& riders(int stop) const { return riders_[stop]; }
    /// By stop, with Catchments::other_riders.
    std::span<const int> rider_counts() const { return std::span(counts_).first(home_); }
    const std::vector<int>& left_out_students() const { return riders_[home_]; }
    /// Or model::no_stop.
    int stop_of(int student) const {
        return chosen_[student].stop >= home_ ? model::no_stop : chosen_[student].stop;
    }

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
    double cost_of_claims(std::int64_t claims) const {
        return left_out_cost_ * (static_cast<double>(claims) / plain_claim);
    }
    bool takes(int bus, int student) const;
    double lower_bound() const;

    void touch(int bus);
    void move(int student, Choice to);
    void move_unrecorded(int student, Choice to);
    void enter(int student, Choice to);
    void set_bus(int stop, int bus);
    void offer(int stop);
    void withdraw(int stop);
    void choose_again(std::span<const Change> changes);
    bool prefers(Choice offer, Choice held, int seats_taken) const;
    double balance(double limit);
    void reach_from(int bus);
    void push_one_out(int bus);
    void pull_one_in(int bus);
    void start_labels(int bus);
    void reach(int bus, double distance, Transfer by);
    int nearest_unsettled() const;
    void undo();

    const Catchments* catchments_;
    double left_out_cost_;
    /// Staying at home is one more stop, and walking to school the next. Both are on one more bus,
    /// which has room for all.
    int home_;
    std::vector<Bus> buses_;
    std::vector<int> loads_;
    std::vector<double> prices_;
    std::vector<int> bus_of_stop_;
    std::vector<std::vector<int>> stops_of_bus_;
    std::vector<std::vector<int>> riders_;
    std::vector<int> counts_;
    std::vector<std::vector<Choice>> choices_;  ///< For each student, the open stops in reach.
    std::vector<Choice> without_seat_;          ///< For each student.
    std::vector<Choice> chosen_;
    std::vector<int> place_among_riders_;
    double walking_cost_ = 0;
    std::int64_t unmet_claims_ = 0;

    std::vector<Transfer> undo_moves_;
    std::vector<Change> undo_changes_;
    /// Only these buses can be out of balance.
    std::vector<int> touched_;
    std::vector<char> is_touched_;
    std::vector<double> undo_prices_;  ///< One for each of `touched_`.
    double undo_walking_cost_ = 0;
    std::vector<Label> labels_;
    std::vector<int> reached_;
};

}  // namespace rahyab::school

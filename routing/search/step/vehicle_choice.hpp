// Gives a day to another type of vehicle.
#pragma once

#include <vector>

#include "routing/search/step/ruin.hpp"

namespace rahyab::search {

class VehicleChoice {
public:
    VehicleChoice(StepContext& context, Ruin& ruin);

    /// Whether the vehicles differ in what they carry.
    bool has_sizes() const { return has_sizes_; }

    /// Gives the day to an idle vehicle of a type drawn at random, or swaps vehicles with another
    /// day. What no longer fits becomes loose. False if nothing was changed.
    bool change(int day);

    /// Sends out the idle vehicle that a served task prefers to its own, with all tasks of that
    /// day that prefer it too. False if there is none.
    bool send_preferred(int task);

    /// Gives each edited day of one trip to the idle vehicle that does it cheapest.
    void fit_edited_days();
    /// The same for the day of a task that has overloaded its trip.
    void make_room_for(int task);
    /// What fit_edited_days() would save now, by estimate.
    double possible_saving() const;
    /// Makes room for the insertions to come; fit_edited_days() takes back what they do not use.
    void enlarge(int day);

    /// Opens a day for these nodes of absent tasks, and returns it; -1 if it would be empty. Tasks
    /// that the type may not serve become loose.
    int open_day(const kernel::DaySettings& settings, std::vector<int> nodes);

private:
    struct Offer {
        int type;
        double saving;
    };

    void fit(int day);
    Offer best_offer(int day) const;
    bool may_serve_all(const kernel::Trip& trip, int type) const;
    /// Returns the day's new number.
    int hand_over(int day, const kernel::DaySettings& settings);
    double estimate(const kernel::Trip& trip, int type) const;
    void reopen(int type, std::vector<int> nodes);

    StepContext& step_;
    const kernel::Workspace& work_;
    kernel::Solution& solution_;
    Ruin& ruin_;
    bool has_sizes_;
};

}  // namespace rahyab::search

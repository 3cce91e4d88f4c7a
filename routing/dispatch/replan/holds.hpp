// How firmly each task is held to its earlier vehicle, and the problem that says so to the search.
#pragma once

#include <vector>

#include "routing/dispatch/replan/earlier_day.hpp"

namespace rahyab::dispatch {

enum class Keep {
    order,    ///< Each task's vehicle, and its order there.
    vehicle,  ///< Each task's vehicle.
    most,     ///< A task changes its vehicle only for a real saving.
};

/// For each task that changes its vehicle, in the objective's terms.
struct MovePrices {
    double usual = 0;
    double forced = 0;  ///< Where it was to stay, and moves only because it cannot.
};

MovePrices move_prices(const model::Problem& problem, const std::vector<RedrivenDay>& days);

class Holds {
public:
    /// The problem and the days must outlive it.
    Holds(const model::Problem& problem, const std::vector<EarlierDay>& days, Keep keep,
          MovePrices prices);

    /// The earlier day that lists the task, or -1.
    int day_of(int task) const { return tasks_[task].day; }
    bool is_firm(int task) const { return tasks_[task].is_firm(); }
    /// A firmly held task may from now on go anywhere, at the forced price. False for any other.
    bool release(int task);
    /// A released task is held again, and the others of its day give way to it. False for any
    /// other.
    bool insist_on(int task);

    /// Among equal priorities old work comes before new, and optional work that is firmly held
    /// comes after all that is required.
    model::Problem tied_problem() const;

private:
    enum class Grip { none, price, vehicle, order };

    struct Held {
        int day = -1;
        Grip grip = Grip::none;
        int turn = -1;  ///< -1 for a task without a place.
        bool is_released = false;
        bool is_insisted_on = false;

        bool is_firm() const { return grip >= Grip::vehicle && !is_released; }
        /// Decides between tasks of one priority; from 0 to `seniorities` - 1.
        int seniority() const;
    };
    static constexpr int seniorities = 5;

    void tie(const Held& held, model::Task& task) const;

    const model::Problem* problem_;
    const std::vector<EarlierDay>* days_;
    MovePrices prices_;
    std::vector<Held> tasks_;
};

/// Takes each task off a vehicle that may not serve it, and drops the routes that are left empty.
void drop_strangers(const model::Problem& problem, model::Plan& plan);

}  // namespace rahyab::dispatch

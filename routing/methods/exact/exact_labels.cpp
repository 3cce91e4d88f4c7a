// Dynamic programming over sets of tasks, for steady traffic and costs that ignore the load.
#include <algorithm>
#include <array>
#include <deque>

#include "geodata/base/language.hpp"
#include "routing/methods/exact/exact_days.hpp"
#include "routing/model/simulation.hpp"
#include "routing/model/tolerance.hpp"

namespace rahyab::methods {
namespace {

using model::Call;
using model::CallKind;
using model::never;

constexpr std::size_t most_dimensions = 2;
constexpr std::size_t most_labels = 12'000'000;  // About 500 MB.

/// The beginning of a day, up to leaving some call.
struct Label {
    double cost = 0;
    double time = 0;
    std::array<double, most_dimensions> load{};
    int previous = -1;
    std::int16_t call = 0;
    std::int16_t trips = 1;
};

struct Step {
    double cost = 0;
    double seconds = 0;
};

class Labeller {
public:
    Labeller(const model::Problem& problem, int type)
        : problem_(problem), type_index_(type), type_(problem.vehicle_types[type]) {
        list_calls();
        measure_steps();
        deadline_ = std::min(type_.shift.close, type_.shift.open + type_.longest_day_seconds);
        minds_time_ = deadline_ != never || std::ranges::any_of(windows_, [](model::Window it) {
                          return it.close != never;
                      });
        minds_trips_ = type_.most_trips < std::ssize(problem.tasks);
    }

    BestDays run(const Limits& limits) {
        BestDays days(problem_.tasks.size());
        first_label_.push_back(0);
        for (int call = 0; call < first_task_; ++call) {
            labels_.push_back(
                {type_.fixed_cost, type_.shift.open, {}, -1, static_cast<std::int16_t>(call)});
        }
        for (TaskSet set = 1; set < days.costs.size(); ++set) {
            limits.require_time();
            if (labels_.size() > most_labels)
                refuse_as_too_large(tr("it would need too much memory"));
            first_label_.push_back(static_cast<int>(labels_.size()));
            for (int call = first_task_; call < first_transfer_; ++call) {
                const TaskSet before = set ^ (1U << calls_[call].index);
                if (before < set) extend(first_label_[before], first_label_[before + 1], call);
            }
            const int after_tasks = static_cast<int>(labels_.size());
            finish(set, after_tasks, days);
            for (int call = first_transfer_; call < first_ending_; ++call) {
                extend(first_label_[set], after_tasks, call);
            }
        }
        return days;
    }

private:
    void list_calls() {
        calls_ = start_calls(problem_, type_);
        first_task_ = static_cast<int>(calls_.size());
        for (int task = 0; task < std::ssize(problem_.tasks); ++task) {
            if (!model::may_serve(problem_.tasks[task], type_index_)) continue;
            for (const model::Mode& mode : problem_.tasks[task].modes) {
                calls_.push_back({CallKind::task, task, mode});
            }
        }
        first_transfer_ = static_cast<int>(calls_.size());
        for (const Call& call : transfer_calls(problem_, type_)) calls_.push_back(call);
        first_ending_ = static_cast<int>(calls_.size());
        for (const std::vector<Call>& ending : endings(problem_, type_)) {
            endings_.emplace_back();
            for (const Call& call : ending) {
                endings_.back().push_back(static_cast<int>(calls_.size()));
                calls_.push_back(call);
            }
        }
    }

    void measure_steps() {
        const model::Roads& roads = *problem_.roads;
        const auto step_of = [](const model::Drive& drive) {
            return Step{drive.cost + drive.penalty, drive.seconds};
        };
        for (const Call& call : calls_) {
            windows_.push_back(model::window_of(problem_, type_, call));
            Step work;
            double standing = 0;
            if (call.kind == CallKind::transfer)
                standing = problem_.sites[call.index].service_seconds;
            if (call.kind == CallKind::task) standing = problem_.tasks[call.index].service_seconds;
            if (call.kind == CallKind::task && call.mode.entry != call.mode.exit) {
                work = step_of(
                    roads.serve(type_index_, call.mode.entry, call.mode.exit, type_.shift.open, 0));
            }
            services_.push_back(
                {work.cost + standing * type_.cost_per_second, work.seconds + standing});
            for (const Call& from : calls_) {
                const bool moves = from.kind != CallKind::end && call.mode.entry != model::anywhere;
                drives_.push_back(moves ? step_of(roads.drive(type_index_, from.mode.exit,
                                                              call.mode.entry, type_.shift.open, 0))
                                        : Step());
            }
        }
    }

    /// Takes the label on to the call; false if that breaks a rule.
    bool advance(Label& label, int call) const {
        const Step& drive = drives_[call * calls_.size() + label.call];
        const double start = std::max(label.time + drive.seconds, windows_[call].open);
        label.time = start + services_[call].seconds;
        label.cost += drive.cost + services_[call].cost;
        label.call = static_cast<std::int16_t>(call);
        if (label.time == never || start > windows_[call].close + model::time_tolerance ||
            label.time > deadline_ + model::time_tolerance) {
            return false;
        }
        if (call >= first_ending_) return true;
        if (call >= first_transfer_) {
            label.load = {};
            return ++label.trips <= type_.most_trips;
        }
        const model::Load& demand = problem_.tasks[calls_[call].index].demand;
        for (std::size_t d = 0; d < demand.size(); ++d) {
            label.load[d] += demand[d];
            if (label.load[d] > type_.capacity[d] * (1 + model::load_tolerance)) return false;
        }
        return true;
    }

    bool dominates(const Label& one, const Label& other) const {
        // The same amounts added in another order may differ in the last digit.
        constexpr double same = 1 + 1e-13;
        return one.cost <= other.cost * same && one.load[0] <= other.load[0] * same &&
               one.load[1] <= other.load[1] * same &&
               (!minds_time_ || one.time <= other.time * same) &&
               (!minds_trips_ || one.trips <= other.trips);
    }

    void extend(int first, int last, int call) {
        front_.clear();
        for (int index = first; index < last; ++index) {
            Label label = labels_[index];
            label.previous = index;
            if (!advance(label, call)) continue;
            if (std::ranges::any_of(front_, [&](const Label& it) { return dominates(it, label); }))
                continue;
            std::erase_if(front_, [&](const Label& it) { return dominates(label, it); });
            front_.push_back(label);
        }
        labels_.insert(labels_.end(), front_.begin(), front_.end());
    }

    void finish(TaskSet set, int last, BestDays& days) const {
        int best = -1;
        const std::vector<int>* best_ending = nullptr;
        for (int index = first_label_[set]; index < last; ++index) {
            for (const std::vector<int>& ending : endings_) {
                Label label = labels_[index];
                const auto reaches = [&](int call) { return advance(label, call); };
                if (!std::ranges::all_of(ending, reaches) || label.cost >= days.costs[set])
                    continue;
                days.costs[set] = label.cost;
                best = index;
                best_ending = &ending;
            }
        }
        if (best < 0) return;
        model::Route& route = days.routes[set];
        route.vehicle_type = type_index_;
        for (; best >= 0; best = labels_[best].previous)
            route.calls.push_back(calls_[labels_[best].call]);
        std::ranges::reverse(route.calls);
        for (const int call : *best_ending) route.calls.push_back(calls_[call]);
    }

    const model::Problem& problem_;
    int type_index_;
    const model::VehicleType& type_;
    double deadline_ = never;
    bool minds_time_ = false;
    bool minds_trips_ = false;

    std::vector<Call> calls_;  ///< Starts, tasks in each mode, transfers, and those of the endings.
    int first_task_ = 0;
    int first_transfer_ = 0;
    int first_ending_ = 0;
    std::vector<std::vector<int>> endings_;
    std::vector<model::Window> windows_;
    std::vector<Step> services_;
    std::vector<Step> drives_;  ///< A row for each destination.

    std::deque<Label> labels_;
    std::vector<int> first_label_;  ///< By set.
    std::vector<Label> front_;
};

}  // namespace

bool suits_labels(const model::Problem& problem, int index) {
    const model::VehicleType& type = problem.vehicle_types[index];
    const std::vector<model::Place>& places = problem.sites[type.start_site].places;
    const model::Place task = problem.tasks.front().modes.front().entry;
    const auto is_plain_task = [](const model::Task& one) {
        return one.window.shut.empty() && one.pickup.empty() && one.ready == 0 &&
               one.setup_seconds == 0 && one.affinities.empty() && one.turn < 0;
    };
    const auto is_plain_site = [](const model::Site& site) {
        return site.window.shut.empty() && site.refused.empty();
    };
    return std::ranges::all_of(problem.tasks, is_plain_task) &&
           std::ranges::all_of(problem.sites, is_plain_site) && type.most_load.empty() &&
           type.overtime.seconds == 0 && problem.roads->period_starts().size() == 1 &&
           problem.roads->table(index, 0, places, {&task, 1}, 1).full_cost.empty() &&
           problem.dimensions.size() <= most_dimensions && !type.floor &&
           type.most_metres == never && type.most_tasks >= std::ssize(problem.tasks) &&
           problem.preferences.balance == 0 && problem.preferences.compactness == 0 &&
           !minds_waiting(problem, type);
}

BestDays days_by_labels(const model::Problem& problem, int type, const Limits& limits) {
    return Labeller(problem, type).run(limits);
}

}  // namespace rahyab::methods

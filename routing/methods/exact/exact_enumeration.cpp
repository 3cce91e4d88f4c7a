// Every possible day of one vehicle, for rules under which no beginning can be ruled out early.
#include <algorithm>

#include "geodata/base/language.hpp"
#include "routing/methods/exact/exact_days.hpp"
#include "routing/model/cargo.hpp"
#include "routing/model/evaluator.hpp"
#include "routing/model/tolerance.hpp"
#include "routing/packing/floor_packer.hpp"

namespace rahyab::methods {
namespace {

using model::Call;
using model::CallKind;

constexpr std::int64_t most_days = 20'000'000;

class Enumerator {
public:
    Enumerator(const model::Problem& problem, int type, const Limits& limits)
        : problem_(problem),
          type_(problem.vehicle_types[type]),
          limits_(limits),
          transfers_(transfer_calls(problem, type_)),
          endings_(endings(problem, type_)),
          packer_(type_.floor.value_or(packing::Floor{}), problem.unload_in_order),
          plan_{{{type, {}}}},
          calls_(plan_.routes.front().calls),
          days_(problem.tasks.size()) {}

    BestDays run() {
        for (const Call& start : start_calls(problem_, type_)) {
            calls_ = {start};
            add_task(0, {}, 1);
        }
        return std::move(days_);
    }

private:
    void add_task(TaskSet served, std::vector<int> trip, int trips) {
        for (int task = 0; task < std::ssize(problem_.tasks); ++task) {
            const model::Task& next = problem_.tasks[task];
            const TaskSet now_served = served | 1U << task;
            if (now_served == served || !may_serve(next, plan_.routes.front().vehicle_type))
                continue;
            trip.push_back(task);
            if (holds(trip)) {
                for (const model::Mode& mode : next.modes) {
                    calls_.push_back({CallKind::task, task, mode});
                    go_on(now_served, trip, trips);
                    calls_.pop_back();
                }
            }
            trip.pop_back();
        }
    }

    void go_on(TaskSet served, const std::vector<int>& trip, int trips) {
        for (const std::vector<Call>& ending : endings_) {
            calls_.insert(calls_.end(), ending.begin(), ending.end());
            judge(served);
            calls_.resize(calls_.size() - ending.size());
        }
        add_task(served, trip, trips);
        if (trips == type_.most_trips) return;
        for (const Call& transfer : transfers_) {
            calls_.push_back(transfer);
            add_task(served, {}, trips + 1);
            calls_.pop_back();
        }
    }

    bool holds(const std::vector<int>& trip) {
        for (std::size_t d = 0; d < problem_.dimensions.size(); ++d) {
            double load = 0;
            for (const int task : trip) load += problem_.tasks[task].demand[d];
            if (load > type_.capacity[d] * (1 + model::load_tolerance)) return false;
        }
        return !type_.floor ||
               packer_.fits(cargo_of(problem_, trip), packing::FloorPacker::most_effort);
    }

    void judge(TaskSet served) {
        limits_.require_time();
        if (++judged_ > most_days)
            refuse_as_too_large(tr("its rules leave too many routes to try"));
        const model::Evaluation result = model::evaluate(problem_, plan_);
        // Layouts are known to exist and are made at the end; so is the check of gaps.
        const auto is_for_later = [](const model::Violation& violation) {
            return violation.kind == model::ViolationKind::bad_layout ||
                   violation.kind == model::ViolationKind::gap_too_short;
        };
        const double cost = result.totals.cost + result.totals.penalty;
        if (cost >= days_.costs[served] || !std::ranges::all_of(result.violations, is_for_later))
            return;
        days_.costs[served] = cost;
        days_.routes[served] = plan_.routes.front();
    }

    const model::Problem& problem_;
    const model::VehicleType& type_;
    const Limits& limits_;
    std::vector<Call> transfers_;
    std::vector<std::vector<Call>> endings_;
    packing::FloorPacker packer_;
    model::Plan plan_;
    std::vector<Call>& calls_;
    BestDays days_;
    std::int64_t judged_ = 0;
};

}  // namespace

BestDays days_by_enumeration(const model::Problem& problem, int type, const Limits& limits) {
    return Enumerator(problem, type, limits).run();
}

}  // namespace rahyab::methods

#include "routing/school/days/day.hpp"

namespace rahyab::school {

model::Window outward(const model::SchoolProblem& problem, model::Window hours) {
    if (!problem.is_to_school()) return hours;
    // Without a bell the buses may arrive at any time, so a far one stands in for it.
    constexpr double no_bell = 1e6;
    return {-std::min(hours.close, no_bell), -hours.open};
}

BusDay day_of(const model::SchoolProblem& problem, const model::Route& route) {
    BusDay day{route.vehicle_type};
    bool is_under_way = false;
    for (const model::Call& call : route.calls) {
        const bool is_stop = call.kind == model::CallKind::task;
        if (is_stop && !is_under_way) day.runs.push_back({problem.stops[call.index].school});
        if (is_stop) day.runs.back().stops.push_back(call.index);
        is_under_way = is_stop;
    }
    if (problem.is_to_school()) {
        std::ranges::reverse(day.runs);
        for (BusRun& run : day.runs) std::ranges::reverse(run.stops);
    }
    return day;
}

void shorten(BusDay& day, const std::function<bool(const BusDay&)>& is_fine) {
    BusDay so_far{day.type};
    BusRun* before = nullptr;
    for (BusRun& run : day.runs) {
        if (run.stops.empty()) continue;
        if (!is_fine({day.type, {run}})) return run.stops.pop_back();
        so_far.runs.push_back(run);
        // A run that is fine alone can only be kept from its bell by the one before it.
        if (before != nullptr && !is_fine(so_far)) break;
        before = &run;
    }
    if (before != nullptr) before->stops.pop_back();
}

}  // namespace rahyab::school

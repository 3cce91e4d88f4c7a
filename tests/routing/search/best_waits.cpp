#include "tests/routing/search/best_waits.hpp"

#include <algorithm>

#include "routing/model/simulation.hpp"

namespace rahyab::testing {
namespace {

using namespace model;

constexpr double rounding = 1e-7;

/// Limits on the differences between moments, with all that follows from them. Moment 0 is
/// midnight.
class Moments {
public:
    explicit Moments(int count) : count_(count), most_(std::size_t{1} * count * count, never) {
        for (int moment = 0; moment < count; ++moment) most_[moment * count + moment] = 0;
    }

    double most(int first, int second) const { return most_[first * count_ + second]; }
    double least(int first, int second) const { return -most_[second * count_ + first]; }
    bool is_possible() const { return is_possible_; }

    /// `second` comes at most `seconds` after `first`.
    void at_most(int first, int second, double seconds) {
        is_possible_ = is_possible_ && seconds >= least(first, second) - rounding;
        if (!is_possible_ || seconds >= most(first, second)) return;
        seconds = std::max(seconds, least(first, second));
        for (int from = 0; from < count_; ++from) {
            for (int to = 0; to < count_; ++to) {
                double& limit = most_[from * count_ + to];
                limit = std::min(limit, most(from, first) + seconds + most(second, to));
            }
        }
    }
    void at_least(int earlier, int later, double seconds) { at_most(later, earlier, -seconds); }

private:
    int count_;
    std::vector<double> most_;
    bool is_possible_ = true;
};

struct Day {
    int leave;
    int back;
    double second_price;
    const VehicleType* type;
};

struct Choice {
    double cost;
    Moments moments;
};

/// The cost is convex in the lengths of the days, so nested ternary searches find its least.
Choice shortest_days(const Moments& moments, std::span<const Day> days, std::span<const Day> all,
                     double balance) {
    if (days.empty()) {
        double cost = 0;
        for (const Day& day : all) {
            const double back = moments.least(0, day.back);
            cost += day.type->overtime.surcharge *
                    day.type->overtime_worked(back, back - moments.least(0, day.leave));
        }
        return {cost, moments};
    }
    const Day& day = days.front();
    const auto with_length = [&](double seconds) {
        Moments limited = moments;
        limited.at_most(day.leave, day.back, seconds);
        Choice choice = shortest_days(limited, days.subspan(1), all, balance);
        choice.cost += day.second_price * seconds + balance * seconds * seconds / 3600 / 3600;
        return choice;
    };
    double low = moments.least(day.leave, day.back);
    double high = moments.most(day.leave, day.back);
    constexpr double precision = 1e-4;
    if ((days.size() == 1 && day.type->overtime.seconds == 0) ||
        with_length(low).cost <= with_length(low + precision).cost) {
        return with_length(low);
    }
    while (high - low > precision) {
        const double third = (high - low) / 3;
        if (with_length(low + third).cost <= with_length(high - third).cost) {
            high -= third;
        } else {
            low += third;
        }
    }
    return with_length(low);
}

/// The one that the call's wait points to.
Window chosen_window(const Problem& problem, const VehicleType& type, const Call& call) {
    const std::vector<Window> windows = window_of(problem, type, call).windows();
    const auto chosen = std::ranges::find(windows, call.not_before, &Window::open);
    return chosen == windows.end() ? windows.front() : *chosen;
}

void add_route(const Problem& problem, const Route& route, const Day& day, Moments& moments) {
    const VehicleType& type = problem.vehicle_types[route.vehicle_type];
    const RouteResult result = simulate(problem, route);
    const auto stay = [&](int at) {
        const Call& call = route.calls[at];
        if (call.kind == CallKind::task)
            return problem.tasks[call.index].service_seconds + result.calls[at].service.seconds;
        if (call.kind == CallKind::transfer) return problem.sites[call.index].service_seconds;
        return call.kind == CallKind::driver_break ? type.driver_break->seconds : 0;
    };
    std::vector<double> ready(result.trips.size());
    for (std::size_t at = 0; at < route.calls.size(); ++at) {
        if (route.calls[at].kind != CallKind::task) continue;
        double& own = ready[result.calls[at].trip];
        own = std::max(own, problem.tasks[route.calls[at].index].ready);
    }
    for (int at = 1; at < std::ssize(route.calls); ++at) {
        const Call& call = route.calls[at];
        const CallResult& here = result.calls[at];
        const int moment = day.leave + at;
        const Window window = chosen_window(problem, type, call);
        moments.at_least(0, moment, window.open);
        moments.at_most(0, moment, call.is_on_the_way ? window.open : window.close);
        if (call.kind == CallKind::driver_break) {
            moments.at_least(moment - 1, moment, stay(at - 1));
            call.is_on_the_way
                ? moments.at_least(0, moment, ready[here.trip])
                : moments.at_most(day.leave, moment, type.driver_break->after_seconds);
            continue;
        }
        double way = here.approach.seconds + here.setup_seconds;
        int from = at - 1;
        if (route.calls[from].is_on_the_way) {
            moments.at_least(moment - 1, moment, stay(from) + here.setup_seconds);
            way += result.calls[from].approach.seconds + stay(from);
            --from;
        }
        moments.at_least(day.leave + from, moment, stay(from) + way);
        moments.at_least(0, moment, ready[here.trip] + way);
    }
    moments.at_least(0, day.leave, type.shift.open);
    moments.at_most(0, day.back, type.shift.close);
    moments.at_most(day.leave, day.back, type.longest_day_seconds);
    if (type.driver_break &&
        std::ranges::count(route.calls, CallKind::driver_break, &Call::kind) == 0) {
        moments.at_most(0, day.back, type.driver_break->window.close);
        moments.at_most(day.leave, day.back, type.driver_break->after_seconds);
    }
}

}  // namespace

std::optional<Plan> with_best_waits(const Problem& problem, Plan plan) {
    std::vector<Day> days;
    std::vector<int> moment_of(problem.tasks.size());
    int count = 1;
    for (const Route& route : plan.routes) {
        days.push_back({count, count + static_cast<int>(route.calls.size()) - 1,
                        problem.vehicle_types[route.vehicle_type].cost_per_second +
                            problem.preferences.standing,
                        &problem.vehicle_types[route.vehicle_type]});
        for (const Call& call : route.calls) {
            if (call.kind == CallKind::task) moment_of[call.index] = count;
            ++count;
        }
    }
    Moments moments(count);
    for (std::size_t route = 0; route < days.size(); ++route) {
        add_route(problem, plan.routes[route], days[route], moments);
    }
    for (std::size_t task = 0; task < moment_of.size(); ++task) {
        int earlier = problem.tasks[task].follows;
        while (earlier >= 0 && moment_of[earlier] == 0) earlier = problem.tasks[earlier].follows;
        if (earlier < 0 || moment_of[task] == 0) continue;
        moments.at_least(moment_of[earlier], moment_of[task],
                         problem.tasks[task].least_gap_seconds);
    }
    if (!moments.is_possible()) return std::nullopt;

    const Choice best = shortest_days(moments, days, days, problem.preferences.balance);
    int moment = 1;
    for (Route& route : plan.routes) {
        for (Call& call : route.calls) call.not_before = best.moments.least(0, moment++);
    }
    return plan;
}

}  // namespace rahyab::testing

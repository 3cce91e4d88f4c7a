#include "routing/school/days/timing.hpp"

#include "routing/base/parallel.hpp"
#include "routing/model/simulation.hpp"

namespace rahyab::school {
namespace {

using model::CallKind;

/// One day with a problem of its own, which holds only its stops.
class DayClock {
public:
    DayClock(const BusRoutes& routes, const BusDay& day, Riders riders)
        : own_(without_tasks(routes.problem().buses)),
          shift_(own_.vehicle_types[day.type].shift),
          route_(routes.untimed_route(day, riders)) {
        for (model::Call& call : route_.calls) {
            if (call.kind != CallKind::task) continue;
            stops_.push_back(call.index);
            own_.tasks.push_back(
                with_riders(routes.problem(), call.index, riders.empty() ? 0 : riders[call.index]));
            call.index = static_cast<int>(stops_.size()) - 1;
        }
        routes.problem().is_to_school() ? arrive_at_bells() : leave_at_bells();
    }

    bool keeps_rules() const { return violations_of(own_, route_).empty(); }

    model::Route route() const {
        model::Route route = route_;
        for (model::Call& call : route.calls) {
            if (call.kind == CallKind::task) call.index = stops_[call.index];
        }
        return route;
    }

private:
    model::Window bell_of(std::size_t stop_call) const {
        return own_.tasks[route_.calls[stop_call].index].ride.value_or(model::Ride{}).at_site;
    }

    /// Returns when the bus has to be there.
    double set_departure(std::size_t site_call, double time) {
        model::Call& call = route_.calls[site_call];
        call.not_before = time - (site_call == 0 ? 0 : own_.sites[call.index].service_seconds);
        return call.not_before;
    }

    void leave_at_bells() {
        for (std::size_t call = 0; call + 1 < route_.calls.size(); ++call) {
            if (route_.calls[call].kind != CallKind::task)
                set_departure(call, bell_of(call + 1).open);
        }
    }

    void arrive_at_bells() {
        double needed = shift_.close;
        for (std::size_t end = route_.calls.size() - 1; end > 0;) {
            std::size_t start = end - 1;
            while (route_.calls[start].kind == CallKind::task) --start;
            // Where two runs clash, the later one is late.
            const model::Window bell = bell_of(end - 1);
            const double deadline = std::clamp(needed, bell.open, bell.close);
            if (deadline != model::never)
                needed = set_departure(start, latest_departure(start, end, deadline));
            end = start;
        }
    }

    /// A later start never arrives earlier, so the answer can be closed in on.
    double latest_departure(std::size_t start, std::size_t end, double deadline) const {
        constexpr double precision = 0.01;
        constexpr int guessing_rounds = 4;
        model::Route run{route_.vehicle_type,
                         {route_.calls.begin() + start, route_.calls.begin() + end + 1}};
        run.calls.front().kind = CallKind::start;
        run.calls.back().kind = CallKind::end;
        double early = shift_.open;
        double late = deadline + 1;
        double guess = deadline;
        for (int round = 0; late - early > precision; ++round) {
            run.calls.front().not_before = guess;
            const double spare = deadline - simulate(own_, run).calls.back().arrive;
            (spare >= 0 ? early : late) = guess;
            if (spare >= 0 && spare < precision) break;
            guess += spare - precision / 10;
            if (round >= guessing_rounds || guess <= early || guess >= late)
                guess = (early + late) / 2;
        }
        return early;
    }

    model::Problem own_;
    model::Window shift_;
    model::Route route_;
    std::vector<int> stops_;  ///< By task of its own problem.
};

}  // namespace

model::Route timed_route(const BusRoutes& routes, const BusDay& day, Riders riders) {
    return DayClock(routes, day, riders).route();
}

bool keeps_rules(const BusRoutes& routes, const BusDay& day, Riders riders) {
    return day.working_runs() == 0 || DayClock(routes, day, riders).keeps_rules();
}

model::Plan timed_plan(const BusRoutes& routes, std::span<const BusDay> days, Riders riders,
                       int threads) {
    model::Plan plan{std::vector<model::Route>(days.size())};
    parallel_for(days.size(), threads, [&](std::size_t bus, int) {
        if (days[bus].working_runs() > 0) plan.routes[bus] = timed_route(routes, days[bus], riders);
    });
    std::erase_if(plan.routes, [](const model::Route& route) { return route.calls.empty(); });
    return plan;
}

}  // namespace rahyab::school

#include "routing/kernel/days/window_choice.hpp"

namespace rahyab::kernel {
namespace {

/// The nodes that differ from one only in their window are these many, this far apart.
struct Alternatives {
    int first;
    int count = 1;
    int stride = 1;
};

Alternatives alternatives_to(const Workspace& work, int node) {
    if (work.is_task(node)) {
        const auto all = work.nodes_of(work.nodes[node].task);
        const auto modes = work.modes_beside(node);
        const auto stride = static_cast<int>(modes.size());
        return {all.front() + node - modes.front(), static_cast<int>(all.size()) / stride, stride};
    }
    const auto is_alike = [&](int other) {
        return other < std::ssize(work.nodes) && work.nodes[other].is_transfer &&
               work.nodes[other].site == work.nodes[node].site &&
               work.modes[other].entry == work.modes[node].entry &&
               work.modes[other].exit == work.modes[node].exit;
    };
    if (!is_alike(node)) return {node};
    Alternatives found{node};
    while (is_alike(found.first - 1)) --found.first;
    while (is_alike(found.first + found.count)) ++found.count;
    return found;
}

}  // namespace

WindowChoice first_windows(const Solution& solution, int day, Seconds leave, int break_leg) {
    const Workspace& work = solution.work();
    const Day& own = solution.day(day);
    const VehicleRules& rules = work.rules[own.type];
    WindowChoice choice{{solution.trip(own.trips.front()).visits.front().node},
                        Seconds(model::never)};
    Seconds clock = leave;
    Seconds busy;
    for (const int index : own.trips) {
        const Trip& trip = solution.trip(index);
        for (const Visit& visit : std::span(trip.visits).subspan(1)) {
            if (std::ssize(choice.nodes) - 1 == break_leg) {
                const BreakRule& rule = *rules.driver_break;
                const Seconds head_start(rule.may_interrupt_drive ? visit.leg.seconds : 0);
                clock = max(clock, rule.open - head_start) + rule.length;
                busy += rule.length;
            }
            clock = max(clock, trip.ready) + Seconds(visit.leg.seconds);
            busy += Seconds(visit.leg.seconds);
            const auto hours_of = [&](int node) {
                return visit.task >= 0 ? solution.editor().span_of(*rules.legs, node, visit.task)
                                       : solution.editor().closing_of(rules, node);
            };
            auto [node, left, stride] = alternatives_to(work, visit.node);
            TimeSpan hours = hours_of(node);
            for (; left > 1 && (clock > hours.latest + time_slack || hours.lateness > Seconds());
                 --left) {
                node += stride;
                hours = hours_of(node);
            }
            if (left > 1) choice.next_leave = min(choice.next_leave, hours.latest - busy);
            choice.nodes.push_back(node);
            clock = max(clock, hours.earliest) + hours.duration;
            busy += hours.duration;
        }
    }
    choice.next_leave = max(choice.next_leave, leave) + 2 * time_slack;
    return choice;
}

}  // namespace rahyab::kernel

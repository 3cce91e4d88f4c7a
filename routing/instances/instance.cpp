#include "routing/instances/instance.hpp"

#include <fmt/core.h>

#include <map>

namespace rahyab::instances {

std::string route_lines(const Instance& instance, const model::Plan& plan) {
    std::vector<std::size_t> used(instance.vehicle_numbers.size());
    std::map<int, const model::Route*> numbered;
    for (const model::Route& route : plan.routes) {
        const int type = route.vehicle_type;
        const int next = static_cast<int>(numbered.size()) + 1;
        numbered[used.empty() ? next : instance.vehicle_numbers[type].at(used[type]++)] = &route;
    }
    std::string text;
    for (const auto& [number, route] : numbered) {
        text += fmt::format("Route #{}:", number);
        for (const model::Call& call : route->calls) {
            if (call.kind == model::CallKind::start || call.kind == model::CallKind::end) continue;
            text += ' ' + instance.label(call);
        }
        text += '\n';
    }
    return text;
}

std::string cost_line(double cost) {
    std::string number = fmt::format("{:.2f}", cost);
    number.erase(number.find_last_not_of('0') + 1);
    if (number.back() == '.') number.pop_back();
    return fmt::format("Cost {}\n", number);
}

model::Problem single_depot_problem(model::Place depot, model::Point point, double capacity,
                                    int vehicles) {
    model::Problem problem;
    problem.dimensions = {"demand"};
    problem.flow = model::Flow::delivery;
    problem.sites = {{.id = "depot", .point = point, .places = {depot}}};
    problem.vehicle_types = {{.id = "vehicle", .count = vehicles, .capacity = {capacity}}};
    return problem;
}

}  // namespace rahyab::instances

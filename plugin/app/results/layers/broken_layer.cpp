#include "plugin/app/results/layers/broken_layer.hpp"

#include <algorithm>

#include "plugin/app/results/styles.hpp"

namespace rahyab::results {
namespace {

/// The first rules put the evaluator's violations into words. Those of a week or of a student
/// follow, and show at the work that they name or else at the vehicle's start.
const Visit* visit_that_breaks(std::size_t index, const solve::Outcome& outcome,
                               const std::vector<TracedRoute>& routes) {
    if (index < outcome.evaluation.violations.size()) {
        const model::Violation& violation = outcome.evaluation.violations[index];
        const std::vector<Visit>& visits = routes.at(violation.route).visits;
        return &visits[std::min<std::size_t>(violation.call, visits.size() - 1)];
    }
    const solve::BrokenRule& rule = outcome.broken_rules[index];
    const auto route = std::ranges::find(routes, rule.vehicle, &TracedRoute::vehicle);
    if (route == routes.end()) return nullptr;
    const auto visit = std::ranges::find_if(
        route->visits, [&](const Visit& one) { return one.label->id == rule.id; });
    return visit == route->visits.end() ? &route->visits.front() : &*visit;
}

}  // namespace

output::Layer broken_layer(const solve::Outcome& outcome, const std::vector<TracedRoute>& routes) {
    using output::Unit;
    struct Mark {
        const solve::BrokenRule& rule;
        const Visit* visit;
    };
    const output::Attributes<Mark> attributes{
        {"vehicle", Unit::text, [](auto& mark) { return mark.rule.vehicle; }},
        {"trip", Unit::whole,
         [](auto& mark) { return mark.visit ? mark.visit->trip : output::no_value; }},
        {"seq", Unit::whole,
         [](auto& mark) { return mark.visit ? mark.visit->seq : output::no_value; }},
        {"id", Unit::text, [](auto& mark) { return mark.rule.id; }},
        {"code", Unit::text, [](auto& mark) { return mark.rule.reason.code; }},
        {"reason", Unit::text, [](auto& mark) { return mark.rule.reason.text; }}};
    output::Layer layer{"broken", Shape::point, output::fields_of(attributes)};
    layer.style = broken_style();
    for (std::size_t index = 0; index < outcome.broken_rules.size(); ++index) {
        const Mark mark{outcome.broken_rules[index], visit_that_breaks(index, outcome, routes)};
        layer.features.push_back({mark.visit ? Geometry{{mark.visit->at}} : Geometry{},
                                  output::values_of(attributes, mark), mark.rule.reason.text,
                                  alarm_red});
    }
    return layer;
}

}  // namespace rahyab::results

#include "plugin/app/results/layers/broken_layer.hpp"

#include <algorithm>

#include "plugin/app/results/styles.hpp"

namespace rahyab::results {

output::Layer broken_layer(const solve::Outcome& outcome, const std::vector<TracedRoute>& routes) {
    using output::Unit;
    struct Mark {
        const solve::BrokenRule& rule;
        const Visit& visit;
    };
    const output::Attributes<Mark> attributes{
        {"vehicle", Unit::text, [](auto& mark) { return mark.rule.vehicle; }},
        {"trip", Unit::whole, [](auto& mark) { return mark.visit.trip; }},
        {"seq", Unit::whole, [](auto& mark) { return mark.visit.seq; }},
        {"id", Unit::text, [](auto& mark) { return mark.rule.id; }},
        {"code", Unit::text, [](auto& mark) { return mark.rule.reason.code; }},
        {"reason", Unit::text, [](auto& mark) { return mark.rule.reason.text; }}};
    output::Layer layer{"broken", Shape::point, output::fields_of(attributes)};
    layer.style = broken_style();
    // Each broken rule puts the violation of the same number into words.
    for (std::size_t index = 0; index < outcome.broken_rules.size(); ++index) {
        const model::Violation& violation = outcome.evaluation.violations.at(index);
        const std::vector<Visit>& visits = routes.at(violation.route).visits;
        const Mark mark{outcome.broken_rules[index],
                        visits[std::min<std::size_t>(violation.call, visits.size() - 1)]};
        layer.features.push_back({{.points = {mark.visit.at}},
                                  output::values_of(attributes, mark),
                                  mark.rule.reason.text,
                                  alarm_red});
    }
    return layer;
}

}  // namespace rahyab::results

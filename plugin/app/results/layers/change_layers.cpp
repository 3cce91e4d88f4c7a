#include "plugin/app/results/layers/change_layers.hpp"

#include <algorithm>
#include <array>

#include "geodata/base/language.hpp"
#include "geodata/output/styles.hpp"

namespace rahyab::results {
namespace {

using output::Layer;
using output::Unit;
using studies::ChangeKind;
using studies::NamedChange;

/// In the order of ChangeKind.
std::vector<output::Category> change_categories() {
    return {{"moved", tr("moved"), "#e66100"},
            {"added", tr("added"), "#1a9850"},
            {"removed", tr("removed"), "#5f6b73"}};
}

Layer changes_layer(const std::vector<NamedChange>& changes) {
    const std::vector<output::Category> kinds = change_categories();
    const auto kind_of = [&](const NamedChange& change) -> const output::Category& {
        return kinds[static_cast<int>(change.kind)];
    };
    const output::Attributes<NamedChange> attributes{
        {"id", Unit::text, [](auto& change) { return change.label.id; }},
        {"name", Unit::text, [](auto& change) { return change.label.name; }},
        {"change", Unit::text, [&](auto& change) { return kind_of(change).value; }},
        {"from_veh", Unit::text, &NamedChange::from_vehicle},
        {"to_veh", Unit::text, &NamedChange::to_vehicle},
        {"reason", Unit::text, &NamedChange::reason}};
    Layer layer{"changes", Shape::point, fields_of(attributes)};
    layer.style = output::point_style("change", kinds, 3.5, "id");
    for (const NamedChange& change : changes) {
        const Geometry geometry =
            change.label.has_position ? Geometry{{change.label.at}} : Geometry{};
        layer.features.push_back(
            {geometry, values_of(attributes, change), change.label.id, kind_of(change).colour});
    }
    return layer;
}

Layer shown_changes(const std::vector<NamedChange>& changes) {
    const std::vector<output::Category> kinds = change_categories();
    return output::tabulate(
        "changed_work", tr("What changed"), changes,
        {{"id", Unit::text, [](auto& change) { return change.label.id; }, tr("Id")},
         {"change", Unit::text,
          [&](auto& change) { return kinds[static_cast<int>(change.kind)].label; }, tr("Change")},
         {"from_veh", Unit::text, &NamedChange::from_vehicle, tr("From vehicle")},
         {"to_veh", Unit::text, &NamedChange::to_vehicle, tr("To vehicle")},
         {"reason", Unit::text, &NamedChange::reason, tr("Reason")}});
}

}  // namespace

void add_changes(const std::vector<NamedChange>& changes,
                 const std::optional<solve::PlanFigures>& free, Results& results) {
    const auto count = [&](ChangeKind kind) {
        return std::ranges::count(changes, kind, &NamedChange::kind);
    };
    const auto beyond_free = [&](double model::Totals::*figure) {
        return free ? results.outcome.figures.totals.*figure - free->totals.*figure
                    : output::no_value;
    };
    results.groups.push_back(
        output::one_row("changes", tr("Changes to the earlier plan"),
                        {{"added", Unit::whole, count(ChangeKind::added), tr("Visits added")},
                         {"removed", Unit::whole, count(ChangeKind::removed), tr("Visits removed")},
                         {"moved", Unit::whole, count(ChangeKind::moved), tr("Visits moved")},
                         {"keep_cost", Unit::money, beyond_free(&model::Totals::cost),
                          tr("Cost of keeping, against a free plan")},
                         {"keep_m", Unit::metres, beyond_free(&model::Totals::metres),
                          tr("Kilometres more than a free plan")}}));
    results.extra_layers.push_back(changes_layer(changes));
    if (!changes.empty()) results.lists.push_back(shown_changes(changes));
    if (free) results.findings.comparisons.push_back({"free", tr("A free plan"), *free});
}

}  // namespace rahyab::results

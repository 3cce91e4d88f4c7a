// Makes a task of each pass along a chosen street.
#include <algorithm>
#include <cmath>
#include <map>

#include "plugin/app/build/street_choice.hpp"
#include "plugin/app/build/work.hpp"

namespace rahyab::app {
namespace {

using network::Access;

/// The directions in which one pass may run: forward is false, backward true.
using Directions = std::vector<bool>;

struct StreetPass {
    const ChosenStreet* street = nullptr;
    network::BlockPart part;
    Directions directions;
    model::FuzzyLoad demand;
};

model::FuzzyLoad both_sides(const ChosenStreet& street) {
    model::FuzzyLoad sum = street.demand[0];
    std::ranges::transform(sum, street.demand[1], sum.begin(), std::plus{});
    return sum;
}

class PassMaker {
public:
    PassMaker(const Scenario& scenario, const network::Blocks& blocks, travel::StreetRoads& roads,
              Work& work)
        : scenario_(scenario), blocks_(blocks), roads_(roads), work_(work) {}

    void add(const ChosenStreet& street, int days) {
        types_ = allowed_types(street.rules, scenario_);
        if (street.each_side && is_open(street.part, false) && is_open(street.part, true)) {
            add_in_loads({&street, street.part, {false}, scaled(street.demand[0], days)});
            add_in_loads({&street, street.part, {true}, scaled(street.demand[1], days)});
        } else {
            add_in_loads({&street, street.part, {false, true}, scaled(both_sides(street), days)});
        }
    }

private:
    network::Directed first_street(network::BlockPart part, bool backward) const {
        return network::directed(blocks_[part.block].first_segment, backward);
    }

    bool is_open(network::BlockPart part, bool backward) const {
        return std::ranges::any_of(types_, [&](int type) {
            return roads_.graph(type).is_open(first_street(part, backward));
        });
    }

    /// The types that can arrive, drive the part and leave.
    std::vector<int> able_types(network::BlockPart part, bool backward) const {
        const network::Passage chain = blocks_.passage(part, backward);
        std::vector<int> able;
        for (const int type : types_) {
            const network::Graph* graph = &roads_.graph(type);
            const auto is_usable = [&](network::Directed street) {
                return !network::shared_arcs({&graph, 1}, street).empty();
            };
            if (std::ranges::all_of(chain.streets, is_usable)) able.push_back(type);
        }
        return able;
    }

    std::vector<int> able_types(const StreetPass& pass) const {
        std::set<int> able;
        for (const bool backward : pass.directions) {
            for (const int type : able_types(pass.part, backward)) able.insert(type);
        }
        return {able.begin(), able.end()};
    }

    /// A street that holds more than a vehicle is cut into equal lengths that fit.
    void add_in_loads(const StreetPass& whole) {
        const double loads = loads_needed(whole.demand, able_types(whole), scenario_);
        const int count = model::equal_parts(loads);
        for (int index = 0; index < count; ++index) {
            StreetPass pass = whole;
            pass.part.from = std::lerp(whole.part.from, whole.part.to, 1.0 * index / count);
            pass.part.to = std::lerp(whole.part.from, whole.part.to, (index + 1.0) / count);
            pass.demand = scaled(whole.demand, 1.0 / count);
            add_pass(pass);
        }
    }

    void add_pass(const StreetPass& pass) {
        const ChosenStreet& street = *pass.street;
        const LonLat middle = blocks_.middle(pass.part);
        WorkItem item{.demand = pass.demand};
        item.label = {.id = street.id,
                      .name = street.name,
                      .position = middle,
                      .kind = WorkKind::street,
                      .way_id = blocks_.way(pass.part.block).osm_id};
        for (const LonLat point : blocks_.line(pass.part)) {
            item.line.push_back(point);
        }
        item.task = {.id = street.id,
                     .point = roads_.point(middle),
                     .modes = add_modes(pass),
                     .window = street.rules.window,
                     .vehicle_types = able_types(pass),
                     .skip_cost = street.spec->skip_cost_per_km * pass.part.metres() / 1000,
                     .priority = street.rules.priority};
        if (item.task.vehicle_types.size() == scenario_.vehicles.size()) {
            item.task.vehicle_types = street.rules.vehicle_types;
        }
        if (item.task.modes.empty()) {
            work_.left_out.push_back({item.label, "unreachable", why_unreachable(pass),
                                      item.task.skip_cost < model::never, item.line});
        } else {
            work_.items.push_back(std::move(item));
        }
    }

    std::vector<model::Mode> add_modes(const StreetPass& pass) {
        std::vector<model::Mode> modes;
        for (const bool backward : pass.directions) {
            const std::vector<int> able = able_types(pass.part, backward);
            if (able.empty()) continue;
            const auto [streets, from, to] = blocks_.passage(pass.part, backward);
            const std::vector<model::Mode> added =
                roads_.add_pass({streets, from, to, pass.street->spec->speed_kmh}, able);
            modes.insert(modes.end(), added.begin(), added.end());
        }
        return modes;
    }

    std::string why_unreachable(const StreetPass& pass) const {
        if (pass.directions.size() == 1 && !able_types(pass.part, !pass.directions[0]).empty()) {
            return "No legal way leads into this side of the street and out again";
        }
        if (is_open(pass.part, false) || is_open(pass.part, true)) {
            return "No legal way leads there and back: one-way streets, barriers, size limits or "
                   "the map's edge cut it off";
        }
        const auto is_open_if_small = [&](int type) {
            const network::Vehicle tiny{roads_.graph(type).vehicle().profile};
            return std::ranges::any_of(pass.directions, [&](bool backward) {
                return network::access_to(roads_.network(), first_street(pass.part, backward),
                                          tiny) != Access::closed;
            });
        };
        return std::ranges::any_of(types_, is_open_if_small)
                   ? "The vehicles are over this street's limit of weight or size"
                   : "The street is closed to these vehicles";
    }

    const Scenario& scenario_;
    const network::Blocks& blocks_;
    travel::StreetRoads& roads_;
    Work& work_;
    std::vector<int> types_;  ///< Allowed on the street at hand.
};

/// Numbers the passes and parts that share an id.
void number_passes(Work& work) {
    std::map<std::string, std::vector<Label*>> labels;
    const auto collect = [&](Label& label) {
        if (label.kind == WorkKind::street) labels[label.id].push_back(&label);
    };
    for (WorkItem& item : work.items) collect(item.label);
    for (UnservedWork& unserved : work.left_out) collect(unserved.label);
    for (const auto& [id, sharing] : labels) {
        for (int index = 0; index < std::ssize(sharing); ++index) {
            sharing[index]->visit = index + 1;
            sharing[index]->visits = static_cast<int>(sharing.size());
        }
    }
}

}  // namespace

void add_street_tasks(const TableContext& context, travel::StreetRoads& roads, Work& work) {
    const Scenario& scenario = context.scenario;
    if (scenario.streets.empty()) return;
    show_progress(0, "choosing streets");
    std::vector<const network::Graph*> graphs;
    for (const int type : allowed_types({}, scenario)) graphs.push_back(&roads.graph(type));
    const network::Blocks blocks(roads.network(), graphs);

    PassMaker maker(scenario, blocks, roads, work);
    for (const ChosenStreet& street : choose_streets(context, blocks, roads, work.left_out)) {
        if (const int days = days_gathered(street.rules, scenario); days > 0) {
            maker.add(street, days);
        } else {
            work.not_due.push_back(street.id);
        }
        refuse_too_many_tasks(work.items.size(), street.spec->place);
    }
    number_passes(work);
}

}  // namespace rahyab::app

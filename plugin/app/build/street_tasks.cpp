#include "plugin/app/build/street_tasks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "geodata/base/language.hpp"
#include "plugin/app/build/fleet.hpp"
#include "plugin/app/build/loads.hpp"
#include "plugin/app/build/stop_places.hpp"
#include "plugin/app/build/street_choice.hpp"
#include "plugin/app/build/tasks.hpp"
#include "routing/model/split_loads.hpp"

namespace rahyab::build {
namespace {

using scenario::Work;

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
    PassMaker(const network::Blocks& blocks, Job& job)
        : blocks_(blocks), roads_(*job.roads), job_(job) {}

    void add(const ChosenStreet& street, int days) {
        types_ = allowed_types(street.work.rules, job_.scenario);
        if (street.work.rules.each_side && is_open(street.part, false) &&
            is_open(street.part, true)) {
            add_by_streams({&street, street.part, {false}, scaled(street.demand[0], days)});
            add_by_streams({&street, street.part, {true}, scaled(street.demand[1], days)});
        } else {
            add_by_streams({&street, street.part, {false, true}, scaled(both_sides(street), days)});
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

    void add_by_streams(StreetPass pass) {
        for (model::FuzzyLoad& demand : by_streams(pass.demand, able_types(pass), job_)) {
            pass.demand = std::move(demand);
            add_in_loads(pass);
        }
    }

    /// A street that holds more than a vehicle is cut into equal lengths that fit.
    void add_in_loads(const StreetPass& whole) {
        const std::vector<model::Mode> modes = add_modes(whole);
        const model::Task task = task_of(whole.street->work, modes, able_types(whole), job_);
        const int count =
            modes.empty() ? 1 : model::equal_parts(loads_needed(whole.demand, task, job_));
        if (count == 1) return add_pass(whole, modes);
        for (int index = 0; index < count; ++index) {
            StreetPass pass = whole;
            pass.part.from = std::lerp(whole.part.from, whole.part.to, 1.0 * index / count);
            pass.part.to = std::lerp(whole.part.from, whole.part.to, (index + 1.0) / count);
            pass.demand = scaled(whole.demand, 1.0 / count);
            add_pass(pass, add_modes(pass));
        }
    }

    void add_pass(const StreetPass& pass, const std::vector<model::Mode>& modes) {
        Work work = pass.street->work;
        work.label.at = blocks_.middle(pass.part);
        work.label.way_id = blocks_.way(pass.part.block).osm_id;
        work.line = blocks_.line(pass.part);
        work.demand = pass.demand;
        work.rules.skip_cost = pass.street->spec->skip_cost_per_km * pass.part.metres() / 1000;
        if (!modes.empty()) {
            add_task(std::move(work), modes, able_types(pass), job_);
        } else {
            work.reason = types_.empty() ? no_vehicle_reason()
                                         : scenario::Reason{"unreachable", why_unreachable(pass)};
            job_.left_out.push_back(std::move(work));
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
            return tr("No legal way leads into this side of the street and out again");
        }
        const network::Graph& graph = roads_.graph(types_.front());
        const auto obstacle = find_obstacle(graph, blocks_[pass.part.block].first_segment);
        const std::string cause = obstacle ? obstacle_text(*obstacle, graph) : "";
        if (is_open(pass.part, false) || is_open(pass.part, true)) {
            return tr("No legal way leads there and back: {}",
                      (obstacle ? tr("it lies behind {}", cause)
                                : tr("one-way streets or the map's edge cut it off")));
        }
        return fmt::format("{}{}{}",
                           obstacle && is_size(obstacle->bar.subject)
                               ? tr("The vehicles are over this street's limit of weight or size")
                               : tr("The street is closed to these vehicles"),
                           obstacle ? ": " : "", cause);
    }

    const network::Blocks& blocks_;
    travel::StreetRoads& roads_;
    Job& job_;
    std::vector<int> types_;  ///< Allowed on the street at hand.
};

/// Numbers the passes and parts that share an id.
void number_passes(Job& job) {
    std::map<std::string, std::vector<Work*>> by_id;
    for (std::vector<Work>* list : {&job.work, &job.left_out}) {
        for (Work& work : *list) {
            if (work.kind == scenario::WorkKind::street) by_id[work.label.id].push_back(&work);
        }
    }
    for (const auto& [id, sharing] : by_id) {
        for (int index = 0; index < std::ssize(sharing); ++index) {
            sharing[index]->visit = index + 1;
            sharing[index]->visits = static_cast<int>(sharing.size());
        }
    }
}

}  // namespace

void add_street_tasks(const scenario::TableContext& context, Job& job) {
    if (job.scenario.streets.empty()) return;
    show_progress(0, tr("choosing streets"));
    if (!job.blocks)
        job.blocks = std::make_shared<network::Blocks>(job.roads->network(), graphs_of(job));
    const network::Blocks& blocks = *job.blocks;
    PassMaker maker(blocks, job);
    for (const ChosenStreet& street : choose_streets(context, blocks, *job.roads, job.left_out)) {
        if (const int days = days_gathered(street.work.rules, job.scenario); days > 0) {
            maker.add(street, days);
        } else {
            job.not_due.push_back(street.work.label.id);
        }
        scenario::refuse_too_many_tasks(job.work.size(), street.spec->place);
    }
    number_passes(job);
}

}  // namespace rahyab::build

#include "routing/network/graph/graph.hpp"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>

#include <algorithm>
#include <map>
#include <numeric>

#include "routing/network/graph/turn_rules.hpp"
#include "routing/network/store/shape.hpp"

namespace rahyab::network {
namespace {

/// A part of the network with this many arcs is a town of its own, not an island.
constexpr int town_arcs = 1000;

std::vector<int> strong_components(const Graph& graph, bool with_intrusions) {
    std::vector<std::pair<int, int>> edges;
    for (Arc from = 0; from < graph.arc_count(); ++from) {
        for (const Turn& turn : graph.turns(from)) {
            if (with_intrusions || !turn.intrudes) edges.emplace_back(from, turn.to);
        }
    }
    const boost::compressed_sparse_row_graph<> turns(boost::edges_are_sorted, edges.begin(),
                                                     edges.end(), graph.arc_count());
    std::vector<int> components(graph.arc_count());
    boost::strong_components(turns, boost::make_iterator_property_map(
                                        components.begin(), get(boost::vertex_index, turns)));
    return components;
}

}  // namespace

/// Works out the turns at the head of each arc.
class Graph::TurnMaker {
public:
    TurnMaker(const Graph& graph, const TurnRules& rules)
        : graph_(graph), network_(graph.network()), phases_(graph.phases()), rules_(rules) {
        bearings_.resize(2 * network_.segments.size());
        for (Directed street = 0; street < std::ssize(bearings_); ++street) {
            if (is_used(street)) bearings_[street] = start_bearing(network_, street);
        }
        mark_changing_junctions();
    }

    void add_turns(Arc from, std::vector<Turn>& turns, std::vector<Variants>& variants) const {
        if (!changes_at_[network_.head(graph_.street(from))]) return add_turns(from, 0, turns);
        std::map<Arc, Variants> by_arc;
        for (const Phase phase : phases_.all()) {
            std::vector<Turn> own;
            add_turns(from, phase, own);
            for (const Turn& turn : own) {
                by_arc.try_emplace(turn.to, phases_.all().back() + 1).first->second[phase] = turn;
            }
        }
        for (const auto& [to, by_phase] : by_arc) turns.push_back(merge(by_phase, variants));
    }

private:
    void mark_changing_junctions() {
        changes_at_.resize(network_.junctions.size());
        if (!graph_.varies()) return;
        for (Directed street = 0; street < std::ssize(bearings_); ++street) {
            const int head = network_.head(street);
            if (phases_.street_varies(street) || phases_.street_varies(reversed(street)) ||
                phases_.gate_varies(head)) {
                changes_at_[head] = true;
            }
        }
        for (int index = 0; index < std::ssize(network_.restrictions); ++index) {
            if (!phases_.restriction_varies(index)) continue;
            for (const Directed street : network_.restrictions[index].approach) {
                changes_at_[network_.head(street)] = true;
            }
        }
    }

    /// The turn that stands for all phases intrudes if it does in any.
    Turn merge(const Variants& by_phase, std::vector<Variants>& variants) const {
        const auto is_as_at_first = [&](Phase phase) { return by_phase[phase] == by_phase[0]; };
        if (std::ranges::all_of(phases_.all(), is_as_at_first)) return *by_phase[0];
        std::optional<Turn> merged;
        for (const std::optional<Turn>& turn : by_phase) {
            if (turn && (!merged || turn->intrudes)) merged = turn;
        }
        merged->variants = static_cast<int>(variants.size());
        variants.push_back(by_phase);
        return *merged;
    }

    void add_turns(Arc from, Phase phase, std::vector<Turn>& turns) const {
        const std::size_t first = turns.size();
        add_onward_turns(from, phase, turns);
        const bool can_go_on = std::any_of(turns.begin() + static_cast<std::ptrdiff_t>(first),
                                           turns.end(), [](Turn turn) { return !turn.intrudes; });
        if (const auto back = turn_round(from, phase, can_go_on)) turns.push_back(*back);
    }

    Access access(Arc arc, Phase phase) const { return graph_.ruling(arc, phase).access; }

    bool is_used(Directed street) const {
        return graph_.is_open(street) || graph_.is_open(reversed(street));
    }

    bool streets_meet_at(int junction) const {
        return std::ranges::count_if(graph_.leaving(junction),
                                     [this](Directed street) { return is_used(street); }) > 2;
    }

    void add_onward_turns(Arc from, Phase phase, std::vector<Turn>& turns) const {
        const Directed back = reversed(graph_.street(from));
        const int junction = network_.tail(back);
        const Access gate = phases_.gate(junction, phase);
        if (gate == Access::closed) return;
        const bool takes_time = streets_meet_at(junction);
        for (const Directed street : graph_.leaving(junction)) {
            if (street == back || access(street, phase) == Access::closed) continue;
            const std::optional<Arc> to = rules_.next(from, street, phase);
            if (!to) continue;
            const double degrees = turn_angle(bearings_[back] + 180, bearings_[street]);
            const double seconds =
                turn_seconds(graph_.vehicle().profile, network_.driving_side, degrees);
            turns.push_back({*to, takes_time ? static_cast<float>(seconds) : 0, TurnKind::onward,
                             std::max(gate, access(street, phase)) > access(from, phase)});
        }
    }

    std::optional<Turn> turn_round(Arc from, Phase phase, bool can_go_on) const {
        const Vehicle& vehicle = graph_.vehicle();
        const Directed back = reversed(graph_.street(from));
        const std::optional<Arc> to = rules_.next(from, back, phase);
        if (!to || access(back, phase) == Access::closed) return std::nullopt;
        const bool intrudes = access(back, phase) > access(from, phase);
        if (vehicle.profile == Profile::foot) return Turn{*to, 0, TurnKind::onward, intrudes};
        const bool has_room = vehicle.turns_round_at_junctions && !network_.way(back).no_stopping &&
                              streets_meet_at(network_.tail(back));
        if (can_go_on && !has_room) return std::nullopt;
        return Turn{*to, static_cast<float>(u_turn_seconds(vehicle.profile)),
                    can_go_on ? TurnKind::u_turn : TurnKind::dead_end, intrudes};
    }

    const Graph& graph_;
    const Network& network_;
    const Phases& phases_;
    const TurnRules& rules_;
    std::vector<double> bearings_;  ///< At the tail of each directed segment.
    std::vector<bool> changes_at_;  ///< By junction: whether its turns may differ between phases.
};

Graph::Graph(std::shared_ptr<const Network> network, const Vehicle& vehicle, Schedule schedule)
    : network_(std::move(network)),
      vehicle_(vehicle),
      phases_(*network_, vehicle_, std::move(schedule)),
      access_(2 * network_->segments.size()) {
    const TurnRules rules(*network_, phases_);
    streets_ = rules.streets();
    for (Directed street = 0; street < std::ssize(access_); ++street) {
        access_[street] = ruling(street).access;
        if (!phases_.street_varies(street)) continue;
        for (const Phase phase : phases_.all()) {
            access_[street] = std::min(access_[street], ruling(street, phase).access);
        }
    }
    index_junctions();

    const TurnMaker maker(*this, rules);
    first_turn_.push_back(0);
    for (Arc arc = 0; arc < arc_count(); ++arc) {
        if (is_open(arc)) maker.add_turns(arc, turns_, variants_);
        first_turn_.push_back(static_cast<int>(turns_.size()));
    }
    find_components();
}

void Graph::index_junctions() {
    const auto street_count = static_cast<Directed>(access_.size());
    first_leaving_.assign(network_->junctions.size() + 1, 0);
    for (Directed street = 0; street < street_count; ++street) {
        ++first_leaving_[network_->tail(street)];
    }
    std::partial_sum(first_leaving_.begin(), first_leaving_.end(), first_leaving_.begin());
    leaving_.resize(street_count);
    for (Directed street = street_count - 1; street >= 0; --street) {
        leaving_[--first_leaving_[network_->tail(street)]] = street;
    }
}

void Graph::find_components() {
    neighbourhoods_ = strong_components(*this, false);
    components_ = strong_components(*this, true);
    std::vector<int> sizes(arc_count());
    int largest = 0;
    for (Arc arc = 0; arc < arc_count(); ++arc) {
        if (is_open(arc)) largest = std::max(largest, ++sizes[components_[arc]]);
    }
    connected_.resize(arc_count());
    for (Arc arc = 0; arc < arc_count(); ++arc) {
        const int size = sizes[components_[arc]];
        connected_[arc] = size >= town_arcs || 2 * size > largest;
    }
}

std::vector<Arc> Graph::arcs_of(Directed street) const {
    std::vector<Arc> arcs{street};
    const auto [first, last] =
        std::equal_range(streets_.begin() + std::ssize(access_), streets_.end(), street);
    for (auto other = first; other != last; ++other) {
        arcs.push_back(static_cast<Arc>(other - streets_.begin()));
    }
    return arcs;
}

std::span<const Directed> Graph::leaving(int junction) const {
    return {leaving_.data() + first_leaving_[junction],
            leaving_.data() + first_leaving_[junction + 1]};
}

const Turn& Graph::turn(Arc from, Arc to) const {
    return *std::ranges::find(turns(from), to, &Turn::to);
}

bool is_drivable(const Graph& graph, const Path& path) {
    const auto is_banned = [&](const Stretch& from, const Stretch& to) {
        return std::ranges::count(graph.turns(from.arc), to.arc, &Turn::to) == 0;
    };
    return path.empty() || (graph.is_open(path.front().arc) &&
                            std::ranges::adjacent_find(path, is_banned) == path.end());
}

}  // namespace rahyab::network

// The turn-aware graph of one vehicle: arcs are directed segments, and turns join them.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "routing/network/graph/phases.hpp"
#include "routing/network/store/network.hpp"

namespace rahyab::network {

/// A directed segment, with as much of the way there as a restriction over ways needs to know.
/// Most directed segments have one arc, of the same number. The numbers are the same for every
/// vehicle, so a position means the same in every graph of a network.
using Arc = std::int32_t;

struct Position {
    Arc arc = 0;
    double offset = 0;  ///< Metres from the arc's tail.

    bool operator==(const Position&) const = default;
};

/// The positions that count as being at one point.
using Endpoint = std::vector<Position>;

/// A drive along one arc, between two offsets.
struct Stretch {
    Arc arc = 0;
    double from = 0;
    double to = 0;

    bool operator==(const Stretch&) const = default;
};

/// Stretches joined by turns. The first and the last may have no length.
using Path = std::vector<Stretch>;

enum class TurnKind : std::uint8_t { onward, dead_end, u_turn };

struct Turn {
    Arc to = 0;
    float seconds = 0;
    TurnKind kind = TurnKind::onward;
    /// It enters a private or destination-only road, or passes such a gate. Every search takes
    /// as few of these as it can before it looks at any other cost.
    bool intrudes = false;
    int variants = -1;  ///< Set if it differs between phases; see Graph::turn_in.

    bool varies() const { return variants >= 0; }
    bool operator==(const Turn&) const = default;
};

/// It holds whatever is open in some phase of its schedule.
class Graph {
public:
    Graph(std::shared_ptr<const Network> network, const Vehicle& vehicle, Schedule schedule = {});

    const Network& network() const { return *network_; }
    const Vehicle& vehicle() const { return vehicle_; }
    const Phases& phases() const { return phases_; }
    bool varies() const { return phases_.all().size() > 1; }

    int arc_count() const { return static_cast<int>(streets_.size()); }
    Directed street(Arc arc) const { return streets_[arc]; }
    double metres(Arc arc) const { return network_->segment(street(arc)).metres; }
    const Ruling& ruling(Arc arc, Phase phase = 0) const {
        return phases_.street(street(arc), phase);
    }
    /// At its most open.
    Access access(Arc arc) const { return access_[street(arc)]; }
    bool is_open(Arc arc) const { return access(arc) != Access::closed; }

    /// Every arc of a directed segment, whether open or not.
    std::vector<Arc> arcs_of(Directed street) const;

    /// The directed segments that start at a junction, whether open or not.
    std::span<const Directed> leaving(int junction) const;

    std::span<const Turn> turns(Arc from) const {
        return {turns_.data() + first_turn_[from], turns_.data() + first_turn_[from + 1]};
    }
    /// The turn must exist.
    const Turn& turn(Arc from, Arc to) const;
    /// The turn as it is in one phase; nothing while it is banned.
    std::optional<Turn> turn_in(const Turn& turn, Phase phase) const {
        return turn.varies() ? variants_[turn.variants][phase] : turn;
    }

    /// Whether the vehicle can arrive here from the network at large, and leave again.
    bool is_connected(Arc arc) const { return connected_[arc]; }

    /// The same for arcs that reach each other.
    int component(Arc arc) const { return components_[arc]; }

    /// The same for arcs that reach each other without intruding anywhere.
    int neighbourhood(Arc arc) const { return neighbourhoods_[arc]; }

private:
    /// By phase.
    using Variants = std::vector<std::optional<Turn>>;
    class TurnMaker;

    void index_junctions();
    void find_components();

    std::shared_ptr<const Network> network_;
    Vehicle vehicle_;
    Phases phases_;
    std::vector<Directed> streets_;  ///< By arc. Those past the plain arcs are in ascending order.
    std::vector<Access> access_;     ///< By directed segment.
    std::vector<int> first_leaving_;
    std::vector<Directed> leaving_;
    std::vector<int> first_turn_;
    std::vector<Turn> turns_;
    std::vector<Variants> variants_;
    std::vector<bool> connected_;
    std::vector<int> components_;
    std::vector<int> neighbourhoods_;
};

/// Whether every arc is open and every turn allowed, each in some phase.
bool is_drivable(const Graph& graph, const Path& path);

}  // namespace rahyab::network

#include "osm/restrictions.hpp"

#include <algorithm>

#include "geodata/base/language.hpp"

namespace rahyab::osm {
namespace {

using network::Directed;
using Run = std::vector<Directed>;

/// Via ways that cross each other many times would have too many runs to list.
constexpr int most_steps = 1000;

class RestrictionMaker {
public:
    RestrictionMaker(const Extract& extract, network::Network& network)
        : extract_(extract), network_(network) {}

    /// Whether the relation's members are present and meet.
    bool add(const RawRestriction& raw) {
        if (raw.via_nodes.size() > 1) return false;
        const std::size_t before = network_.restrictions.size();
        for (const Id from : raw.from_ways) {
            for (const Directed street : streets_of(from)) {
                if (!raw.via_ways.empty()) {
                    Run approach{street};
                    follow_via_ways(raw, approach, raw.via_ways);
                } else if (!raw.via_nodes.empty() && head_node(street) == raw.via_nodes.front()) {
                    add_exits(raw, {street});
                }
            }
        }
        return network_.restrictions.size() > before;
    }

private:
    Id head_node(Directed street) const { return network_.junctions[network_.head(street)].osm_id; }

    /// Both directions of each of the way's segments.
    Run streets_of(Id way) const {
        const auto segments = std::ranges::equal_range(
            network_.segments, way, {},
            [&](const network::Segment& segment) { return network_.ways[segment.way].osm_id; });
        Run streets;
        for (const network::Segment& segment : segments) {
            const auto index = static_cast<int>(&segment - network_.segments.data());
            streets.push_back(network::directed(index, false));
            streets.push_back(network::directed(index, true));
        }
        return streets;
    }

    Run streets_after(Directed street, Id way) const {
        Run streets = streets_of(way);
        std::erase_if(streets,
                      [&](Directed next) { return network_.tail(next) != network_.head(street); });
        return streets;
    }

    /// The via ways may be listed in any order, and be met or left short of their ends.
    void follow_via_ways(const RawRestriction& raw, Run& approach, const std::vector<Id>& left) {
        if (left.empty()) {
            add_exits(raw, approach);
            return;
        }
        const std::size_t length = approach.size();
        for (const Id via : left) {
            std::vector<Id> others = left;
            std::erase(others, via);
            for (const Directed entry : streets_after(approach.back(), via)) {
                for (std::optional<Directed> next = entry; next && ++steps_ < most_steps;
                     next = along_way(*next)) {
                    approach.push_back(*next);
                    follow_via_ways(raw, approach, others);
                }
                approach.resize(length);
            }
        }
    }

    std::optional<Directed> along_way(Directed street) const {
        const Directed next = network::is_backward(street) ? street - 2 : street + 2;
        const bool goes_on = next >= 0 &&
                             network::segment_of(next) < std::ssize(network_.segments) &&
                             network_.segment(next).way == network_.segment(street).way &&
                             network_.tail(next) == network_.head(street);
        return goes_on ? std::optional(next) : std::nullopt;
    }

    /// From a way onto itself, the sign tells turning round from going on.
    Run exits_onto(Id way, Directed last, const TurnSign& sign) const {
        Run exits = streets_after(last, way);
        if (network_.way(last).osm_id == way && exits.size() > 1) {
            std::erase_if(exits, [&](Directed exit) {
                return (exit == network::reversed(last)) == sign.is_straight_on;
            });
        }
        return exits;
    }

    /// An `only` restriction binds even where its one way out is closed to everybody.
    void add_exits(const RawRestriction& raw, const Run& approach) {
        Run exits;
        bool meets = false;
        for (const Id to : raw.to_ways) {
            const RawWay* way = extract_.find_way(to);
            if (way == nullptr || std::ranges::count(way->nodes, head_node(approach.back())) == 0) {
                continue;
            }
            meets = true;
            for (const Directed exit : exits_onto(to, approach.back(), raw.sign)) {
                exits.push_back(exit);
            }
        }
        if (!meets) return;
        for (const bool only : {false, true}) {
            const auto& [profiles, rules] = only ? raw.sign.only : raw.sign.banned;
            if (profiles == 0) continue;
            network_.restrictions.push_back({raw.id, only, profiles, approach, exits, rules});
        }
    }

    const Extract& extract_;
    network::Network& network_;
    int steps_ = 0;
};

}  // namespace

void add_restrictions(const Extract& extract, network::Network& network) {
    for (const RawRestriction& raw : extract.restrictions) {
        if ((raw.sign.banned.profiles | raw.sign.only.profiles) == 0) {
            note_omission(network,
                          for_tr("turn restrictions of an unknown kind, or for other vehicles"));
        } else if (!RestrictionMaker(extract, network).add(raw)) {
            note_omission(network,
                          for_tr("turn restrictions whose members are missing or do not meet"));
        }
    }
}

}  // namespace rahyab::osm

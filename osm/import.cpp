#include "osm/import.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "geodata/base/language.hpp"
#include "osm/extract.hpp"
#include "osm/restrictions.hpp"
#include "routing/base/error.hpp"

namespace rahyab::osm {
namespace {

/// Indexes into Extract::node_ids.
using NodeRun = std::vector<std::size_t>;

/// Cuts ways into segments. Ways join only where they share a node, never where they cross.
class NetworkBuilder {
public:
    explicit NetworkBuilder(const Extract& extract)
        : extract_(extract),
          uses_(extract.node_ids.size()),
          junctions_(extract.node_ids.size(), none) {}

    network::Network run() {
        note_omission(network_, for_tr("ferry routes"), extract_.ferries);
        note_omission(network_, for_tr("ways outside the area"), extract_.ways_outside_area);
        note_omission(network_, for_tr("ways deleted in the editor"), extract_.deleted_ways);
        note_unread(for_tr("limits that cannot be read"), extract_.unread_limits);
        note_unread(
            for_tr("conditions that cannot be read or need a date, taken at their strictest"),
            extract_.unread_conditions);
        note_unread(for_tr("access and one-way values that cannot be read"),
                    extract_.unread_values);
        network_.ways.reserve(extract_.ways.size());
        mark_junctions();
        for (std::size_t index = 0; index < extract_.ways.size(); ++index) {
            if (extract_.ways[index].street) {
                add_way(extract_.ways[index], runs_[index]);
            } else {
                note_omission(network_,
                              for_tr("ways that are closed to all, unbuilt or not for travel"));
            }
        }
        add_restrictions(extract_, network_);
        return std::move(network_);
    }

private:
    static constexpr int none = -1;
    static constexpr std::uint8_t shared = 2;

    void note_unread(std::string_view what, const UnreadTags& tags) {
        note_omission(network_, fmt::format("{}, such as {}", what, tags.example), tags.count);
    }

    /// A missing node breaks the way: a straight line across the gap may not be a road.
    std::vector<NodeRun> present_runs(const RawWay& way) const {
        std::vector<NodeRun> runs(1);
        for (const Id id : way.nodes) {
            const std::size_t node = extract_.find_node(id).value();
            if (!extract_.places[node]) {
                runs.emplace_back();
            } else if (runs.back().empty() || runs.back().back() != node) {
                runs.back().push_back(node);
            }
        }
        return runs;
    }

    void mark_junctions() {
        const auto mark = [&](Id id) {
            if (const auto node = extract_.find_node(id)) uses_[*node] = shared;
        };
        for (const RawWay& way : extract_.ways) {
            runs_.push_back(way.street ? present_runs(way) : std::vector<NodeRun>{});
            for (const NodeRun& nodes : runs_.back()) {
                if (nodes.size() < 2) continue;
                for (const std::size_t node : nodes) uses_[node] = uses_[node] == 0 ? 1 : shared;
                uses_[nodes.front()] = uses_[nodes.back()] = shared;
            }
        }
        for (const auto& [id, barrier] : extract_.barriers) mark(id);
        for (const RawRestriction& restriction : extract_.restrictions) {
            std::ranges::for_each(restriction.via_nodes, mark);
        }
    }

    int junction_at(std::size_t node) {
        if (junctions_[node] != none) return junctions_[node];
        network::Junction junction{extract_.node_ids[node]};
        const auto barrier = extract_.barriers.find(junction.osm_id);
        if (barrier != extract_.barriers.end()) {
            junction.barrier = static_cast<int>(network_.barriers.size());
            network_.barriers.push_back(barrier->second);
        }
        junctions_[node] = static_cast<int>(network_.junctions.size());
        network_.junctions.push_back(junction);
        return junctions_[node];
    }

    void add_segments(const NodeRun& nodes) {
        network::Segment segment{.way = static_cast<int>(network_.ways.size()),
                                 .from = junction_at(nodes.front())};
        std::vector<network::Coordinate> line;
        for (const std::size_t node : nodes) {
            line.push_back(*extract_.places[node]);
            if (line.size() < 2 || uses_[node] != shared) continue;
            segment.to = junction_at(node);
            add_segment(network_, segment, line);
            segment.from = segment.to;
            line.erase(line.begin(), line.end() - 1);
        }
    }

    void add_way(const RawWay& way, const std::vector<NodeRun>& runs) {
        const std::size_t before = network_.segments.size();
        for (const NodeRun& nodes : runs) {
            if (nodes.size() >= 2) add_segments(nodes);
        }
        if (network_.segments.size() == before) {
            note_omission(network_,
                          for_tr("ways with fewer than two neighbouring nodes in the extract"));
            return;
        }
        if (runs.size() > 1)
            note_omission(network_, for_tr("parts of ways where nodes are missing"));
        network_.ways.push_back(*way.street);
        network_.ways.back().osm_id = way.id;
    }

    const Extract& extract_;
    std::vector<std::uint8_t> uses_;          ///< By node: 0, 1 or `shared`.
    std::vector<int> junctions_;              ///< By node.
    std::vector<std::vector<NodeRun>> runs_;  ///< By way.
    network::Network network_;
};

}  // namespace

network::Network import_extract(const std::filesystem::path& file, const ImportOptions& options) {
    const Extract extract = read_extract(file, options);
    network::Network network = NetworkBuilder(extract).run();
    if (!network.segments.empty()) return network;
    if (extract.ways_outside_area > 0) {
        throw InputError(
            tr("{}: none of its streets lies in the area; check the area, and that longitude comes "
               "before latitude",
               name_of(file)));
    }
    throw InputError(tr(
        "{}: the extract holds no streets; it needs ways tagged `highway` and their nodes, and may "
        "have been cut short",
        name_of(file)));
}

}  // namespace rahyab::osm

#include "plugin/app/import/overrides.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "geodata/spatial/zones.hpp"
#include "plugin/app/base/console.hpp"
#include "plugin/app/import/cells.hpp"
#include "routing/base/error.hpp"
#include "routing/network/matching/snap.hpp"
#include "routing/network/store/shape.hpp"

namespace rahyab::importer {
namespace {

using network::Profiles;

constexpr double reach_m = 20;
constexpr double step_m = 3;
constexpr double parallel_degrees = 30;

/// Finds the segments that a row means, among those that some of its profiles may use.
class StreetFinder {
public:
    explicit StreetFinder(const network::Network& network)
        : network_(network), index_({std::shared_ptr<void>(), &network}) {
        for (int segment = 0; segment < std::ssize(network.segments); ++segment) {
            by_way_[network.ways[network.segments[segment].way].osm_id].push_back(segment);
        }
    }

    std::vector<int> of_way(double id) const {
        const auto found = std::abs(id) < 1e18 ? by_way_.find(std::llround(id)) : by_way_.end();
        return found == by_way_.end() ? std::vector<int>{} : found->second;
    }

    std::vector<int> under(const Geometry& geometry, Profiles profiles) const {
        std::vector<int> segments;
        for (const LonLat point : geometry.points) {
            if (const auto near = nearest(point, profiles)) segments.push_back(*near);
        }
        for (const Line& line : geometry.lines) add_along(line, profiles, segments);
        if (geometry.polygons.empty()) return segments;
        const spatial::Zones area({geometry.polygons});
        for (int segment = 0; segment < std::ssize(network_.segments); ++segment) {
            const LonLat middle = point_at(network_, network::directed(segment, false),
                                           network_.segments[segment].metres / 2);
            if (area.at(middle)) segments.push_back(segment);
        }
        return segments;
    }

private:
    bool serves(int segment, Profiles profiles) const {
        const network::Way& way = network_.ways[network_.segments[segment].way];
        for (std::size_t profile = 0; profile < network::profile_names.size(); ++profile) {
            const bool is_open =
                std::min(way.access[0][profile], way.access[1][profile]) != network::Access::closed;
            if (is_open && (profiles & bit(static_cast<network::Profile>(profile))) != 0)
                return true;
        }
        return false;
    }

    std::optional<int> nearest(LonLat point, Profiles profiles,
                               std::optional<double> bearing = {}) const {
        for (const network::Projection& near : index_.within(point, reach_m)) {
            const double angle =
                std::abs(network::turn_angle(bearing.value_or(near.bearing), near.bearing));
            if (std::min(angle, 180 - angle) < parallel_degrees && serves(near.segment, profiles)) {
                return near.segment;
            }
        }
        return std::nullopt;
    }

    /// A segment counts if the line follows half of it, or lies half on it.
    void add_along(const Line& line, Profiles profiles, std::vector<int>& segments) const {
        std::map<int, double> followed;
        double length = 0;
        for (std::size_t end = 1; end < line.size(); ++end) {
            const LonLat from = line[end - 1];
            const LonLat to = line[end];
            const double metres = network::metres_between(from, to);
            const int steps = static_cast<int>(std::ceil(metres / step_m));
            for (int step = 0; step < steps; ++step) {
                const LonLat at = network::interpolate(from, to, (step + 0.5) / steps);
                if (const auto near = nearest(at, profiles, network::bearing(from, to))) {
                    followed[*near] += metres / steps;
                }
            }
            length += metres;
        }
        for (const auto& [segment, metres] : followed) {
            if (2 * metres >= std::min(length, network_.segments[segment].metres)) {
                segments.push_back(segment);
            }
        }
    }

    const network::Network& network_;
    network::SegmentIndex index_;
    std::map<std::int64_t, std::vector<int>> by_way_;
};

void change(network::Segment& segment, Profiles profiles, std::optional<double> kmh,
            std::optional<bool> closed) {
    if (closed)
        segment.closed_to = *closed ? segment.closed_to | profiles : segment.closed_to & ~profiles;
    for (std::size_t profile = 0; kmh && profile < segment.set_kmh.size(); ++profile) {
        if ((profiles & bit(static_cast<network::Profile>(profile))) == 0) continue;
        segment.set_kmh[profile] = static_cast<float>(*kmh);
    }
}

}  // namespace

void add_overrides(network::Network& network, const std::filesystem::path& file) {
    const tables::Table table = tables::read_table(file, {.map = box_around(bounds(network))});
    const tables::Column way_id = table.find("way_id");
    const tables::Column kmh_column = table.find("kmh");
    const tables::Column closed_column = table.find("closed");
    if ((!kmh_column && !closed_column) || (!way_id && !table.has_geometry)) {
        throw InputError(table.source +
                         ": overrides need a field 'kmh' or 'closed', and either shapes or a field "
                         "'way_id'");
    }
    const StreetFinder finder(network);
    tables::RowReader reader(table);
    std::size_t changed = 0;
    for (const tables::Row& row : table.rows) {
        const Profiles profiles = read_profiles(reader, row, table.find("profile"));
        const std::optional<double> kmh = read_kmh(reader, row, kmh_column);
        const std::optional<bool> closed = reader.flag(row, closed_column);
        const std::optional<double> id = reader.number(row, way_id);
        // The shape is the finer of the two: a feature copied from an export means its segment.
        const bool by_id = id && row.geometry.empty();
        const std::vector<int> segments =
            by_id ? finder.of_way(*id) : finder.under(row.geometry, profiles);
        if (reader.text(row, kmh_column).empty() && reader.text(row, closed_column).empty()) {
            reader.fault(row, "it changes nothing; give kmh or closed");
        }
        if (segments.empty()) {
            reader.fault(row, by_id ? fmt::format("the map has no street with way_id {:.0f}", *id)
                                    : fmt::format("no street lies along it within {} m", reach_m));
        }
        for (const int segment : segments) change(network.segments[segment], profiles, kmh, closed);
        changed += segments.size();
    }
    reader.finish();
    show_note(fmt::format("{}: changed {} street segments", table.source, changed));
}

}  // namespace rahyab::importer

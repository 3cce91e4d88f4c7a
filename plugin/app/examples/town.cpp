#include "plugin/app/examples/town.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "geodata/output/formats.hpp"
#include "plugin/app/examples/town_land.hpp"
#include "plugin/app/examples/town_streets.hpp"
#include "plugin/app/import/credit.hpp"

namespace rahyab::examples {
namespace town {
namespace {

constexpr int ring_nodes = 12;
constexpr double ring_metres = 24;

constexpr const char* wgs84_prj =
    R"(GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],)"
    R"(PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]])";

/// A turn restriction by the crossings that it passes: three over a node, four over a way.
struct Restriction {
    const char* kind;
    std::vector<Crossing> path;
};

std::vector<Restriction> restrictions() {
    return {{"no_left_turn", {{4, 3}, {5, 3}, {5, 4}}},
            {"no_left_turn", {{15, 2}, {15, 3}, {14, 3}}},
            {"no_right_turn", {{11, 13}, {11, 14}, {12, 14}}},
            {"only_straight_on", {{12, 7}, {12, 8}, {12, 9}}},
            {"only_right_turn", {{13, 7}, {13, 8}, {14, 8}}},
            {"no_u_turn", {{4, 8}, {5, 8}, {5, 9}, {4, 9}}},
            {"no_u_turn", {{16, 9}, {15, 9}, {15, 8}, {16, 8}}}};
}

std::string tag_lines(const Tags& tags) {
    std::string text;
    for (const auto& [key, value] : tags) {
        text += fmt::format("    <tag k=\"{}\" v=\"{}\"/>\n", key, value);
    }
    return text;
}

/// Lays the streets out as OSM objects. Ids count from 1 in the order of creation.
class OsmBuilder {
public:
    std::string osm_xml() {
        add_roundabout();
        for (int row = 0; row <= last_row; ++row) add_line({0, row}, true);
        for (int column = 0; column <= last_column; ++column) add_line({column, 0}, false);
        add_outskirts();
        add_river();
        return fmt::format(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
            "<!-- A synthetic town made by Rahyab. It is no real place and no OpenStreetMap data. "
            "-->\n<osm version=\"0.6\" generator=\"rahyab synthetic sample town\" "
            "upload=\"never\">\n{}{}{}</osm>\n",
            nodes_, ways_, relations());
    }

private:
    int add_node(Spot spot, const Tags& tags = {}) {
        nodes_ += fmt::format(R"(  <node id="{}" version="1" lat="{:.7f}" lon="{:.7f}")",
                              ++node_count_, degrees(spot).lat, degrees(spot).lon);
        nodes_ += tags.empty() ? "/>\n" : ">\n" + tag_lines(tags) + "  </node>\n";
        return node_count_;
    }

    void add_way(const std::vector<int>& nodes, const Tags& tags) {
        ways_ += fmt::format("  <way id=\"{}\" version=\"1\">\n", ++way_count_);
        for (const int node : nodes) ways_ += fmt::format("    <nd ref=\"{}\"/>\n", node);
        ways_ += tag_lines(tags) + "  </way>\n";
    }

    int crossing_node(Crossing crossing) {
        int& node = crossings_[crossing];
        if (node == 0) node = add_node(spot_at(crossing.column, crossing.row));
        return node;
    }

    /// Where a street that leaves `crossing` towards a quarter (0 east, 1 north ...) begins.
    int mouth(Crossing crossing, int quarter, const Tags& tags) {
        if (crossing == roundabout) return ring_[quarter * ring_nodes / 4];
        const bool under_the_hill = tags.contains("tunnel") && crossing.column > tunnel_west &&
                                    crossing.column < tunnel_east;
        return under_the_hill ? add_node(spot_at(crossing.column, crossing.row))
                              : crossing_node(crossing);
    }

    void add_roundabout() {
        const Spot middle = spot_at(roundabout.column, roundabout.row);
        for (int step = 0; step < ring_nodes; ++step) {
            const double angle = 2 * std::numbers::pi * step / ring_nodes;
            ring_.push_back(add_node({middle.x + ring_metres * std::cos(angle),
                                      middle.y + ring_metres * std::sin(angle)}));
        }
        ring_.push_back(ring_.front());
        add_way(ring_, {{"highway", "secondary"},
                        {"junction", "roundabout"},
                        {"name", importer::sample_town_first_way}});
    }

    /// OSM wants the ways of a restriction to end where it turns.
    bool splits_ways(Crossing crossing) const {
        return crossing == roundabout || std::ranges::any_of(rules_, [&](const Restriction& rule) {
                   return std::find(rule.path.begin() + 1, rule.path.end() - 1, crossing) !=
                          rule.path.end() - 1;
               });
    }

    /// A whole row or column, as one way for as long as its tags stay the same.
    void add_line(Crossing here, bool eastward) {
        std::vector<int> nodes;
        Tags tags;
        const auto end_way = [&] {
            if (!nodes.empty()) add_way(nodes, tags);
            nodes.clear();
        };
        while (eastward ? here.column < last_column : here.row < last_row) {
            const Crossing next{here.column + (eastward ? 1 : 0), here.row + (eastward ? 0 : 1)};
            const Block block = eastward ? block_east_of(here) : block_north_of(here);
            if (block.tags != tags || splits_ways(here)) end_way();
            tags = block.tags;
            if (!tags.empty()) {
                if (nodes.empty()) nodes.push_back(mouth(here, eastward ? 0 : 1, tags));
                nodes.push_back(add_node(
                    spot_at((here.column + next.column) / 2.0, (here.row + next.row) / 2.0)));
                way_between_[std::minmax(here, next)] = way_count_ + 1;
                if (block.dead_end) {
                    end_way();
                } else {
                    nodes.push_back(mouth(next, eastward ? 2 : 3, tags));
                }
            }
            here = next;
        }
        end_way();
    }

    void add_outskirts() {
        add_way({crossing_node({last_column, 0}), add_node({1480, -1130}), add_node({1660, -1330}),
                 add_node({1790, -1560}), add_node({1950, -1662})},
                {{"highway", "unclassified"}, {"name", "جاده ایستگاه پسماند"}});
        add_way({crossing_node({0, 5}), add_node(spot_at(-0.6, 5), {{"barrier", "bollard"}}),
                 add_node(spot_at(-1.5, 5.2))},
                {{"highway", "residential"}, {"name", "کوچه باغ"}});
        // Joined to nothing, like a street that a mapper forgot to connect.
        add_way({add_node(spot_at(-1.5, 12)), add_node(spot_at(-0.7, 12.3))},
                {{"highway", "residential"}, {"name", "کوچه تنها"}});
    }

    void add_river() {
        std::vector<int> nodes;
        for (int row = last_row + 2; row >= -2; --row) {
            nodes.push_back(add_node(spot_at(west_bank + 0.5, row - 0.3)));
        }
        add_way(nodes, {{"waterway", "river"}, {"name", "رود آرام"}});
    }

    std::string way_member(Crossing from, Crossing to, const char* role) const {
        return fmt::format("    <member type=\"way\" ref=\"{}\" role=\"{}\"/>\n",
                           way_between_.at(std::minmax(from, to)), role);
    }

    std::string relations() const {
        std::string text;
        int id = 0;
        for (const auto& [kind, path] : rules_) {
            text += fmt::format("  <relation id=\"{}\" version=\"1\">\n", ++id);
            text += way_member(path[0], path[1], "from");
            text += path.size() == 4
                        ? way_member(path[1], path[2], "via")
                        : fmt::format("    <member type=\"node\" ref=\"{}\" role=\"via\"/>\n",
                                      crossings_.at(path[1]));
            text += way_member(path[path.size() - 2], path.back(), "to");
            text += tag_lines({{"type", "restriction"}, {"restriction", kind}}) + "  </relation>\n";
        }
        return text;
    }

    std::vector<Restriction> rules_ = restrictions();
    std::map<Crossing, int> crossings_;
    std::map<std::pair<Crossing, Crossing>, int> way_between_;
    std::vector<int> ring_;
    std::string nodes_;
    std::string ways_;
    int node_count_ = 0;
    int way_count_ = 0;
};

}  // namespace
}  // namespace town

TextFile zone_file(const std::string& stem, std::vector<NamedZone> zones, const char* title) {
    output::Layer layer{title != nullptr ? title : stem, Shape::polygon, {{"zone"}}};
    for (auto& [name, rings] : zones) {
        for (Line& ring : rings) {
            for (LonLat& at : ring)
                at = {output::rounded(at.lon, 1e6), output::rounded(at.lat, 1e6)};
            ring.push_back(ring.front());
            if (&ring != rings.data()) std::ranges::reverse(ring);  // A hole runs clockwise.
        }
        layer.features.push_back({{.polygons = {rings}}, {name}});
    }
    return {stem + ".geojson", geojson_text(layer)};
}

std::vector<TextFile> sample_town_files() {
    const std::vector<NamedZone> zones{{"heavy", {town::ring_around(6.5, 5.5, 13.5, 12.5)}},
                                       {"medium", {town::ring_around(-0.5, -0.5, 6.5, 17.5)}},
                                       {"light", {town::ring_around(13.5, -0.5, 20.5, 17.5)}}};
    return {{town_streets_file, town::OsmBuilder().osm_xml()},
            {town_elevation_file, town::elevation_grid()},
            {"town-elevation.prj", town::wgs84_prj},
            zone_file("town-zones", zones, "synthetic traffic zones")};
}

}  // namespace rahyab::examples

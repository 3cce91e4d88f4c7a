// What the street network needs from an extract, still joined by OSM ids.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "osm/import.hpp"
#include "osm/tags.hpp"

namespace rahyab::osm {

using Id = std::int64_t;

struct RawWay {
    Id id = 0;
    std::vector<Id> nodes;
    /// Nothing for a road that nobody can use. A restriction may still name it.
    std::optional<network::Way> street;
};

struct RawRestriction {
    Id id = 0;
    TurnSign sign;
    std::vector<Id> from_ways;
    std::vector<Id> via_nodes;
    std::vector<Id> via_ways;
    std::vector<Id> to_ways;
};

/// How many tags of one kind could not be read, and the first of them.
struct UnreadTags {
    std::int64_t count = 0;
    std::string example;
};

/// Looking ids up in sorted lists makes memory follow the map's size, not its highest id.
struct Extract {
    std::vector<RawWay> ways;                                ///< Ascending by id.
    std::vector<Id> node_ids;                                ///< Those of streets, ascending.
    std::vector<std::optional<network::Coordinate>> places;  ///< One for each of `node_ids`.
    std::map<Id, network::Barrier> barriers;
    std::vector<RawRestriction> restrictions;
    UnreadTags unread_limits;
    UnreadTags unread_conditions;
    UnreadTags unread_values;
    std::int64_t deleted_ways = 0;
    std::int64_t ferries = 0;
    std::int64_t ways_outside_area = 0;

    std::optional<std::size_t> find_node(Id id) const;
    const RawWay* find_way(Id id) const;
};

Extract read_extract(const std::filesystem::path& file, const ImportOptions& options);

/// The file's name as UTF-8.
std::string name_of(const std::filesystem::path& file);

}  // namespace rahyab::osm

// What an editor has marked as deleted. JOSM keeps such objects in its files, with
// action="delete", and libosmium does not pass that on.
#pragma once

#include <cstdint>
#include <functional>
#include <set>
#include <string>

namespace rahyab::osm {

struct Deleted {
    std::set<std::int64_t> nodes;
    std::set<std::int64_t> ways;
    std::set<std::int64_t> relations;
};

/// Gives the next piece of an XML file, and an empty one at its end.
using Pieces = std::function<std::string()>;

/// `open` starts the file anew. What is damaged is left for the reading proper to report.
Deleted find_deleted(const std::function<Pieces()>& open);

}  // namespace rahyab::osm

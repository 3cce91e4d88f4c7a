// The sample town: a made-up place with everything that makes real streets hard to route on.
#pragma once

#include <string>
#include <vector>

#include "geodata/base/geometry.hpp"

namespace rahyab::examples {

struct TextFile {
    std::string name;
    std::string text;
};

struct NamedZone {
    std::string name;
    Polygon rings;  ///< Each anticlockwise, and not closed.
};

/// GeoJSON with the field `zone`. Its layer is named as the file, unless it has a `title`.
TextFile zone_file(const std::string& stem, std::vector<NamedZone> zones,
                   const char* title = nullptr);

constexpr const char* town_streets_file = "town.osm";
constexpr const char* town_elevation_file = "town-elevation.asc";

/// The streets as OSM XML, the heights as an ASCII grid with its .prj, and the traffic zones.
std::vector<TextFile> sample_town_files();

}  // namespace rahyab::examples

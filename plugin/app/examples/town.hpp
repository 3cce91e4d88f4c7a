// The sample town: a made-up place with everything that makes real streets hard to route on.
#pragma once

#include <string>
#include <vector>

namespace rahyab::examples {

struct TextFile {
    std::string name;
    std::string text;
};

constexpr const char* town_streets_file = "town.osm";
constexpr const char* town_elevation_file = "town-elevation.asc";
constexpr const char* town_zones_file = "town-zones.geojson";

/// The streets as OSM XML, the heights as an ASCII grid with its .prj, and the traffic zones.
std::vector<TextFile> sample_town_files();

}  // namespace rahyab::examples

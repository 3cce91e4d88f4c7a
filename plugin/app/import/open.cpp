#include "plugin/app/import/open.hpp"

#include <fstream>

#include "geodata/base/language.hpp"
#include "geodata/spatial/zones.hpp"
#include "geodata/tables/rows.hpp"
#include "geodata/tables/text/encoding.hpp"
#include "osm/import.hpp"
#include "plugin/app/base/console.hpp"
#include "plugin/app/import/overlays.hpp"
#include "plugin/app/import/overrides.hpp"
#include "routing/base/error.hpp"
#include "routing/network/store/network_file.hpp"

namespace rahyab::importer {
namespace {

/// The name counts too, so that a network file with a damaged start is called that.
bool is_network_file(const std::filesystem::path& file) {
    std::string start(8, '\0');
    std::ifstream(file, std::ios::binary).read(start.data(), std::ssize(start));
    return network::starts_as_network_file(start) || file.extension() == ".rahyab";
}

network::Network load(const std::filesystem::path& file, const NetworkOptions& options) {
    if (options.box || !options.area.empty()) {
        throw InputError(tr("{}: a network file cannot be cut to an area; import the OSM extract",
                            to_utf8(file)));
    }
    network::Network network = network::decode_network(tables::read_file(file), to_utf8(file));
    if (network.has_few_rules) {
        show_note(
            tr("{}: first imported as version 1. It routes as before; a new import of the map "
               "reads more rules, such as hours, widths and axle loads",
               to_utf8(file)));
    }
    return network;
}

network::Network import_map(const std::filesystem::path& file, const NetworkOptions& options) {
    osm::ImportOptions reading{
        .progress = [](double share) { show_progress(share, tr("Reading the map")); }};
    std::optional<spatial::Zones> area;
    if (!options.area.empty()) area.emplace(std::vector(1, tables::read_polygons(options.area)));
    if (area || options.box) {
        const BoundingBox box = options.box.value_or(BoundingBox{-180, -90, 180, 90});
        reading.area = [&area, box](LonLat at) {
            return box.contains(at) && (!area || area->at(at));
        };
    }
    return osm::import_extract(file, reading);
}

}  // namespace

SharedNetwork open_network(const std::filesystem::path& file, const NetworkOptions& options) {
    if (options.zones.empty() && !options.zone_field.empty()) {
        throw InputError(tr("a zone field is named but no layer of zones; give that layer too"));
    }
    auto network = std::make_shared<network::Network>(
        is_network_file(file) ? load(file, options) : import_map(file, options));
    network->driving_side = options.driving_side.value_or(network->driving_side);
    if (!options.zones.empty()) {
        show_progress(0, tr("Cutting streets at zone borders"));
        add_zones(*network, options.zones, options.zone_field);
    }
    if (!options.dems.empty()) {
        show_progress(0, tr("Reading heights"));
        add_elevation(*network, options.dems);
    }
    if (!options.overrides.empty()) add_overrides(*network, options.overrides);
    if (!options.later_overrides.empty()) add_overrides(*network, options.later_overrides);
    end_progress();
    return network;
}

}  // namespace rahyab::importer

#include "plugin/app/download/download.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geodata/base/words.hpp"
#include "geodata/output/output.hpp"
#include "geodata/spatial/elevation.hpp"
#include "geodata/tables/table.hpp"
#include "plugin/app/base/console.hpp"
#include "plugin/app/download/http.hpp"
#include "routing/base/error.hpp"
#include "routing/network/store/geo.hpp"

namespace rahyab::download {
namespace {

using Path = std::filesystem::path;

constexpr double largest_km2 = 5000;
constexpr double margin_metres = 1000;

std::string overpass_query(const BoundingBox& box) {
    return fmt::format(
        "[out:xml][timeout:180];\n"
        "way[\"highway\"]({:.6f},{:.6f},{:.6f},{:.6f})->.streets;\n"
        "(.streets; node(w.streets); relation(bw.streets)[\"type\"~\"^restriction\"];);\n"
        "out body;\n",
        box.south, box.west, box.north, box.east);
}

/// The start of a server's message, without its tags, on one line.
std::string plain_words(std::string_view markup) {
    std::string words;
    bool in_tag = false;
    for (const char letter : markup.substr(0, 4000)) {
        in_tag = in_tag || letter == '<';
        const bool is_gap = in_tag || static_cast<unsigned char>(letter) <= ' ';
        if (!is_gap || !words.ends_with(' ')) words += is_gap ? ' ' : letter;
        in_tag = in_tag && letter != '>';
    }
    return std::string(cut_text(trim(words), 300));
}

/// A server that runs out of time or memory has already sent the status 200. It then ends the
/// data early with a remark, or just stops.
void check_streets(const Reply& reply, const std::string& server) {
    const std::string_view body = reply.body;
    if (reply.status != 200) {
        throw std::runtime_error(
            tr("{} refused the request (status {}): {}", server, reply.status, plain_words(body)));
    }
    if (body.substr(0, 1000).find("<osm ") == std::string_view::npos) {
        throw std::runtime_error(
            tr("{} sent no OpenStreetMap data, but: {}", server, plain_words(body)));
    }
    if (const std::size_t remark = body.find("<remark>"); remark != std::string_view::npos) {
        throw std::runtime_error(
            tr("{} gave up part-way: {}. Try again later, or ask for a smaller area", server,
               plain_words(body.substr(remark))));
    }
    if (!trim(body).ends_with("</osm>")) {
        throw std::runtime_error(
            tr("{}: the reply was cut short. Try again, or ask for a smaller area", server));
    }
    if (body.find("<way ") == std::string_view::npos) {
        throw InputError(
            tr("OpenStreetMap has no street in that area; the order is west, south, east, north, "
               "with longitudes first"));
    }
}

/// A tile covers one degree, and is named after its south-west corner.
std::string tile_name(int lon, int lat) {
    return fmt::format("Copernicus_DSM_COG_10_{}{:02}_00_{}{:03}_00_DEM", lat < 0 ? 'S' : 'N',
                       std::abs(lat), lon < 0 ? 'W' : 'E', std::abs(lon));
}

/// False where the model has no such tile.
bool download_tile(const std::string& name, const std::string& server, const Path& file) {
    const std::string url =
        fmt::format("{0}{1}{2}/{2}.tif", server, server.ends_with('/') ? "" : "/", name);
    const Reply reply = fetch({.url = url, .what = tr("elevation")});
    if (reply.status == 404) return false;
    const bool is_tiff = reply.body.starts_with("II") || reply.body.starts_with("MM");
    if (reply.status != 200 || !is_tiff) {
        throw std::runtime_error(tr("{} sent no elevation tile (status {}): {}", url, reply.status,
                                    plain_words(reply.body)));
    }
    // A server that states no length can break off without a sign.
    auto output = output::PendingOutput::file(file);
    output::write_file(output.path(), reply.body);
    if (const auto damage = spatial::find_damage(output.path())) {
        throw std::runtime_error(
            tr("{} sent a tile that is cut short or damaged ({}); try again", url, *damage));
    }
    output.commit();
    return true;
}

bool is_whole_tile(const Path& file) {
    if (!exists(file)) return false;
    if (!spatial::find_damage(file)) return true;
    show_warning(tr("{} is cut short or damaged, and is downloaded again", to_utf8(file)));
    return false;
}

}  // namespace

BoundingBox extent_of(const Path& layer) {
    BoundingBox box;
    std::size_t unplaced = 0;
    for (const tables::Row& row : tables::read_table(layer).rows) {
        if (row.lacks_position) {
            ++unplaced;
            continue;
        }
        if (!row.geometry_fault.empty()) {
            throw InputError(tr("{}, row {}: {}", to_utf8(layer), row.number, row.geometry_fault));
        }
        box.include(row.geometry.points);
        for (const Line& line : row.geometry.lines) box.include(line);
        for (const Polygon& polygon : row.geometry.polygons) {
            for (const Line& ring : polygon) box.include(ring);
        }
    }
    if (box.empty()) {
        throw InputError(
            tr("{} has no points, lines or polygons to take an area from", to_utf8(layer)));
    }
    if (unplaced > 0) {
        show_warning(tr("{}: left out {} with no position", to_utf8(layer),
                        counted(unplaced, "{} row", "{} rows")));
    }
    const network::Scale scale = network::scale_at(box.south);
    return {box.west - margin_metres / scale.east, box.south - margin_metres / scale.north,
            box.east + margin_metres / scale.east, box.north + margin_metres / scale.north};
}

void check_box(const BoundingBox& box) {
    const network::Scale scale = network::scale_at(box.middle().lat);
    const double km2 =
        (box.east - box.west) * scale.east * (box.north - box.south) * scale.north / 1e6;
    if (km2 > largest_km2) {
        throw InputError(
            tr("the area is {:.0f} km2, and a shared server is asked for {:.0f} at most; "
               "for more, get "
               "a region's .osm.pbf extract and cut it with 'rahyab import'",
               km2, largest_km2));
    }
}

void download_streets(const BoundingBox& box, const std::string& server, const Path& file) {
    auto output = output::PendingOutput::file(file);
    const Reply reply = fetch({server, overpass_query(box), tr("streets")});
    check_streets(reply, server);
    output::write_file(output.path(), reply.body);
    output.commit();
    show_note(tr("Streets © OpenStreetMap contributors, under the Open Database License."));
}

std::vector<Path> download_elevation(const BoundingBox& box, const std::string& server,
                                     const Path& folder) {
    std::vector<Path> tiles;
    for (auto lat = static_cast<int>(std::floor(box.south)); lat < box.north; ++lat) {
        for (auto lon = static_cast<int>(std::floor(box.west)); lon < box.east; ++lon) {
            const std::string name = tile_name(lon, lat);
            const Path file = folder / (name + ".tif");
            if (is_whole_tile(file) || download_tile(name, server, file)) {
                tiles.push_back(file);
            } else {
                show_warning(tr("there is no tile {}; it is open sea, or not released", name));
            }
        }
    }
    if (tiles.empty())
        throw std::runtime_error(
            tr("{} has no elevation for this area; the streets are saved", server));
    show_note(tr(
        "Elevation: Copernicus DEM GLO-30, © DLR e.V. 2010-2014 and © Airbus Defence and Space "
        "GmbH "
        "2014-2018 provided under COPERNICUS by the European Union and ESA; all rights reserved."));
    return tiles;
}

}  // namespace rahyab::download

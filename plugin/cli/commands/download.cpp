// `rahyab download`: gets an area's streets, and its elevation, from public servers.
#include "plugin/app/download/download.hpp"
#include "geodata/base/language.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "geodata/base/text.hpp"
#include "plugin/app/base/console.hpp"
#include "plugin/app/download/http.hpp"
#include "plugin/app/examples/cases.hpp"
#include "plugin/app/import/points.hpp"
#include "plugin/cli/command.hpp"
#include "routing/base/error.hpp"

namespace rahyab::cli {
namespace {

/// The option, or else the environment's setting, or else the public server.
std::string address(const std::string& option, const char* variable, const char* usual) {
    const char* setting = std::getenv(variable);
    std::string url = !option.empty() ? option : setting != nullptr ? setting : usual;
    download::check_address(url);
    return url;
}

void print_path(const std::filesystem::path& file) {
    end_progress();
    fmt::print("{}\n", to_utf8(file));
}

class Download : public Command {
public:
    std::vector<Option> options() override {
        return {
            {"--bbox", &box_, tr("The area in degrees: WEST,SOUTH,EAST,NORTH")},
            {"--area", &layer_, tr("Or a layer, whose extent is taken with 1 km around it")},
            {"--example", &example_, tr("Or the real area of an example"), false,
             examples::case_study_names()},
            {"-o,--output", &output_, tr("The .osm file to write"), true},
            {"--dem-dir", &dem_folder_, tr("Also get elevation tiles, into this folder")},
            {"--server", &server_, tr("An Overpass server's address (or set RAHYAB_OVERPASS_URL)")},
            {"--dem-server", &dem_server_,
             tr("Where the Copernicus GLO-30 tiles lie (or set RAHYAB_DEM_URL)")}};
    }

    int run() override {
        if (output_.extension() != ".osm")
            throw InputError(tr("the streets come as OSM XML; give -o a name that ends in .osm"));
        if (dem_folder_.empty() && !dem_server_.empty())
            throw InputError(tr("--dem-server needs --dem-dir"));
        const std::string server =
            address(server_, "RAHYAB_OVERPASS_URL", download::public_overpass_server);
        const std::string dem_server = dem_folder_.empty() ? ""
                                                           : address(dem_server_, "RAHYAB_DEM_URL",
                                                                     download::public_dem_server);
        const BoundingBox box = chosen_area();
        download::check_box(box);

        download::download_streets(box, server, output_);
        print_path(output_);
        if (dem_folder_.empty()) return exit_done;
        for (const auto& tile : download::download_elevation(box, dem_server, dem_folder_))
            print_path(tile);
        return exit_done;
    }

private:
    BoundingBox chosen_area() const {
        if (!box_.empty() + !layer_.empty() + !example_.empty() != 1) {
            throw InputError(tr("give exactly one of --bbox, --area and --example"));
        }
        if (!example_.empty()) return examples::case_study(example_).area;
        if (!layer_.empty()) return download::extent_of(layer_);
        return importer::parse_bbox(box_);
    }

    std::string box_;
    std::filesystem::path layer_;
    std::string example_;
    std::filesystem::path output_;
    std::filesystem::path dem_folder_;
    std::string server_;
    std::string dem_server_;
};

const Registered<Download> download_command(
    "download", for_tr("Get an area's streets from OpenStreetMap, and its elevation"));

}  // namespace
}  // namespace rahyab::cli

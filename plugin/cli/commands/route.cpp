// `rahyab route`: one journey, with its directions.
#include "plugin/app/queries/route.hpp"
#include "geodata/base/language.hpp"

#include <fmt/format.h>

#include "geodata/output/formats.hpp"
#include "plugin/app/import/points.hpp"
#include "plugin/cli/travel_flags.hpp"

namespace rahyab::cli {
namespace {

class Route : public Command {
public:
    std::vector<Option> options() override {
        return with_travel_options(
            {{"--from", &from_, tr("The start, as LON,LAT"), true},
             {"--to", &to_, tr("The end, as LON,LAT"), true},
             {"-o,--output", &output_,
              tr("A layer for the line: .gpkg, .geojson, .shp, .kml or .gpx")},
             {"--directions", &directions_,
              tr("A layer or CSV file with a point for each manoeuvre")},
             minimize_option(minimize_)},
            travel_);
    }

    int run() override {
        const LonLat from = importer::parse_point(from_, "--from");
        const LonLat to = importer::parse_point(to_, "--to");
        check_layer_outputs(output_, directions_,
                            {travel_.network, travel_.traffic, travel_.overrides});
        const queries::FoundRoute route =
            queries::find_route(queries::QueryContext(travel_), from, to, measure_named(minimize_));
        if (!output_.empty()) output::save_layer(route.line, output_);
        if (!directions_.empty()) output::save_layer(route.directions, directions_);
        fmt::print("{}", route.text);
        return exit_done;
    }

private:
    queries::TravelOptions travel_;
    std::string from_;
    std::string to_;
    std::string minimize_;
    std::filesystem::path output_;
    std::filesystem::path directions_;
};

const Registered<Route> route_command("route",
                                      for_tr("The way from one point to another, with directions"));

}  // namespace
}  // namespace rahyab::cli

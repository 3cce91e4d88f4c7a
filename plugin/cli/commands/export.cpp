// `rahyab export`: writes a network's streets as a map layer.
#include <fmt/format.h>

#include "geodata/base/language.hpp"
#include "geodata/output/formats.hpp"
#include "plugin/app/import/open.hpp"
#include "plugin/app/queries/overview.hpp"
#include "plugin/cli/travel_flags.hpp"

namespace rahyab::cli {
namespace {

using queries::StreetColours;

class Export : public Command {
public:
    std::vector<Option> options() override {
        return with_vehicle_options(
            {network_argument(network_),
             {"-o,--output", &output_,
              tr("The layer to write: .gpkg, .geojson, .shp, .kml or .csv"), true},
             {"--style",
              &style_,
              tr("What colours it in QGIS (default: slope if known, or class)"),
              false,
              {"class", "slope", "zone"}},
             {"--depart", &depart_,
              tr("The time whose rules to show (default: the strictest of the day)")},
             {"--day", &day_, tr("The weekday whose rules to show (default: the strictest)")},
             {"--all", &all_, tr("Add the streets that are closed to the profile")}},
            vehicle_);
    }

    int run() override {
        check_layer_outputs(output_, {}, {network_});
        const network::Graph graph(importer::open_network(network_),
                                   queries::make_vehicle(vehicle_),
                                   {queries::parse_occasion(depart_, day_)});
        const output::Layer layer = queries::streets_layer(graph, all_, colours(graph.network()));
        output::save_layer(layer, output_);
        fmt::print("{}",
                   tr("Wrote {} street segments to {}\n", layer.features.size(), to_utf8(output_)));
        return exit_done;
    }

private:
    StreetColours colours(const network::Network& network) const {
        if (style_ == "zone") return StreetColours::zone;
        const bool by_slope = style_ == "slope" || (style_.empty() && !network.heights.empty());
        return by_slope ? StreetColours::slope : StreetColours::road_class;
    }

    std::filesystem::path network_;
    std::filesystem::path output_;
    queries::VehicleOptions vehicle_;
    std::string style_;
    std::string depart_;
    std::string day_;
    bool all_ = false;
};

const Registered<Export> export_command("export", for_tr("Write a street network as a map layer"));

}  // namespace
}  // namespace rahyab::cli

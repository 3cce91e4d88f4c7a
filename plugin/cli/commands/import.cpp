// `rahyab import`: makes a network file from an OSM extract.
#include <fmt/format.h>

#include "geodata/base/language.hpp"
#include "geodata/output/output.hpp"
#include "plugin/app/import/open.hpp"
#include "plugin/app/import/points.hpp"
#include "plugin/app/queries/overview.hpp"
#include "plugin/cli/travel_flags.hpp"
#include "routing/network/store/network_file.hpp"

namespace rahyab::cli {
namespace {

class Import : public Command {
public:
    std::vector<Option> options() override {
        return {
            {"EXTRACT", &input_,
             tr("An .osm.pbf, .osm, .osm.gz or .osm.bz2 file, or a network file"), true},
            {"-o,--output", &output_, tr("The network file to write, such as city.rahyab"), true},
            {"--dem", &options_.dems, tr("An elevation raster; repeat it for several tiles")},
            {"--zones", &options_.zones, tr("A polygon layer of traffic zones")},
            {"--zone-field", &options_.zone_field,
             tr("The field that names them (default: zone, name or id)")},
            {"--overrides", &options_.overrides, tr("A layer that closes streets or sets speeds")},
            {"--area", &options_.area,
             tr("A polygon layer; only streets that reach into it are kept")},
            {"--bbox", &box_, tr("The same for WEST,SOUTH,EAST,NORTH in degrees")},
            {"--driving-side",
             &side_,
             tr("The side that traffic keeps to (default: right)"),
             false,
             {"right", "left"}}};
    }

    int run() override {
        if (!box_.empty()) options_.box = importer::parse_bbox(box_);
        if (side_ == "left") options_.driving_side = network::DrivingSide::left;
        if (side_ == "right") options_.driving_side = network::DrivingSide::right;
        protect_inputs(output_, {input_, options_.zones, options_.overrides, options_.area});
        protect_inputs(output_, options_.dems);
        auto output = output::PendingOutput::file(output_);
        const auto network = importer::open_network(input_, options_);
        output::write_file(output.path(), network::encode_network(*network));
        output.commit();
        fmt::print("{}", queries::describe_network(network));
        return exit_done;
    }

private:
    std::filesystem::path input_;
    std::filesystem::path output_;
    importer::NetworkOptions options_;
    std::string box_;
    std::string side_;
};

const Registered<Import> import_command(
    "import", for_tr("Make a street network from an OpenStreetMap extract"));

}  // namespace
}  // namespace rahyab::cli

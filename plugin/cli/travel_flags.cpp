#include "plugin/cli/travel_flags.hpp"

#include "geodata/base/language.hpp"
#include "geodata/output/formats.hpp"
#include "geodata/spatial/sources.hpp"
#include "plugin/app/import/points.hpp"
#include "routing/base/error.hpp"

namespace rahyab::cli {

Option network_argument(std::filesystem::path& file) {
    return {"NETWORK", &file, tr("A network file, or an OSM extract to import on the spot"), true};
}

std::vector<Option> with_vehicle_options(std::vector<Option> own,
                                         queries::VehicleOptions& vehicle) {
    const std::vector<std::string> profiles(network::profile_names.begin(),
                                            network::profile_names.end());
    own.insert(own.end(),
               {{"--profile", &vehicle.profile, tr("Who travels (default: car)"), false, profiles},
                {"--weight-t", &vehicle.weight_t, tr("The vehicle's gross weight in tonnes")},
                {"--axle-load-t", &vehicle.axle_load_t, tr("The tonnes on its heaviest axle")},
                {"--height-m", &vehicle.height_m, tr("Its height")},
                {"--width-m", &vehicle.width_m, tr("Its width")},
                {"--length-m", &vehicle.length_m, tr("Its length")}});
    return own;
}

std::vector<Option> with_travel_options(std::vector<Option> own, queries::TravelOptions& travel) {
    own.insert(own.begin(), network_argument(travel.network));
    own = with_vehicle_options(std::move(own), travel.vehicle);
    own.insert(
        own.end(),
        {{"--traffic", &travel.traffic, tr("A table of speeds and closures by zone and hour")},
         {"--depart", &travel.depart, tr("When to leave, such as 07:30")},
         {"--day", &travel.day, tr("The weekday of leaving, for rules that go by it")},
         {"--overrides", &travel.overrides, tr("A layer of your own speeds, closures and limits")},
         {"--max-snap-m", &travel.max_snap_m,
          tr("How far a point may lie from a usable street (default: 1000)")}});
    return own;
}

tables::ReadOptions TableFlags::checked() const {
    tables::ReadOptions complete = options;
    complete.columns = importer::parse_columns(columns, {"id", "lon", "lat", "position"});
    return complete;
}

std::vector<Option> with_table_options(std::vector<Option> own, TableFlags& flags) {
    tables::ReadOptions& reading = flags.options;
    own.insert(
        own.end(),
        {{"--crs", &reading.crs, tr("Of points whose file states none, such as EPSG:32639")},
         {"--encoding", &reading.encoding, tr("Of the points' file, such as windows-1256")},
         {"--layer", &reading.layer, tr("The points' layer or sheet, where there are several")},
         {"--column", &flags.columns, tr("Your heading for id, lon, lat or position, as lon=East")},
         {"--allow-no-position", &reading.allow_no_position,
          tr("Leave out points without a position")}});
    return own;
}

Option minimize_option(std::string& name) {
    return {"--minimize",
            &name,
            tr("What the way is chosen for (default: time)"),
            false,
            {"distance", "time"}};
}

network::Measure measure_named(const std::string& name) {
    return name == "distance" ? network::Measure::distance : network::Measure::time;
}

void protect_inputs(const std::filesystem::path& output,
                    const std::vector<std::filesystem::path>& inputs) {
    for (const std::filesystem::path& input : inputs) {
        std::error_code missing;
        if (std::filesystem::equivalent(spatial::file_behind(input), output, missing)) {
            throw InputError(
                tr("{}: this is one of the inputs; give the output another name", to_utf8(output)));
        }
    }
}

void check_layer_outputs(const std::filesystem::path& first, const std::filesystem::path& second,
                         const std::vector<std::filesystem::path>& inputs) {
    for (const std::filesystem::path& output : {first, second}) {
        if (output.empty()) continue;
        output::format_of(output);
        protect_inputs(output, inputs);
    }
    if (!first.empty() && first.lexically_normal() == second.lexically_normal()) {
        throw InputError(tr("{}: each of the two layers needs a file of its own", to_utf8(first)));
    }
}

}  // namespace rahyab::cli

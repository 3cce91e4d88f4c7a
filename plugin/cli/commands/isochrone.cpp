// `rahyab isochrone`: the areas and streets within some times or distances.
#include "plugin/app/queries/isochrone.hpp"
#include "geodata/base/language.hpp"

#include <fmt/format.h>

#include <set>

#include "geodata/output/formats.hpp"
#include "plugin/app/import/points.hpp"
#include "plugin/cli/travel_flags.hpp"
#include "routing/base/error.hpp"

namespace rahyab::cli {
namespace {

class Isochrone : public Command {
public:
    std::vector<Option> options() override {
        std::vector<Option> own{
            {"--from", &from_, tr("The centre as LON,LAT, or a table or layer of centres"), true},
            {"--minutes", &minutes_, tr("The travel times, such as 5,10,15")},
            {"--metres", &metres_, tr("Or the distances, such as 500,1000")},
            {"-o,--output", &output_, tr("A layer for the areas: .gpkg, .geojson, .shp or .kml"),
             true},
            {"--streets", &streets_, tr("A layer for the streets that are reached")},
            {"--buffer-m", &buffer_m_,
             tr("How far an area reaches beside a street (default: 50)")}};
        return with_table_options(with_travel_options(std::move(own), travel_), reading_);
    }

    int run() override {
        queries::IsochroneRequest request = parse_request();
        check_layer_outputs(output_, streets_,
                            {travel_.network, travel_.traffic, travel_.overrides, to_path(from_)});
        const queries::QueryContext context(travel_);
        context.warn_if_depart_is_idle();
        if (importer::parse_numbers(from_)) {
            request.centres = {{"1", importer::parse_point(from_, "--from")}};
        } else {
            request.centres = context.read_points(to_path(from_), reading_.checked());
        }
        const queries::Isochrones found = queries::find_isochrones(context, request);
        output::save_layer(found.areas, output_);
        if (!streets_.empty()) output::save_layer(found.streets, streets_);
        fmt::print("{}",
                   tr("Wrote {} areas to {}\n", found.areas.features.size(), to_utf8(output_)));
        return exit_done;
    }

private:
    queries::IsochroneRequest parse_request() const {
        if (minutes_.empty() == metres_.empty())
            throw InputError(tr("give either --minutes or --metres"));
        const std::string& text = minutes_.empty() ? metres_ : minutes_;
        const std::vector<double> numbers =
            importer::parse_numbers(text).value_or(std::vector{0.0});
        const std::set limits(numbers.begin(), numbers.end());
        if (*limits.begin() <= 0) {
            throw InputError(
                tr("the limits are '{}'; write numbers above zero, such as 5,10,15", text));
        }
        queries::IsochroneRequest request{
            .measure = minutes_.empty() ? network::Measure::distance : network::Measure::time,
            .limits = {limits.begin(), limits.end()}};
        request.buffer_m = buffer_m_.value_or(request.buffer_m);
        if (request.buffer_m < 1 || request.buffer_m > 10'000) {
            throw InputError(tr("--buffer-m must be from 1 to 10000"));
        }
        return request;
    }

    queries::TravelOptions travel_;
    TableFlags reading_;
    std::string from_;
    std::string minutes_;
    std::string metres_;
    std::optional<double> buffer_m_;
    std::filesystem::path output_;
    std::filesystem::path streets_;
};

const Registered<Isochrone> isochrone_command(
    "isochrone", for_tr("The area within some minutes or metres of a point"));

}  // namespace
}  // namespace rahyab::cli

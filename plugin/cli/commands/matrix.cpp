// `rahyab matrix`: road distances and times between tables of points.
#include "plugin/app/queries/matrix.hpp"
#include "geodata/base/language.hpp"

#include <fmt/format.h>

#include "plugin/app/base/console.hpp"
#include "plugin/cli/travel_flags.hpp"
#include "routing/base/error.hpp"

namespace rahyab::cli {
namespace {

constexpr int most_threads = 1024;

class Matrix : public Command {
public:
    std::vector<Option> options() override {
        std::vector<Option> own{
            {"--from", &from_, tr("The starts: a table with id, lon and lat, or a point layer"),
             true},
            {"--to", &to_, tr("The ends (default: the starts)")},
            {"-o,--output", &output_, tr("The CSV file to write"), true},
            minimize_option(minimize_),
            {"--paired", &request_.paired,
             tr("Take each row of --from to the same row of --to only")},
            {"--square", &request_.square, tr("Write a grid of the minimized metres or seconds")},
            {"--straight", &request_.straight,
             tr("Add the straight-line distance and the detour ratio")},
            {"--threads", &request_.threads, tr("How many cores to use (default: all)")}};
        return with_table_options(with_travel_options(std::move(own), travel_), reading_);
    }

    int run() override {
        check_options();
        protect_inputs(output_, {travel_.network, travel_.traffic, travel_.overrides, from_, to_});
        const queries::QueryContext context(travel_);
        context.warn_if_depart_is_idle();
        request_.minimise = measure_named(minimize_);
        request_.from = context.read_points(from_, reading_.checked());
        request_.to = to_.empty() ? request_.from : context.read_points(to_, reading_.checked());
        const queries::MatrixReport report = queries::write_matrix(context, request_, output_);
        if (report.unreachable > 0) {
            show_warning(tr("{} of {} pairs have no way and are left empty", report.unreachable,
                            report.pairs));
        }
        show_note(tr("Wrote {} pairs to {}", report.pairs, to_utf8(output_)));
        return exit_done;
    }

private:
    void check_options() const {
        for (const char* other : {".gpkg", ".geojson", ".shp", ".kml", ".xlsx", ".ods"}) {
            if (output_.extension() != other) continue;
            throw InputError(tr("{}: a matrix is written as CSV; name it .csv", to_utf8(output_)));
        }
        if (request_.paired && to_.empty())
            throw InputError(tr("--paired needs a table --to as well"));
        if (request_.paired && reading_.options.allow_no_position) {
            throw InputError(
                tr("--paired matches rows by their order, so it cannot leave any out with "
                   "--allow-no-position"));
        }
        if (request_.square && (request_.paired || request_.straight)) {
            throw InputError(
                tr("--square has one figure for each pair, so it goes with neither "
                   "--paired nor --straight"));
        }
        if (request_.threads < 0 || request_.threads > most_threads) {
            throw InputError(tr("--threads must be from 1 to {}", most_threads));
        }
    }

    queries::TravelOptions travel_;
    TableFlags reading_;
    queries::MatrixRequest request_;
    std::filesystem::path from_;
    std::filesystem::path to_;
    std::filesystem::path output_;
    std::string minimize_;
};

const Registered<Matrix> matrix_command("matrix",
                                        for_tr("Road distances and times between points"));

}  // namespace
}  // namespace rahyab::cli

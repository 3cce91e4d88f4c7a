// `rahyab table`: says which heading of a table is taken for which column, or saves it as a layer.
#include <fmt/format.h>

#include "geodata/base/language.hpp"
#include "geodata/output/formats.hpp"
#include "plugin/app/import/points.hpp"
#include "plugin/app/queries/table_view.hpp"
#include "plugin/cli/travel_flags.hpp"

namespace rahyab::cli {
namespace {

class TableCommand : public Command {
public:
    std::vector<Option> options() override {
        return {{"TABLE", &file_, tr("A table, a workbook or a layer"), true},
                {"--find", &names_,
                 tr("A column to look for, such as kg; repeat it for several. The answer is JSON")},
                {"-o,--output", &output_, tr("A layer to save the rows in, such as bins.gpkg")},
                {"--layer", &reading_.layer, tr("The layer or sheet, in a file that has several")},
                {"--crs", &reading_.crs, tr("The CRS of coordinates that are not degrees")},
                {"--encoding", &reading_.encoding, tr("The encoding, where it is not detected")},
                {"--column", &positions_, tr("Your heading for a coordinate, as lon=East")}};
    }

    int run() override {
        reading_.set_by = tables::SetBy::flags;
        reading_.columns = importer::parse_columns(positions_, {"lon", "lat", "position"});
        if (!output_.empty()) check_layer_outputs(output_, {}, {file_});
        const tables::Table table = tables::read_table(file_, reading_);
        if (!output_.empty()) output::save_layer(queries::table_layer(table), output_);
        if (output_.empty() || !names_.empty()) {
            fmt::print("{}", queries::headings_json(table, names_));
        }
        return exit_done;
    }

private:
    std::filesystem::path file_;
    std::filesystem::path output_;
    Names names_;
    Names positions_;
    tables::ReadOptions reading_;
};

const Registered<TableCommand> table_command(
    "table", for_tr("Say how a table's headings are read, or save it as a layer"));

}  // namespace
}  // namespace rahyab::cli

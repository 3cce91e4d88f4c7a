#include "plugin/app/build/school/school_plan_layers.hpp"

#include <algorithm>

#include "geodata/base/text.hpp"
#include "geodata/base/words.hpp"
#include "geodata/tables/rows.hpp"
#include "plugin/app/scenario/keys/work_table.hpp"

namespace rahyab::build {
namespace {

/// Nothing unless it has all of `fields`, as a file of that name may be the user's homes.
std::optional<tables::Table> layer_beside(const std::filesystem::path& plan,
                                          const std::string& name, const Names& fields,
                                          tables::Positions positions) {
    const bool is_package = extension_of(plan) == "gpkg";
    const auto file =
        is_package ? plan : (plan.parent_path() / name).replace_extension(plan.extension());
    std::error_code error;
    if (!is_package && (plan.stem() != "visits" || !std::filesystem::exists(file, error)))
        return {};
    try {
        tables::Table table =
            tables::read_table(file, {.layer = is_package ? name : "", .positions = positions});
        const auto has = [&](const std::string& field) {
            return std::ranges::count(table.columns, field) > 0;
        };
        if (std::ranges::all_of(fields, has)) return table;
    } catch (const std::invalid_argument&) {
        if (!is_package) throw;  // A package of the user's need not have the layer.
    }
    return {};
}

void read_opened_stops(const tables::Table& table, SchoolLayers& layers) {
    tables::RowReader reader(table);
    for (const tables::Row& row : table.rows) {
        const auto text = [&](std::string_view name) { return reader.text(row, table.find(name)); };
        layers.stops.push_back({{text("id"), text("name"), reader.point(row)},
                                text("school"),
                                text("side") == "kerb"});
    }
    reader.finish(tables::OtherColumns::expected);
}

void read_boardings(const tables::Table& table, SchoolLayers& layers) {
    tables::RowReader reader(table);
    for (const tables::Row& row : table.rows) {
        const auto text = [&](std::string_view name) { return reader.text(row, table.find(name)); };
        layers.students[reader.id(row)] = {text("stop"), text("vehicle"),
                                           text("status") == "walks"};
    }
    reader.finish(tables::OtherColumns::expected);
}

/// Its faults are left to the reader of the plan.
void read_starts(scenario::Source plan, SchoolLayers& layers) {
    plan.options.positions = tables::Positions::none;
    plan.options.set_by = tables::SetBy::flags;
    const tables::Table table = read_usual_layer(plan, "visits");
    tables::RowReader reader(table);
    const tables::Column id = table.find_first({"stop", "id"});
    const tables::Column order = table.find_first({"seq", "order"});
    std::map<std::string, std::pair<double, double>> earliest;
    for (const tables::Row& row : table.rows) {
        const std::string vehicle = reader.text(row, table.find("vehicle"));
        const std::pair place{reader.number(row, table.find("trip")).value_or(0),
                              reader.number(row, order).value_or(0)};
        const auto [entry, is_new] = earliest.emplace(vehicle, place);
        if (!is_new && place >= entry->second) continue;
        entry->second = place;
        layers.starts[vehicle] = reader.text(row, id);
    }
}

}  // namespace

SchoolLayers read_school_layers(const scenario::Source& plan) {
    using tables::Positions;
    SchoolLayers layers;
    read_starts(plan, layers);
    if (const auto table =
            layer_beside(plan.file, "stops", {"id", "vehicle", "students"}, Positions::any))
        read_opened_stops(*table, layers);
    if (const auto table =
            layer_beside(plan.file, "students", {"id", "stop", "vehicle"}, Positions::none))
        read_boardings(*table, layers);
    return layers;
}

}  // namespace rahyab::build

#include "plugin/app/queries/table_view.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "geodata/output/formats.hpp"
#include "geodata/tables/rows.hpp"

namespace rahyab::queries {
namespace {

using output::Unit;
using tables::Row;
using tables::Table;

/// Numbers only where the file stores them as such, so that the id 007 stays what it is.
Unit unit_of_column(const std::vector<Row>& rows, std::size_t column) {
    constexpr double largest_whole = 1e15;
    Unit unit = Unit::text;
    for (const Row& row : rows) {
        const tables::Cell& cell = row.cells[column];
        if (!cell.is_filled()) continue;
        if (!cell.number || cell.text.find(':') != std::string::npos) return Unit::text;
        const bool is_whole =
            *cell.number == std::floor(*cell.number) && std::abs(*cell.number) < largest_whole;
        unit = is_whole && unit != Unit::real ? Unit::whole : Unit::real;
    }
    return unit;
}

/// Unique whatever its case, and none of a GeoPackage's own.
std::string free_field_name(const std::string& heading, std::set<std::string>& taken) {
    std::string name = heading;
    for (int copy = 2; !taken.insert(lower_case(name)).second; ++copy) {
        name = fmt::format("{} {}", heading, copy);
    }
    return name;
}

Shape shape_of_rows(const Table& table) {
    for (const Row& row : table.rows) {
        if (!row.geometry.points.empty()) return Shape::point;
        if (!row.geometry.lines.empty()) return Shape::line;
        if (!row.geometry.polygons.empty()) return Shape::polygon;
    }
    const auto is_faulty = [](const Row& row) { return !row.geometry_fault.empty(); };
    return std::ranges::any_of(table.rows, is_faulty) ? Shape::point : Shape::none;
}

/// Throws for rows that cannot be read, or whose shape is wrong or of another kind.
void check_rows(const Table& table, Shape shape) {
    tables::RowReader reader(table);
    for (const Row& row : table.rows) {
        for (std::size_t column = 0; column < table.columns.size(); ++column) {
            reader.text(row, column);
        }
        if (row.lacks_position) continue;
        if (shape == Shape::point) reader.point(row);
        if (shape == Shape::line) reader.lines(row);
        if (shape == Shape::polygon) reader.polygons(row);
    }
    reader.finish(tables::OtherColumns::expected);
}

}  // namespace

std::string headings_json(const Table& table, const Names& names) {
    // Sure headings come first, as when a scenario is read.
    for (const std::string& name : names) {
        if (table.named(name)) table.find(name);
    }
    for (const std::string& name : names) table.find(name);

    Names headings(table.columns.size());
    std::ranges::transform(table.columns, headings.begin(), output::json_string);
    Names columns;
    for (const tables::ColumnUse& use : table.uses) {
        columns.push_back(output::json_string(use.name) + ": " + headings[use.column]);
    }
    return fmt::format("{{\"rows\": {}, \"headings\": [{}], \"columns\": {{{}}}}}\n",
                       table.rows.size(), fmt::join(headings, ", "), fmt::join(columns, ", "));
}

output::Layer table_layer(const Table& table) {
    output::Layer layer{"table", shape_of_rows(table)};
    const std::vector<std::size_t> columns = table.unused();
    for (const std::size_t column : columns) table.uses.push_back({"carried", column});
    check_rows(table, layer.shape);

    std::set<std::string> taken{"fid", "geom"};
    for (const std::size_t column : columns) {
        layer.fields.push_back(
            {free_field_name(table.title(column), taken), unit_of_column(table.rows, column)});
    }
    for (const Row& row : table.rows) {
        output::Feature& feature = layer.features.emplace_back();
        if (!row.lacks_position) feature.geometry = row.geometry;
        for (std::size_t field = 0; field < columns.size(); ++field) {
            const tables::Cell& cell = row.cells[columns[field]];
            if (layer.fields[field].unit != Unit::text) {
                feature.values.emplace_back(cell.number.value_or(output::no_value));
            } else {
                feature.values.push_back(cell.is_filled() ? cell.text : output::Value());
            }
        }
    }
    return layer;
}

}  // namespace rahyab::queries

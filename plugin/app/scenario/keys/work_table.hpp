// A user's table under Rahyab's column names, whose rows a table of keys can read.
#pragma once

#include <map>
#include <set>

#include "geodata/tables/rows.hpp"
#include "plugin/app/base/warnings.hpp"
#include "plugin/app/scenario/keys/keys.hpp"
#include "plugin/app/scenario/scenario.hpp"

namespace rahyab::scenario {

/// What reading a table needs besides the table.
struct TableContext {
    const Scenario& scenario;
    BoundingBox map;  ///< Around the streets; it shows up swapped coordinates.
    Warnings& warnings;
};

/// The table must have a row.
tables::Table read_source_table(const Source& source, std::optional<BoundingBox> map = {});
/// The same from the `usual` layer, if the source is a GeoPackage that has one and no other is
/// asked for. `source` then names that layer.
tables::Table read_usual_layer(Source& source, const std::string& usual,
                               std::optional<BoundingBox> map = {});

Reason no_position_reason(const Label& label);

/// Each dimension, and its `_low` and `_high`.
Names amount_columns(const Names& dimensions);

/// For the columns that take only some words or numbers: whether a cell's are among them.
using WordChecks = std::map<std::string, tables::CellCheck>;

class WorkTable {
public:
    /// `known` are the columns that will be read; a heading that nearly spells one is warned of.
    WorkTable(const Source& source, const Names& known, const TableContext& context,
              const WordChecks& checks = {});
    WorkTable(const WorkTable&) = delete;
    WorkTable& operator=(const WorkTable&) = delete;

    const tables::Table& table() const { return table_; }
    tables::RowReader& reader() { return reader_; }
    /// `name` is one of `known`.
    tables::Column column(std::string_view name) const { return columns_.at(std::string(name)); }

    /// The row's id and name. The id must not be among the `taken` ids of other tables, and joins
    /// them.
    Label label(const tables::Row& row, std::set<std::string>& taken);
    /// The same with the row's point, unless it is one of the table's `unplaced`.
    Label point_label(const tables::Row& row, std::set<std::string>& taken);

    /// The rows without a position, as work that is unserved for that reason.
    std::vector<Work> unplaced_work(std::set<std::string>& taken);

    /// The row's own amounts, and `defaults` for empty cells.
    GivenAmounts amounts(const tables::Row& row, const GivenAmounts& defaults);

private:
    void warn_of_misspelt_columns(Warnings& warnings) const;
    std::optional<model::Fuzzy> amount(const tables::Row& row, const std::string& dimension,
                                       std::optional<model::Fuzzy> fallback);

    const Scenario& scenario_;
    std::string file_stem_;
    tables::Table table_;
    tables::RowReader reader_;
    std::map<std::string, tables::Column> columns_;
    std::set<std::string> own_ids_;
};

/// The cells of one row.
class Cells : public Values {
public:
    Cells(WorkTable& table, const tables::Row& row) : table_(table), row_(row) {}

    bool has(std::string_view key) const override { return text(key).has_value(); }
    void require(std::string_view key) const override;
    void refuse(std::string_view key, std::string_view message) const override;

    std::optional<std::string> text(std::string_view key) const override;
    std::optional<std::string> words(std::string_view key) const override { return text(key); }
    std::optional<double> number(std::string_view key, Range range) const override;
    std::optional<double> minutes(std::string_view key, Range range) const override;
    std::optional<int> whole(std::string_view key, Range range) const override;
    std::optional<bool> flag(std::string_view key) const override;
    std::optional<double> clock(std::string_view key) const override;

private:
    bool check(std::string_view key, double value, Range range) const;

    WorkTable& table_;
    const tables::Row& row_;
};

}  // namespace rahyab::scenario

// A user's table under Rahyab's column names, with the cells that all kinds of work share.
#pragma once

#include <set>

#include "geodata/tables/rows.hpp"
#include "plugin/app/scenario/keys.hpp"
#include "plugin/app/scenario/rule_words.hpp"
#include "plugin/app/scenario/warnings.hpp"

namespace rahyab::app {

/// What reading a table needs besides the table.
struct TableContext {
    const Scenario& scenario;
    BoundingBox map;  ///< Around the streets; it shows up swapped coordinates.
    Warnings& warnings;
};

/// The table must have a row.
geodata::Table read_source_table(const Source& source, std::optional<BoundingBox> map = {});

class WorkTable {
public:
    /// `known` are the columns that will be read; a heading that nearly spells one is warned of.
    WorkTable(const Source& source, const Names& known, const TableContext& context);
    WorkTable(const WorkTable&) = delete;
    WorkTable& operator=(const WorkTable&) = delete;

    const geodata::Table& table() const { return table_; }
    geodata::RowReader& reader() { return reader_; }
    /// `name` is one of `known`.
    geodata::Column column(const std::string& name) const { return columns_.at(name); }
    std::string text(const geodata::Row& row, const std::string& name) const;

    /// The row's id, which must not be among the `taken` ids of other tables, and joins them.
    std::string unique_id(const geodata::Row& row, std::set<std::string>& taken);

    /// The row's own amounts, and `defaults` for empty cells.
    GivenAmounts amounts(const geodata::Row& row, const GivenAmounts& defaults);
    /// Nothing if both cells are empty.
    std::optional<model::Window> window(const geodata::Row& row, const std::string& suffix,
                                        model::Window defaults);
    ServiceRules service_rules(const geodata::Row& row, const ServiceRules& defaults);

    /// Sets `value` from a cell that is not empty, by a parser that may throw BadWord.
    template <typename Value, typename Parser>
    void read_word(const geodata::Row& row, const std::string& name, Value& value, Parser parse) {
        const std::string word = text(row, name);
        try {
            if (!word.empty()) value = parse(word);
        } catch (const BadWord& error) {
            reader_.fault(row, error.what());
        }
    }

private:
    void warn_of_misspelt_columns(Warnings& warnings) const;
    std::optional<model::Fuzzy> amount(const geodata::Row& row, const std::string& dimension,
                                       std::optional<model::Fuzzy> fallback);

    const Scenario& scenario_;
    std::string file_stem_;
    geodata::Table table_;
    geodata::RowReader reader_;
    std::map<std::string, geodata::Column> columns_;
    std::set<std::string> own_ids_;
};

}  // namespace rahyab::app

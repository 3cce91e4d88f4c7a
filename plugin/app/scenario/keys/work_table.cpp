#include "plugin/app/scenario/keys/work_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/words.hpp"
#include "routing/base/error.hpp"

namespace rahyab::scenario {
namespace {

using tables::Row;

constexpr double largest_amount = 1e12;

}  // namespace

tables::Table read_source_table(const Source& source, std::optional<BoundingBox> map) {
    tables::ReadOptions options = source.options;
    options.map = map;
    tables::Table table = tables::read_table(source.file, options);
    if (table.rows.empty()) throw InputError(tr("{} has no rows", table.source));
    return table;
}

tables::Table read_usual_layer(Source& source, const std::string& usual,
                               std::optional<BoundingBox> map) {
    if (source.options.layer.empty() && extension_of(source.file) == "gpkg") {
        try {
            source.options.layer = usual;
            return read_source_table(source, map);
        } catch (const std::invalid_argument&) {
            source.options.layer.clear();  // The user's own file, with one layer of any name.
        }
    }
    return read_source_table(source, map);
}

Reason no_position_reason(const Label& label) {
    return {"no_position", tr("It has no position in {}", label.row)};
}

Names amount_columns(const Names& dimensions) {
    Names columns;
    for (const std::string& dimension : dimensions) {
        columns.insert(columns.end(), {dimension, dimension + "_low", dimension + "_high"});
    }
    return columns;
}

WorkTable::WorkTable(const Source& source, const Names& known, const TableContext& context,
                     const WordChecks& checks)
    : scenario_(context.scenario),
      file_stem_(to_utf8(source.file.stem())),
      table_(read_source_table(source, context.map)),
      reader_(table_) {
    // Sure headings come first, so that no likely one takes their column.
    for (const std::string& name : known) {
        if (table_.named(name)) table_.find(name);
    }
    for (const std::string& name : known) {
        const auto check = checks.find(name);
        columns_[name] = table_.find(name, check == checks.end() ? nullptr : check->second);
    }
    const std::string& load = scenario_.dimensions.front();
    const auto is_chosen = [&](const auto& pair) { return pair.first == load; };
    if (scenario_.dimensions.size() == 1 && columns_.contains(load) && !columns_[load] &&
        std::ranges::none_of(source.options.columns, is_chosen)) {
        columns_[load] = table_.find("demand");
    }
    warn_of_misspelt_columns(context.warnings);
}

void WorkTable::warn_of_misspelt_columns(Warnings& warnings) const {
    constexpr std::size_t shortest_name = 5;  // Shorter ones are a letter away from too many words.
    for (std::size_t index = 0; index < table_.columns.size(); ++index) {
        const auto is_this = [&](const auto& entry) { return entry.second == index; };
        if (std::ranges::any_of(columns_, is_this)) continue;
        const std::string heading = name_key(table_.columns[index]);
        for (const auto& [name, column] : columns_) {
            if (column || name.size() < shortest_name) continue;
            if (edit_distance(heading, name_key(name)) > 1) continue;
            warnings.add(tr("{}: the column '{}' is not used; was '{}' meant?", table_.source,
                            table_.columns[index], name));
            break;
        }
    }
}

Label WorkTable::label(const Row& row, std::set<std::string>& taken) {
    const bool follows_another_table = taken.size() > own_ids_.size();
    std::string id = reader_.id(row);
    if (!column("id") && follows_another_table) id = file_stem_ + "-" + id;
    // The reader itself reports an id that is repeated within this table.
    if (own_ids_.insert(id).second && !taken.insert(id).second) {
        own_ids_.erase(id);
        reader_.fault(row, tr("the id '{}' is also used in an earlier file", id));
    }
    return {.id = id,
            .name = reader_.text(row, columns_.contains("name") ? column("name") : std::nullopt),
            .row = list_all({table_.source, table_.row_text(row.number)})};
}

Label WorkTable::point_label(const Row& row, std::set<std::string>& taken) {
    Label located = label(row, taken);
    located.has_position = !(row.lacks_position && table_.options.allow_no_position);
    if (located.has_position) located.at = reader_.point(row);
    return located;
}

std::vector<Work> WorkTable::unplaced_work(std::set<std::string>& taken) {
    std::vector<Work> work;
    work.reserve(table_.unplaced.size());
    for (const Row& row : table_.unplaced) {
        const Label unplaced = point_label(row, taken);
        work.push_back({.label = unplaced, .reason = no_position_reason(unplaced)});
    }
    return work;
}

std::optional<model::Fuzzy> WorkTable::amount(const Row& row, const std::string& dimension,
                                              std::optional<model::Fuzzy> fallback) {
    const auto likely = reader_.amount(row, column(dimension));
    const auto low = reader_.amount(row, column(dimension + "_low"));
    const auto high = reader_.amount(row, column(dimension + "_high"));
    if (!likely && Cells(*this, row).has(dimension)) return model::Fuzzy{};  // Already a fault.
    if (!likely && !fallback) {
        if (low || high) reader_.fault(row, tr("{0} is empty beside its range", dimension));
        return low || high ? std::optional(model::Fuzzy{}) : std::nullopt;
    }
    model::Fuzzy amount = likely ? scenario_.uncertainty.spread * *likely : *fallback;
    if (low || high) {
        amount = {low.value_or(amount.likely), amount.likely, high.value_or(amount.likely)};
    }
    if (amount.low > amount.likely || amount.likely > amount.high) {
        reader_.fault(row, tr("{0}_low, {0} and {0}_high are {1}, {2} and {3}, but must "
                              "not fall",
                              dimension, amount.low, amount.likely, amount.high));
    } else if (amount.high > largest_amount) {
        reader_.fault(row, tr("{} is {}, beyond any real amount", dimension, amount.high));
    }
    return amount;
}

GivenAmounts WorkTable::amounts(const Row& row, const GivenAmounts& defaults) {
    GivenAmounts amounts;
    for (std::size_t index = 0; index < scenario_.dimensions.size(); ++index) {
        amounts.push_back(amount(row, scenario_.dimensions[index], defaults[index]));
    }
    return amounts;
}

void Cells::require(std::string_view key) const {
    table_.reader().filled(row_, table_.column(key));
}

void Cells::refuse(std::string_view /*key*/, std::string_view message) const {
    table_.reader().fault(row_, std::string(message));
}

std::optional<std::string> Cells::text(std::string_view key) const {
    std::string text = table_.reader().text(row_, table_.column(key));
    return text.empty() ? std::nullopt : std::optional(std::move(text));
}

std::optional<double> Cells::number(std::string_view key, Range range) const {
    const tables::Column column = table_.column(key);
    const std::optional<double> value = range.least < 0 ? table_.reader().number(row_, column)
                                                        : table_.reader().amount(row_, column);
    return value && check(key, *value, range) ? value : std::nullopt;
}

std::optional<double> Cells::minutes(std::string_view key, Range range) const {
    const std::optional<double> value = table_.reader().minutes(row_, table_.column(key));
    return value && check(key, *value, range) ? value : std::nullopt;
}

std::optional<int> Cells::whole(std::string_view key, Range range) const {
    const std::optional<int> value = table_.reader().count(row_, table_.column(key));
    return value && check(key, *value, range) ? value : std::nullopt;
}

std::optional<bool> Cells::flag(std::string_view key) const {
    return table_.reader().flag(row_, table_.column(key));
}

std::optional<double> Cells::clock(std::string_view key) const {
    return table_.reader().clock(row_, table_.column(key));
}

bool Cells::check(std::string_view key, double value, Range range) const {
    if (range.least <= value && value <= range.most) return true;
    refuse(key, tr("{} is {}; write {} to {}", key, value, range.least, range.most));
    return false;
}

}  // namespace rahyab::scenario

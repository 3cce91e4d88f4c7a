#include "plugin/app/scenario/work_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/words.hpp"
#include "routing/base/error.hpp"

namespace rahyab::app {
namespace {

using geodata::Row;

constexpr double largest_amount = 1e12;

}  // namespace

geodata::Table read_source_table(const Source& source, std::optional<BoundingBox> map) {
    geodata::ReadOptions options = source.options;
    options.map = map;
    geodata::Table table = geodata::read_table(source.file, options);
    if (table.rows.empty()) throw InputError(fmt::format("{} has no rows", table.source));
    return table;
}

WorkTable::WorkTable(const Source& source, const Names& known, const TableContext& context)
    : scenario_(context.scenario),
      file_stem_(to_utf8(source.file.stem())),
      table_(read_source_table(source, context.map)),
      reader_(table_) {
    for (const std::string& name : known) columns_[name] = table_.find(name);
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
            warnings.add(fmt::format("{}: the column '{}' is not used; was '{}' meant?",
                                     table_.source, table_.columns[index], name));
            break;
        }
    }
}

std::string WorkTable::text(const Row& row, const std::string& name) const {
    return reader_.text(row, column(name));
}

std::string WorkTable::unique_id(const Row& row, std::set<std::string>& taken) {
    const bool follows_another_table = taken.size() > own_ids_.size();
    std::string id = reader_.id(row);
    if (!column("id") && follows_another_table) id = file_stem_ + "-" + id;
    // The reader itself reports an id that is repeated within this table.
    if (own_ids_.insert(id).second && !taken.insert(id).second) {
        own_ids_.erase(id);
        reader_.fault(row, fmt::format("the id '{}' is also used in an earlier file", id));
    }
    return id;
}

std::optional<model::Fuzzy> WorkTable::amount(const Row& row, const std::string& dimension,
                                              std::optional<model::Fuzzy> fallback) {
    const auto likely = reader_.amount(row, column(dimension));
    const auto low = reader_.amount(row, column(dimension + "_low"));
    const auto high = reader_.amount(row, column(dimension + "_high"));
    if (!likely && !text(row, dimension).empty()) return model::Fuzzy{};  // Already a fault.
    if (!likely && !fallback) {
        if (low || high)
            reader_.fault(row, fmt::format("{0} is empty beside its range", dimension));
        return low || high ? std::optional(model::Fuzzy{}) : std::nullopt;
    }
    model::Fuzzy amount = likely ? scenario_.uncertainty.spread * *likely : *fallback;
    if (low || high) {
        amount = {low.value_or(amount.likely), amount.likely, high.value_or(amount.likely)};
    }
    if (amount.low > amount.likely || amount.likely > amount.high) {
        reader_.fault(row, fmt::format("{0}_low, {0} and {0}_high are {1}, {2} and {3}, but must "
                                       "not fall",
                                       dimension, amount.low, amount.likely, amount.high));
    } else if (amount.high > largest_amount) {
        reader_.fault(row, fmt::format("{} is {}, beyond any real amount", dimension, amount.high));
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

std::optional<model::Window> WorkTable::window(const Row& row, const std::string& suffix,
                                               model::Window defaults) {
    const auto open = reader_.clock(row, column("open" + suffix));
    const auto close = reader_.clock(row, column("close" + suffix));
    if (!open && !close) return std::nullopt;
    const std::optional<model::Window> own = scenario_.day.window(open, close);
    const model::Window window{own && open ? own->open : open.value_or(defaults.open),
                               own && close ? own->close : close.value_or(defaults.close)};
    if (window.close < window.open) {
        reader_.fault(row, fmt::format("the window closes at {} before it opens at {}",
                                       clock_text(window.close), clock_text(window.open)));
    }
    return window;
}

ServiceRules WorkTable::service_rules(const Row& row, const ServiceRules& defaults) {
    ServiceRules rules = defaults;
    rules.window = window(row, "", defaults.window).value_or(defaults.window);
    rules.priority = reader_.count(row, column("priority")).value_or(defaults.priority);
    read_word(row, "vehicles", rules.vehicle_types,
              [&](std::string_view word) { return parse_vehicle_kinds(word, scenario_); });
    read_word(row, "days", rules.days,
              [&](std::string_view word) { return parse_service_days(word, scenario_); });
    return rules;
}

}  // namespace rahyab::app

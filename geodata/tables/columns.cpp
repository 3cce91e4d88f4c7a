// Finds the column that holds a name, and keeps the record of what was read as what.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "geodata/base/angles.hpp"
#include "geodata/base/error.hpp"
#include "geodata/base/moments.hpp"
#include "geodata/base/words.hpp"
#include "geodata/tables/naming/column_names.hpp"
#include "geodata/tables/naming/headings.hpp"
#include "geodata/tables/readers.hpp"

namespace rahyab::tables {
namespace {

constexpr std::size_t shapefile_name_bytes = 10;
/// A longer one under "service time" is rather the hour of the service.
constexpr double longest_likely_stop_seconds = 3 * 3600;

const std::string* chosen_heading(const Table& table, std::string_view name) {
    for (const auto& [ours, theirs] : table.options.columns) {
        if (ours == name) return &theirs;
    }
    return nullptr;
}

bool is_chosen(const Table& table, std::size_t column) {
    return std::ranges::any_of(table.options.columns, [&](const auto& pair) {
        return !pair.second.empty() && name_key(pair.second) == name_key(table.columns[column]);
    });
}

Column find_by_keys(const Table& table, const Names& keys, std::string_view name) {
    Names present(table.columns.size());
    std::ranges::transform(table.columns, present.begin(), name_key);
    for (const std::string& key : keys) {
        const auto first = std::ranges::find(present, key);
        if (key.empty() || first == present.end()) continue;
        const auto second = std::find(first + 1, present.end(), key);
        if (second == present.end()) return first - present.begin();
        throw DataError(tr("{}: the columns '{}' and '{}' both mean '{}'; rename one", table.source,
                           table.columns[first - present.begin()],
                           table.columns[second - present.begin()], name));
    }
    return {};
}

/// A time with a date and seconds is the stamp of a survey or a log, and no part of a window.
bool is_planned_time(std::string_view text) {
    const std::optional<Moment> moment = parse_moment(text);
    if (moment) return moment->date.empty() || std::fmod(moment->seconds, 60) == 0;
    const double share_of_day = parse_number(text).value_or(0);
    return share_of_day > 0 && share_of_day < 1;
}

bool suits(std::string_view text, Content content) {
    switch (content) {
        case Content::number:
            return parse_number(text).has_value();
        case Content::clock:
            return is_planned_time(text);
        case Content::duration:
            return parse_number(text) ||
                   parse_duration(text).value_or(INFINITY) < longest_likely_stop_seconds;
        case Content::flag:
            return parse_flag(text).has_value();
        case Content::coordinate:
            return parse_angle(text) || parse_number(text);
        default:
            return content != Content::words;
    }
}

bool is_key(const Table& table, std::size_t column) {
    std::set<std::string> seen;
    return std::ranges::all_of(table.rows, [&](const Row& row) {
        const Cell& cell = row.cells[column];
        return cell.is_filled() && !cell.is_uncomputed &&
               seen.insert(ascii_digits(cell.text)).second;
    });
}

/// If most of them do, the others are the user's slips and are reported as such.
bool values_suit(const Table& table, std::size_t column, Content content, const CellCheck& fits) {
    if (content == Content::identifier) return is_key(table, column);
    int balance = 0;
    bool is_empty = true;
    std::set<std::string> dates;
    for (const Row& row : table.rows) {
        const Cell& cell = row.cells[column];
        if (!cell.is_filled() || (content == Content::coordinate && holds_no_digit(cell))) continue;
        is_empty = false;
        const bool is_fit =
            cell.is_uncomputed || (fits ? fits(cell.text) : suits(cell.text, content));
        balance += is_fit ? 1 : -1;
        if (content == Content::clock)
            dates.insert(parse_moment(cell.text).value_or(Moment{}).date);
    }
    dates.erase("");
    return !is_empty && balance >= 0 && dates.size() <= 2;
}

void warn_of_misfit(const Table& table, std::size_t column, std::string_view name) {
    const auto is_filled = [column](const Row& row) { return row.cells[column].is_filled(); };
    if (std::ranges::none_of(table.rows, is_filled)) return;
    const std::string choice = table.choice_of({{std::string(name), table.columns[column]}});
    warn_of_input(
        tr("{}: the column '{}' is not read as {}, since {}{}", table.source, table.columns[column],
           name, name == "id" ? tr("it has empty or repeated cells") : tr("its values do not suit"),
           choice.empty() ? "" : tr("; to see why, write {}", choice)));
}

/// Two that suit equally are both left unused, unless either would do.
std::optional<ColumnUse> guess_column(const Table& table, std::string_view name,
                                      const CellCheck& fits, bool must_name_a_stop) {
    const Content content = content_of(name);
    if (content == Content::words && !fits) return {};
    std::multimap<int, ColumnUse> by_rank;
    Column misfit;
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
        const std::string& heading = table.columns[column];
        const std::optional<HeadingMatch> match = match_heading(heading, name);
        if (!match || table.use_of(column) != nullptr || is_chosen(table, column)) continue;
        if (must_name_a_stop && !match_heading(heading, "stop")) continue;
        if (values_suit(table, column, content, fits)) {
            const auto [factor, unit] = match->conversion;
            by_rank.emplace(match->rank,
                            ColumnUse{std::string(name), column, factor,
                                      unit.empty() ? "" : tr("from {}", std::string(unit))});
        } else if (!misfit) {
            misfit = column;
        }
    }
    if (by_rank.empty()) {
        if (misfit && content != Content::coordinate) warn_of_misfit(table, *misfit, name);
        return {};
    }
    const auto best = by_rank.begin();
    if (by_rank.count(best->first) == 1 || name == "id" || name == "name") return best->second;
    warn_of_input(tr("{}: either of the columns '{}' and '{}' may be {}, so neither is read",
                     table.source, table.columns[best->second.column],
                     table.columns[std::next(best)->second.column], name));
    return {};
}

std::optional<ColumnUse> look_up(const Table& table, std::string_view name, const CellCheck& fits) {
    const Column column = table.named(name);
    if (chosen_heading(table, name) != nullptr) {
        if (!column) return {};
        const auto [factor, unit] = conversion_of(table.columns[*column], name);
        return ColumnUse{std::string(name), *column, factor,
                         unit.empty() ? "" : tr("from {}", std::string(unit))};
    }
    // A bin's own code comes before a column that only counts the rows.
    if (!column || (name == "id" && is_row_counter(table.columns[*column]))) {
        if (auto use = guess_column(table, name, fits, column.has_value())) return use;
    }
    return column ? std::optional(ColumnUse{std::string(name), *column}) : std::nullopt;
}

}  // namespace

Column Table::named(std::string_view name) const {
    Names keys = keys_for(name);
    if (const std::string* theirs = chosen_heading(*this, name)) {
        if (theirs->empty()) return {};
        // Such as "#", of which a key keeps nothing, or one of two that share their key.
        if (std::ranges::count(columns, *theirs) == 1) {
            return std::ranges::find(columns, *theirs) - columns.begin();
        }
        name = *theirs;
        keys = {name_key(name)};
    }
    if (is_layer) keys.push_back(name_key(cut_text(name, shapefile_name_bytes)));
    return find_by_keys(*this, keys, name);
}

Column Table::find(std::string_view name, const CellCheck& fits) const {
    if (const auto known = answers.find(name); known != answers.end()) return known->second;
    const std::optional<ColumnUse> use = look_up(*this, name, fits);
    if (use) uses.push_back(*use);
    return answers[std::string(name)] = use ? Column(use->column) : std::nullopt;
}

Column Table::find_first(std::initializer_list<std::string_view> names) const {
    for (const std::string_view name : names) {
        if (chosen_heading(*this, name) != nullptr) return find(name);
    }
    for (const std::string_view name : names) {
        const Column column = named(name);
        if (column && !is_row_counter(columns[*column])) return find(name);
    }
    for (const std::string_view name : names) {
        if (const Column column = find(name)) return column;
    }
    return {};
}

Column Table::require(std::string_view name) const {
    if (const Column column = find(name)) return column;
    const std::string choice = choice_of({{std::string(name), likeliest_for(name)}});
    throw DataError(tr("{} has no column '{}'; add it or rename one{}. Its columns are: {}", source,
                       name, choice.empty() ? "" : tr(", or name yours with {}", choice),
                       quoted_list(columns)));
}

const ColumnUse* Table::use_of(std::size_t column) const {
    const auto found = std::ranges::find(uses, column, &ColumnUse::column);
    return found == uses.end() ? nullptr : &*found;
}

std::vector<std::size_t> Table::unused() const {
    std::vector<std::size_t> found;
    for (std::size_t column = 0; column < columns.size(); ++column) {
        const auto is_filled = [column](const Row& row) { return row.cells[column].is_filled(); };
        const bool is_there = !columns[column].empty() || std::ranges::any_of(rows, is_filled);
        // Every GeoPackage has a key, which its user did not put there.
        const bool is_own_key = is_layer && name_key(columns[column]) == "fid";
        if (is_there && !is_own_key && use_of(column) == nullptr) found.push_back(column);
    }
    return found;
}

std::string Table::title(std::size_t column) const {
    if (!columns[column].empty()) return columns[column];
    std::string letters;
    for (std::size_t rest = column + 1; rest > 0; rest = (rest - 1) / 26) {
        letters.insert(letters.begin(), static_cast<char>('A' + (rest - 1) % 26));
    }
    return "column " + letters;
}

std::string Table::choice_of(const Headings& headings) const {
    if (options.set_by == SetBy::nothing) return {};
    Names parts;
    for (const auto& [name, heading] : headings) {
        const std::string escaped =
            replaced(replaced(replaced(heading, "\\", "\\\\"), "\"", "\\\""), "\n", "\\n");
        parts.push_back(options.set_by == SetBy::flags
                            ? fmt::format("--column \"{}={}\"", name, escaped)
                            : fmt::format("{} = \"{}\"", name, escaped));
    }
    if (options.set_by == SetBy::flags) return fmt::format("{}", fmt::join(parts, " "));
    return fmt::format("columns = {{ {} }}", fmt::join(parts, ", "));
}

std::string Table::likeliest_for(std::string_view name) const {
    const Content content = content_of(name);
    Names fitting;
    for (const std::size_t column : unused()) {
        const bool is_fit = content == Content::words || content == Content::identifier ||
                            values_suit(*this, column, content, {});
        if (is_fit && !columns[column].empty()) fitting.push_back(columns[column]);
    }
    // A heading that holds a telling word is nearer than one that is spelled alike.
    for (const std::string& heading : fitting) {
        const auto is_telling = [name](const std::string& word) {
            return match_heading(word, name).has_value();
        };
        if (std::ranges::any_of(heading_words(heading), is_telling)) return heading;
    }
    return fitting.empty() ? tr("your heading") : nearest_word(name, fitting);
}

}  // namespace rahyab::tables

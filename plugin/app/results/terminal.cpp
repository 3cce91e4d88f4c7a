// The tables with which a planning command ends.
#include <fmt/format.h>

#include <algorithm>

#include "plugin/app/results/export.hpp"
#include "plugin/app/results/tables.hpp"

namespace rahyab::app {
namespace {

using Row = std::vector<std::string>;

std::size_t letters_in(const std::string& text) {
    return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0U) != 0x80U; });
}

/// A control character in a user's text would break the table or command the terminal.
void blank_out_controls(std::string& text) {
    std::ranges::replace_if(
        text, [](unsigned char byte) { return byte < ' ' || byte == 0x7F; }, ' ');
}

/// Keeps a long table's first rows and its last, which may be the total.
std::vector<Row> abridged(const ShownTable& table) {
    const std::size_t most = table.key == "unserved" ? 6 : 20;
    if (table.rows.size() <= most) return table.rows;
    std::vector<Row> rows(table.rows.begin(), table.rows.begin() + static_cast<int>(most) - 2);
    rows.emplace_back(table.columns.size());
    rows.back().front() = fmt::format("({} more)", table.rows.size() - most + 1);
    rows.push_back(table.rows.back());
    return rows;
}

std::string aligned(const ShownTable& table) {
    std::vector<Row> rows = abridged(table);
    Row titles;
    for (const auto& column : table.columns) titles.push_back(column.title);
    if (!titles.back().empty()) rows.insert(rows.begin(), titles);

    std::vector<std::size_t> widths(titles.size());
    for (Row& row : rows) {
        for (std::size_t column = 0; column < row.size(); ++column) {
            blank_out_controls(row[column]);
            widths[column] = std::max(widths[column], letters_in(row[column]));
        }
    }
    std::string text;
    for (const Row& row : rows) {
        std::string line;
        for (std::size_t column = 0; column < row.size(); ++column) {
            const std::string gap(widths[column] - letters_in(row[column]), ' ');
            line += "  " + (table.columns[column].numeric ? gap + row[column] : row[column] + gap);
        }
        text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
    }
    return text;
}

}  // namespace

std::string closing_table(const Outcome& outcome, const Extras& extras) {
    std::vector<ShownTable> tables = shown_tables(outcome, extras);
    const PlanFigures& figures = outcome.figures;
    tables.front().title =
        fmt::format("{}, {}, {} served, {} unserved", counted(figures.vehicles, "vehicle"),
                    counted(figures.trips, "trip"), shown(figures.served, Unit::whole),
                    shown(figures.unserved, Unit::whole));
    std::string text;
    for (const ShownTable& table : tables) {
        text += (text.empty() ? "" : "\n") + table.title + '\n' + aligned(table);
        if (!table.note.empty()) text += "  " + table.note + '\n';
    }
    return text;
}

}  // namespace rahyab::app

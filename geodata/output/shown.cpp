#include "geodata/output/shown.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geodata/base/words.hpp"

namespace rahyab::output {
namespace {

std::string hours_and_minutes(double seconds) {
    const long long minutes = std::llround(std::abs(seconds) / 60);
    return local_digits(fmt::format("{}{}:{:02}", seconds < 0 && minutes > 0 ? "-" : "",
                                    minutes / 60, minutes % 60));
}

/// A control character in a user's text would break the table or command the terminal.
void blank_out_controls(std::string& text) {
    std::ranges::replace_if(
        text, [](unsigned char byte) { return byte < ' ' || byte == 0x7F; }, ' ');
}

}  // namespace

std::size_t letters_in(const std::string& text) {
    std::size_t letters =
        std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0U) != 0x80U; });
    // The marks that isolate text of another direction take no room.
    constexpr std::string_view mark_start = "\xE2\x81";
    for (std::size_t at = text.find(mark_start); at != std::string::npos;
         at = text.find(mark_start, at + 1))
        --letters;
    return letters;
}

std::string shown(const Value& cell, Unit unit) {
    if (cell.text) return *cell.text;
    const double value = cell.number;
    if (!std::isfinite(value)) return "-";
    switch (unit) {
        case Unit::whole:
            return with_separators(value, 0);
        case Unit::flag:
            return value != 0 ? tr("yes") : "";
        case Unit::metres:
            return with_separators(value / 1000, 1);
        case Unit::seconds:
            return hours_and_minutes(value);
        case Unit::litres:
            return with_separators(value, 1);
        case Unit::money:
            return with_separators(value, std::abs(value) < 1e5 ? 2 : 0);
        case Unit::share:
            return with_separators(100 * value, 1) + local_digits("%");
        case Unit::real:
        case Unit::amount: {
            const std::string plain = fmt::format("{:.{}f}", value, std::abs(value) < 100 ? 3 : 1);
            return with_separators(value,
                                   static_cast<int>(plain.find_last_not_of('0') - plain.find('.')));
        }
        default:
            return clock_text(60.0 * static_cast<double>(std::llround(value / 60) % (24 * 60)));
    }
}

Layer as_shown(const Layer& table) {
    Layer result{.name = table.name, .title = table.title, .note = table.note};
    result.features.resize(table.features.size());
    for (std::size_t column = 0; column < table.fields.size(); ++column) {
        const Field& field = table.fields[column];
        if (!field.title) continue;
        result.fields.push_back(field);
        for (std::size_t row = 0; row < table.features.size(); ++row) {
            result.features[row].values.emplace_back(
                shown(table.features[row].values.at(column), field.unit));
        }
    }
    return result;
}

std::string aligned(const Layer& table, std::string_view indent) {
    std::vector<Names> rows(1);
    for (const Field& field : table.fields) rows.front().push_back(*field.title);
    if (rows.front().back().empty()) rows.clear();
    for (const Feature& feature : table.features) {
        Names& row = rows.emplace_back();
        for (const Value& value : feature.values) row.push_back(value.text.value_or(""));
    }

    std::vector<std::size_t> widths(table.fields.size());
    for (Names& row : rows) {
        for (std::size_t column = 0; column < row.size(); ++column) {
            blank_out_controls(row[column]);
            widths[column] = std::max(widths[column], letters_in(row[column]));
        }
    }
    std::string text;
    for (const Names& row : rows) {
        std::string line;
        for (std::size_t column = 0; column < row.size(); ++column) {
            const std::string gap(widths[column] - letters_in(row[column]), ' ');
            line += column == 0 ? indent : "  ";
            line += table.fields[column].unit == Unit::text ? row[column] + gap : gap + row[column];
        }
        text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
    }
    return text;
}

}  // namespace rahyab::output

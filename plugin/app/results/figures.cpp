#include "plugin/app/results/figures.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cmath>

namespace rahyab::app {
namespace {

std::string time_of_day(long long seconds) {
    return fmt::format("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

/// A plan has no date of its own. A fixed one keeps the same plan's files the same.
std::string date_time_text(long long seconds) {
    using namespace std::chrono;
    constexpr long long day_seconds = 86'400;
    const year_month_day date{sys_days{year{2000} / 1 / 1} + days{seconds / day_seconds}};
    return fmt::format("{}-{:02}-{:02}T{}", static_cast<int>(date.year()),
                       static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                       time_of_day(seconds % day_seconds));
}

std::string hours_and_minutes(double seconds) {
    const long long minutes = std::llround(std::abs(seconds) / 60);
    return fmt::format("{}{}:{:02}", seconds < 0 && minutes > 0 ? "-" : "", minutes / 60,
                       minutes % 60);
}

geodata::FieldType field_type(Unit unit) {
    if (unit == Unit::text || unit == Unit::clock) return geodata::FieldType::text;
    if (unit == Unit::whole || unit == Unit::flag) return geodata::FieldType::integer;
    return unit == Unit::date_time ? geodata::FieldType::datetime : geodata::FieldType::real;
}

}  // namespace

double rounded(double value, double per_unit) {
    return std::round(value * per_unit) / per_unit + 0.0;  // Adding zero turns -0 into 0.
}

geodata::Value stored(const Cell& cell, Unit unit) {
    if (unit == Unit::text) return cell.text;
    if (!std::isfinite(cell.number)) return {};
    switch (unit) {
        case Unit::whole:
        case Unit::flag:
            return std::int64_t{std::llround(cell.number)};
        case Unit::metres:
        case Unit::seconds:
            return rounded(cell.number, 100);
        case Unit::clock:
            return time_of_day(std::llround(cell.number));
        case Unit::date_time:
            return date_time_text(std::llround(cell.number));
        case Unit::amount:
            return rounded(cell.number, 1e6);
        default:
            return rounded(cell.number, 1e4);
    }
}

std::string shown(const Cell& cell, Unit unit) {
    if (unit == Unit::text) return cell.text;
    const double value = cell.number;
    if (!std::isfinite(value)) return "-";
    switch (unit) {
        case Unit::whole:
            return with_separators(value, 0);
        case Unit::flag:
            return value != 0 ? "yes" : "";
        case Unit::metres:
            return with_separators(value / 1000, 1);
        case Unit::seconds:
            return hours_and_minutes(value);
        case Unit::litres:
            return with_separators(value, 1);
        case Unit::money:
            return with_separators(value, std::abs(value) < 1e5 ? 2 : 0);
        case Unit::share:
            return with_separators(100 * value, 1) + "%";
        case Unit::amount: {
            std::string text = with_separators(value, std::abs(value) < 100 ? 3 : 1);
            text.erase(text.find_last_not_of('0') + 1);
            return text.ends_with('.') ? text.substr(0, text.size() - 1) : text;
        }
        default:
            return time_of_day(60 * std::llround(value / 60) % 86'400).substr(0, 5);
    }
}

geodata::Layer empty_layer(const std::string& name, Shape shape,
                           const std::vector<Heading>& headings) {
    geodata::Layer layer{name, shape};
    for (const Heading& heading : headings) {
        layer.fields.push_back({heading.key, field_type(heading.unit)});
    }
    return layer;
}

std::vector<geodata::Value> stored(const std::vector<Cell>& row,
                                   const std::vector<Heading>& headings) {
    std::vector<geodata::Value> values;
    values.reserve(headings.size());
    for (const Heading& heading : headings) {
        values.push_back(stored(row.at(values.size()), heading.unit));
    }
    return values;
}

geodata::Layer as_layer(const FigureTable& table) {
    geodata::Layer layer = empty_layer(table.key, Shape::none, table.headings);
    for (const auto& row : table.rows) layer.features.push_back({{}, stored(row, table.headings)});
    return layer;
}

ShownTable as_shown(const FigureTable& table) {
    ShownTable result{table.key, table.title, table.note};
    result.rows.resize(table.rows.size());
    for (std::size_t column = 0; column < table.headings.size(); ++column) {
        const Heading& heading = table.headings[column];
        if (heading.title.empty()) continue;
        result.columns.push_back({heading.title, heading.unit != Unit::text});
        for (std::size_t row = 0; row < table.rows.size(); ++row) {
            result.rows[row].push_back(shown(table.rows[row].at(column), heading.unit));
        }
    }
    return result;
}

}  // namespace rahyab::app

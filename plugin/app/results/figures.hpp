// Tables of figures with units, which programs get as plain numbers and people as words.
#pragma once

#include <limits>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "geodata/base/words.hpp"
#include "geodata/output/layer.hpp"

namespace rahyab::app {

enum class Unit {
    text,
    whole,
    flag,     ///< 1 or 0; shown as "yes" or nothing.
    amount,   ///< A load or any other plain number.
    metres,   ///< Shown in kilometres.
    seconds,  ///< Shown as hours and minutes.
    litres,   ///< Also kilograms of CO2.
    money,
    share,      ///< 0 to 1; shown in percent.
    clock,      ///< Given in seconds after midnight and written as 06:30:00.
    date_time,  ///< Given likewise and written as a time on 1 January 2000.
};

constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

/// Text or a number. A number that is not finite is written as NULL.
struct Cell {
    template <typename Number>
    requires std::is_arithmetic_v<Number> Cell(Number value) : number(static_cast<double>(value)) {}
    Cell(std::string words) : text(std::move(words)) {}
    Cell(const char* words) : text(words) {}

    double number = no_value;
    std::string text;
};

struct Heading {
    std::string key;
    Unit unit = Unit::text;
    std::string title = {};  ///< Empty for a column that only programs get.
};

struct FigureTable {
    std::string key;
    std::string title;
    std::vector<Heading> headings;
    std::vector<std::vector<Cell>> rows = {};
    std::string note = {};
};

/// A table ready for the terminal or the report.
struct ShownTable {
    struct Column {
        std::string title;
        bool numeric = false;
    };
    std::string key;
    std::string title;
    std::string note;
    std::vector<Column> columns = {};
    std::vector<std::vector<std::string>> rows = {};
};

/// To the nearest 1 / `per_unit`.
double rounded(double value, double per_unit = 1);

geodata::Value stored(const Cell& cell, Unit unit);
std::string shown(const Cell& cell, Unit unit);

/// A layer with these fields and no features yet.
geodata::Layer empty_layer(const std::string& name, Shape shape,
                           const std::vector<Heading>& headings);
std::vector<geodata::Value> stored(const std::vector<Cell>& row,
                                   const std::vector<Heading>& headings);

geodata::Layer as_layer(const FigureTable& table);
ShownTable as_shown(const FigureTable& table);

}  // namespace rahyab::app

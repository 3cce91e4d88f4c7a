// The words and units of which users make their headings, in English and Persian.
#pragma once

#include <span>
#include <string_view>

namespace rahyab::tables {

/// What the cells of a column hold.
enum class Content {
    text,
    words,       ///< From a list that only the column's reader knows.
    identifier,  ///< Text that every row has and no two share.
    number,
    clock,
    duration,
    flag,
    coordinate,
};

enum class Quantity { none, mass, volume, time, length, speed };

// The lists below have commas between their phrases.

struct UnitWords {
    Quantity quantity;
    double size;             ///< In kilograms, litres, seconds, millimetres or km/h.
    std::string_view words;  ///< The first is the one that messages use.
};

struct ColumnWords {
    std::string_view names;  ///< The columns that it is for.
    Content content;
    std::string_view cores;        ///< A heading needs one of these; the surest come first.
    std::string_view extras = {};  ///< It may have any of these, and no other word.
    std::string_view unit = {};    ///< Of the column, unless its own name is a unit.
    bool needs_unit = false;       ///< The heading must state one.
};

std::span<const UnitWords> unit_words();
std::span<const ColumnWords> column_words();

/// For a column that is in no list, such as a load counted in crates.
constexpr std::string_view counting_words =
    "no,number,of,count,qty,quantity,demand,total,order,ordered,تعداد,مقدار";

}  // namespace rahyab::tables

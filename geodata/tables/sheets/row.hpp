// The cells and rows of any table.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "geodata/base/geometry.hpp"

namespace rahyab::tables {

struct Cell {
    /// Trimmed UTF-8; empty for a blank or NULL. A workbook's times are spelled 25:30:00, and its
    /// dates 2026-12-20 07:00:00.
    std::string text;
    std::optional<double> number = {};  ///< Set where the file itself stores a number.
    bool is_uncomputed = false;         ///< A formula whose value the file does not store.
    bool is_merged = false;             ///< It repeats the cell above, with which it is merged.

    bool is_filled() const { return !text.empty(); }
};

struct Row {
    int number = 0;           ///< As a spreadsheet shows it; in a layer, features count from 1.
    std::vector<Cell> cells;  ///< One for each column.
    Geometry geometry = {};   ///< The feature's own, or from the cells that hold a position.
    std::string geometry_fault = {};  ///< Why there is none although the row gives one.
    std::string fault = {};           ///< Why none of its cells can be trusted.
    int place = 0;                    ///< Among the rows of its table, from 1.
    bool lacks_position = false;      ///< It gives none, as against a wrong one.
};

}  // namespace rahyab::tables

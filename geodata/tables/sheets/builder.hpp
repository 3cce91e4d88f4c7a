// What the readers of the three workbook formats share.
#pragma once

#include <map>
#include <set>

#include "geodata/tables/sheets/workbook.hpp"

namespace rahyab::tables {

/// Throws DataError with words that follow the file's name.
[[noreturn]] void refuse_damaged_workbook(std::string_view cause);

/// What a cell's format makes of its number.
enum class Shown { number, date, time_of_day, elapsed_time };

/// The formats of an Excel workbook, by which its numbers become cells.
struct CellFormats {
    std::map<int, std::string> codes;  ///< Such as "[h]:mm", by their numbers.
    std::vector<int> of_styles;
    bool counts_from_1904 = false;

    Cell cell(double value, std::size_t style) const;
};

/// Dates and times are days since 30 December 1899.
Cell number_cell(double value, Shown shown = Shown::number);
Cell text_cell(std::string_view text);
Cell uncomputed_cell();

/// Counted from 0.
struct CellPlace {
    long long row = 0;
    long long column = 0;
};

/// Takes cells in any order.
class WorkbookBuilder {
public:
    explicit WorkbookBuilder(std::size_t file_bytes);

    void start_sheet(std::string name);
    void set(CellPlace place, const Cell& cell);
    /// As `set`, for a formula's stored value.
    void set_result(CellPlace place, const Cell& cell);
    void merge(CellPlace first, CellPlace last);
    void hide(long long row);

    /// For a file that stores the same stand-in for the value of every formula.
    void forget_results();

    Workbook finish();

private:
    struct Draft {
        std::string name;
        std::map<long long, std::vector<Cell>> rows = {};
        std::vector<std::pair<CellPlace, CellPlace>> merges = {};
        std::vector<CellPlace> formulas = {};
        std::set<long long> hidden = {};
    };

    Draft& sheet();
    void spend(std::size_t cells);
    void put(Draft& draft, CellPlace place, const Cell& cell);
    void repeat_merged_cells(Draft& draft);

    std::vector<Draft> drafts_;
    std::size_t cells_left_;
};

}  // namespace rahyab::tables

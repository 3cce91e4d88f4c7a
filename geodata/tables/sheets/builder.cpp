#include "geodata/tables/sheets/builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "geodata/base/error.hpp"
#include "geodata/base/language.hpp"
#include "geodata/base/text.hpp"
#include "geodata/base/time.hpp"

namespace rahyab::tables {
namespace {

constexpr long long most_sheet_rows = 1 << 24;
constexpr long long most_sheet_columns = 1 << 14;
constexpr double days_to_1904 = 1462;
constexpr double days_to_10000 = 2'958'466;

Shown shown_by_number(int format) {
    if (format == 46) return Shown::elapsed_time;
    const auto within = [format](int first, int last) { return format >= first && format <= last; };
    if (within(18, 22) || within(32, 33) || within(45, 47)) return Shown::time_of_day;
    return within(14, 17) || within(27, 36) || within(50, 58) ? Shown::date : Shown::number;
}

Shown shown_by_code(const std::string& format) {
    const std::string code = lower_case(format);
    std::string letters;
    for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
        if (code[at] == '"' || code[at] == '[') {
            const std::size_t end =
                std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
            const bool is_elapsed = end > at + 1 && code.find_first_not_of("hms", at + 1) == end;
            if (code[at] == '[' && is_elapsed) return Shown::elapsed_time;
            at = end;
        } else if (code[at] == '\\' || code[at] == '_' || code[at] == '*') {
            ++at;
        } else {
            letters += code[at];
        }
    }
    const auto has_any = [&](const char* wanted) {
        return letters.find_first_of(wanted) != std::string::npos;
    };
    // Digits come before any unit that follows a number, but after the seconds of a time.
    const bool has_digits = letters.find_first_of("0#?") < letters.find_first_of("hmsyd");
    if (has_digits || letters.starts_with("general") || letters == "standard") return Shown::number;
    if (has_any("hs")) return Shown::time_of_day;
    return has_any("ymd") ? Shown::date : Shown::number;
}

std::string elapsed_text(long long milliseconds) {
    const long long seconds = milliseconds / 1000;
    const std::string text =
        fmt::format("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    return milliseconds % 1000 == 0 ? text : fmt::format("{}.{:03}", text, milliseconds % 1000);
}

}  // namespace

void refuse_damaged_workbook(std::string_view cause) {
    throw DataError(tr("is damaged ({}); save or copy it again", cause));
}

Cell CellFormats::cell(double value, std::size_t style) const {
    const int format = style < of_styles.size() ? of_styles[style] : 0;
    const auto code = codes.find(format);
    const Shown shown = code == codes.end() ? shown_by_number(format) : shown_by_code(code->second);
    const bool has_date = (shown == Shown::date || shown == Shown::time_of_day) && value >= 2;
    return number_cell(has_date && counts_from_1904 ? value + days_to_1904 : value, shown);
}

Cell number_cell(double value, Shown shown) {
    using namespace std::chrono;
    if (!std::isfinite(value)) return {"#NUM!"};
    if (shown == Shown::number || value < 0 || value >= days_to_10000) {
        return {fmt::format("{}", value), value};
    }
    constexpr long long a_day = 86'400'000;
    const long long time = std::llround(value * seconds_per_day * 1000);
    // A typed 25:00 is stored as 1:00 on the calendar's second day.
    if (shown == Shown::elapsed_time || value < 2) return {elapsed_text(time)};
    const year_month_day date{sys_days{year{1899} / 12 / 30} + days{time / a_day}};
    const std::string text =
        fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()),
                    static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
    if (shown == Shown::date && time % a_day == 0) return {text};
    return {text + ' ' + elapsed_text(time % a_day)};
}

Cell text_cell(std::string_view text) {
    return {std::string(trim(text))};
}

Cell uncomputed_cell() {
    return {.text = "=...", .is_uncomputed = true};
}

WorkbookBuilder::WorkbookBuilder(std::size_t file_bytes)
    : cells_left_(std::min<std::size_t>(500'000 + 50 * file_bytes, 50'000'000)) {}

void WorkbookBuilder::start_sheet(std::string name) {
    spend(10);
    drafts_.push_back({std::move(name)});
}

WorkbookBuilder::Draft& WorkbookBuilder::sheet() {
    if (drafts_.empty()) refuse_damaged_workbook(tr("a cell lies outside every sheet"));
    return drafts_.back();
}

void WorkbookBuilder::spend(std::size_t cells) {
    if (cells > cells_left_) {
        throw DataError(tr("holds too many cells; copy the table alone into a new workbook"));
    }
    cells_left_ -= cells;
}

void WorkbookBuilder::put(Draft& draft, CellPlace place, const Cell& cell) {
    if (place.row < 0 || place.row >= most_sheet_rows || place.column < 0 ||
        place.column >= most_sheet_columns) {
        refuse_damaged_workbook(tr("a cell lies outside its sheet"));
    }
    std::vector<Cell>& cells = draft.rows[place.row];
    const std::size_t width = std::max<std::size_t>(cells.size(), place.column + 1);
    spend(1 + width - cells.size() + cell.text.size() / sizeof(Cell));
    cells.resize(width);
    cells[place.column] = cell;
}

void WorkbookBuilder::set(CellPlace place, const Cell& cell) {
    if (cell.is_filled()) put(sheet(), place, cell);
}

void WorkbookBuilder::set_result(CellPlace place, const Cell& cell) {
    spend(1);
    sheet().formulas.push_back(place);
    set(place, cell);
}

void WorkbookBuilder::merge(CellPlace first, CellPlace last) {
    if (last.row > first.row) sheet().merges.emplace_back(first, last);
}

void WorkbookBuilder::hide(long long row) {
    sheet().hidden.insert(row);
}

void WorkbookBuilder::forget_results() {
    for (Draft& draft : drafts_) {
        for (const CellPlace place : draft.formulas) put(draft, place, uncomputed_cell());
    }
}

/// A row with nothing of its own is only the lower part of a tall one, and stays empty.
void WorkbookBuilder::repeat_merged_cells(Draft& draft) {
    for (const auto& [first, last] : draft.merges) {
        auto row = draft.rows.find(first.row);
        if (row == draft.rows.end() || first.column < 0 || first.column >= std::ssize(row->second))
            continue;
        Cell copy = row->second[first.column];
        copy.is_merged = true;
        for (++row; row != draft.rows.end() && row->first <= last.row; ++row) {
            put(draft, {row->first, first.column}, copy);
        }
    }
}

Workbook WorkbookBuilder::finish() {
    Workbook workbook;
    for (Draft& draft : drafts_) {
        repeat_merged_cells(draft);
        Sheet& finished = workbook.emplace_back(Sheet{draft.name});
        for (auto& [index, cells] : draft.rows) {
            const auto is_own = [](const Cell& cell) {
                return cell.is_filled() && !cell.is_merged;
            };
            if (std::ranges::none_of(cells, is_own)) continue;
            const int number = static_cast<int>(index) + 1;
            finished.rows.push_back({number, std::move(cells)});
            if (draft.hidden.contains(index)) finished.hidden_rows.push_back(number);
        }
    }
    return workbook;
}

}  // namespace rahyab::tables

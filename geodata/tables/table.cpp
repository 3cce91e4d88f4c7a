#include "geodata/tables/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "geodata/base/error.hpp"
#include "geodata/base/words.hpp"
#include "geodata/spatial/sources.hpp"
#include "geodata/tables/readers.hpp"
#include "geodata/tables/text/encoding.hpp"

namespace rahyab::tables {
namespace {

namespace fs = std::filesystem;

bool is_delimited(const fs::path& file) {
    const std::string extension = extension_of(file);
    return extension == "csv" || extension == "tsv" || extension == "txt" ||
           (extension.empty() && !spatial::is_gdal_source(file) && !fs::is_directory(file));
}

bool is_spreadsheet(const fs::path& file) {
    const std::string extension = extension_of(file);
    return extension == "xlsx" || extension == "xlsm" || extension == "xls" || extension == "ods";
}

/// Many programs call a text table or a web page .xls, so the content decides.
RawTable read_sheet_or_text(const fs::path& file, const ReadOptions& options) {
    const std::string source = to_utf8(file);
    const std::string bytes =
        spatial::is_gdal_source(file) ? spatial::read_source(file) : read_file(file);
    if (starts_as_workbook(bytes)) {
        return {read_sheet(read_workbook(bytes, source), options.layer, source)};
    }
    const bool is_binary = bytes.substr(0, 4).find('\0') != std::string::npos &&
                           !bytes.starts_with("\xff\xfe") && !bytes.starts_with("\xfe\xff");
    if (is_spreadsheet(file) && (is_binary || extension_of(file) != "xls")) {
        return read_with_gdal(file, options);
    }
    if (!options.layer.empty()) {
        throw DataError(
            tr("{} has no layers or sheets; leave out layer '{}'", source, options.layer));
    }
    const std::string text = text_of(bytes, options.encoding, source);
    if (is_spreadsheet(file) && trim(text).starts_with('<')) {
        throw DataError(
            tr("{} is a web page or XML under the name of a workbook; open it in Excel or "
               "LibreOffice and save it as .xlsx",
               source));
    }
    return {read_delimited(text, source)};
}

void set_aside_unplaced(Table& table) {
    const auto is_unplaced = [](const Row& row) { return row.lacks_position && row.fault.empty(); };
    std::ranges::copy_if(table.rows, std::back_inserter(table.unplaced), is_unplaced);
    std::erase_if(table.rows, is_unplaced);
    if (table.unplaced.empty()) return;
    if (table.rows.empty()) {
        throw DataError(table.is_layer ? tr("{}: no feature has a position", table.source)
                                       : tr("{}: no row has a position", table.source));
    }
    std::vector<int> numbers(table.unplaced.size());
    std::ranges::transform(table.unplaced, numbers.begin(), &Row::number);
    warn_of_input(tr("{}: left out {} with no position: {}", table.source,
                     table.is_layer ? counted(numbers.size(), "{} feature", "{} features")
                                    : counted(numbers.size(), "{} row", "{} rows"),
                     list_rows(numbers, table.is_layer)));
}

}  // namespace

ProvenMarks proven_marks(const Table& table) {
    ProvenMarks marks;
    for (const Row& row : table.rows) {
        for (const Cell& cell : row.cells) {
            if (cell.text.find_first_of(".,") == std::string::npos) continue;
            const DecimalMark mark = proven_mark(cell.text);
            marks.point |= mark == DecimalMark::point;
            marks.comma |= mark == DecimalMark::comma;
        }
    }
    return marks;
}

std::string quoted_list(const std::vector<std::string>& names) {
    constexpr std::size_t longest = 60;
    std::string list;
    for (const std::string& name : names) {
        if (name.empty()) continue;
        list += fmt::format("{}'{}'", list.empty() ? "" : ", ", cut_text(name, longest));
    }
    return list.empty() ? "none" : list;
}

DecimalMark mark_beside_stored_numbers(const Table& table) {
    return proven_marks(table).comma ? DecimalMark::mixed : DecimalMark::unknown;
}

std::string Table::row_text(int number) const {
    return list_rows({number}, is_layer);
}

std::string list_rows(const std::vector<int>& numbers, bool are_features) {
    std::string list;
    for (std::size_t first = 0; first < numbers.size();) {
        std::size_t last = first;
        while (last + 1 < numbers.size() && numbers[last + 1] == numbers[last] + 1) ++last;
        if (last == first + 1) last = first;
        list += fmt::format("{}{}", first > 0 ? ", " : "", numbers[first]);
        if (last > first) list += fmt::format("-{}", numbers[last]);
        first = last + 1;
    }
    list = replaced(local_digits(replaced(list, ", ", "|")), "|", tr(", "));
    if (numbers.size() == 1) return are_features ? tr("feature {}", list) : tr("row {}", list);
    return are_features ? tr("features {}", list) : tr("rows {}", list);
}

Table interpret(RawTable raw, const ReadOptions& options) {
    Table& table = raw.table;
    table.options = options;
    for (const auto& [ours, theirs] : options.columns) {
        if (theirs.empty() || table.named(ours)) continue;
        Names headings = table.columns;
        headings.emplace_back(tr("your heading"));
        const std::string choice = table.choice_of({{ours, nearest_word(theirs, headings)}});
        throw DataError(tr("{} has no column '{}'{}. Its columns are: {}", table.source, theirs,
                           choice.empty() ? "" : tr("; the nearest is {}", choice),
                           quoted_list(table.columns)));
    }
    if (options.positions == Positions::none) {
        table.has_geometry = false;
    } else {
        locate_rows(raw);
    }
    drop_summary_rows(table);
    int place = 0;
    for (Row& row : table.rows) row.place = ++place;
    if (options.allow_no_position) set_aside_unplaced(table);
    return std::move(table);
}

Table read_table(const fs::path& file, const ReadOptions& options) {
    spatial::require_source(file);
    const bool is_own_format = is_delimited(file) || is_spreadsheet(file);
    return interpret(
        is_own_format ? read_sheet_or_text(file, options) : read_with_gdal(file, options), options);
}

}  // namespace rahyab::tables

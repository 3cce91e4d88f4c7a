#include "geodata/output/workbook.hpp"

#include <xlsxwriter.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "geodata/base/error.hpp"
#include "geodata/base/language.hpp"
#include "geodata/base/text.hpp"
#include "geodata/base/time.hpp"
#include "geodata/output/shown.hpp"

namespace rahyab::output {
namespace {

constexpr std::size_t most_cell_bytes = 32'000;
constexpr std::size_t most_title_bytes = 31;

struct CellFormat {
    const char* pattern = "General";
    double per_unit = 1;
};

CellFormat cell_format(Unit unit) {
    switch (unit) {
        case Unit::metres:
            return {"0.00", 1000};
        case Unit::seconds:
            return {"[h]:mm", seconds_per_day};
        case Unit::clock:
            return {"hh:mm", seconds_per_day};
        case Unit::litres:
            return {"0.0"};
        case Unit::money:
            return {"#,##0.00"};
        case Unit::share:
            return {"0.0%"};
        default:
            return {};
    }
}

class WorkbookWriter {
public:
    explicit WorkbookWriter(const std::filesystem::path& file)
        : file_(file), scratch_(to_utf8(file.parent_path())) {
        lxw_workbook_options options{.constant_memory = LXW_TRUE, .tmpdir = scratch_.data()};
        book_ = workbook_new_opt(to_utf8(file).c_str(), &options);
        if (book_ == nullptr) throw std::bad_alloc();
        // A fixed time keeps the same plan's files the same.
        lxw_doc_properties properties{.created = 946'684'800};
        workbook_set_properties(book_, &properties);
        heading_ = workbook_add_format(book_);
        format_set_bold(heading_);
        format_set_bottom(heading_, LXW_BORDER_THIN);
    }
    WorkbookWriter(const WorkbookWriter&) = delete;
    WorkbookWriter& operator=(const WorkbookWriter&) = delete;
    ~WorkbookWriter() { lxw_workbook_free(book_); }

    void add(const Layer& table) {
        const std::string title(cut_text(table.title, most_title_bytes));
        const bool is_valid = workbook_validate_sheet_name(book_, title.c_str()) == LXW_NO_ERROR;
        lxw_worksheet* sheet = workbook_add_worksheet(book_, is_valid ? title.c_str() : nullptr);
        if (sheet == nullptr) throw std::bad_alloc();
        std::vector<Column> columns;
        for (std::size_t field = 0; field < table.fields.size(); ++field) {
            const std::optional<std::string>& heading = table.fields[field].title;
            if (!heading) continue;
            const auto number = static_cast<lxw_col_t>(columns.size());
            columns.push_back({number, field, table.fields[field].unit, letters_in(*heading) + 2});
            worksheet_write_string(sheet, 0, number, heading->c_str(), heading_);
        }
        // Row by row, since each goes to the disk when the next begins.
        lxw_row_t row = 0;
        for (const Feature& feature : table.features) {
            ++row;
            for (Column& column : columns)
                add_cell(sheet, row, column, feature.values[column.field]);
        }
        for (const Column& column : columns) {
            const auto width =
                static_cast<double>(std::clamp<std::size_t>(column.letters + 2, 11, 60));
            worksheet_set_column(sheet, column.number, column.number, width, nullptr);
        }
        if (is_right_to_left()) worksheet_right_to_left(sheet);
        worksheet_freeze_panes(sheet, 1, 0);
        worksheet_autofilter(sheet, 0, 0, row, columns.size() - 1);
        constexpr int a4 = 9;
        worksheet_set_paper(sheet, a4);
        worksheet_set_landscape(sheet);
        worksheet_fit_to_pages(sheet, 1, 0);
        worksheet_repeat_rows(sheet, 0, 0);
    }

    void save() {
        const lxw_error error = workbook_close(std::exchange(book_, nullptr));
        if (error == LXW_NO_ERROR) return;
        throw WriteError(tr("cannot write {}: {}", to_utf8(file_.filename()), lxw_strerror(error)));
    }

private:
    struct Column {
        lxw_col_t number;
        std::size_t field;
        Unit unit;
        std::size_t letters;  ///< Of its longest text so far.
    };

    void add_cell(lxw_worksheet* sheet, lxw_row_t row, Column& column, const Value& value) {
        if (value.text || column.unit == Unit::flag) {
            const std::string text(cut_text(shown(value, column.unit), most_cell_bytes));
            if (!text.empty())
                worksheet_write_string(sheet, row, column.number, text.c_str(), nullptr);
            column.letters = std::max(column.letters, letters_in(text));
        } else if (std::isfinite(value.number)) {
            const double number = rounded(value.number, 1e6) / cell_format(column.unit).per_unit;
            worksheet_write_number(sheet, row, column.number, number, format_for(column.unit));
        }
    }

    lxw_format* format_for(Unit unit) {
        lxw_format*& format = formats_[unit];
        if (format == nullptr) {
            format = workbook_add_format(book_);
            format_set_num_format(format, cell_format(unit).pattern);
        }
        return format;
    }

    std::filesystem::path file_;
    std::string scratch_;
    lxw_workbook* book_ = nullptr;
    lxw_format* heading_ = nullptr;
    std::map<Unit, lxw_format*> formats_;
};

}  // namespace

void write_workbook(std::span<const Layer> tables, const std::filesystem::path& file) {
    WorkbookWriter writer(file);
    for (const Layer& table : tables) writer.add(table);
    writer.save();
}

}  // namespace rahyab::output

// OpenDocument spreadsheets, as LibreOffice saves them.
#include <algorithm>

#include "geodata/base/moments.hpp"
#include "geodata/base/text.hpp"
#include "geodata/base/time.hpp"
#include "geodata/tables/sheets/builder.hpp"
#include "geodata/tables/sheets/xml.hpp"

namespace rahyab::tables {
namespace {

/// From PT25H30M00S or P1DT1H30M.
Cell ods_duration_cell(std::string_view text) {
    constexpr std::string_view units = "DHMS";
    constexpr double unit_seconds[] = {seconds_per_day, seconds_per_hour, seconds_per_minute, 1};
    const std::string plain = replaced(replaced(text, "P", ""), "T", "");
    double seconds = 0;
    for (std::string_view rest = plain; !rest.empty();) {
        const std::size_t end = rest.find_first_of(units);
        const std::optional<double> count = xml_number(rest.substr(0, end));
        if (!count || text.starts_with('-') || end == std::string_view::npos)
            return text_cell(text);
        seconds += *count * unit_seconds[units.find(rest[end])];
        rest.remove_prefix(end + 1);
    }
    return number_cell(seconds / seconds_per_day, Shown::elapsed_time);
}

Cell ods_date_cell(std::string_view text) {
    const std::optional<Moment> moment = parse_moment(text);
    if (!moment || !moment->day) return text_cell(text);
    return number_cell(*moment->day + moment->seconds / seconds_per_day, Shown::time_of_day);
}

/// Nothing where the cell's paragraphs hold its value.
std::optional<Cell> stated_value(const XmlElement& cell) {
    const std::string_view type = cell.text("value-type");
    if (cell.text("calcext:value-type") == "error") return {};
    if (type == "time") return ods_duration_cell(cell.text("time-value"));
    if (type == "date") return ods_date_cell(cell.text("date-value"));
    if (type == "boolean") return Cell{cell.is_set("boolean-value") ? "1" : "0"};
    if (type == "string") {
        const std::string_view text = cell.text("string-value");
        return text.empty() ? std::nullopt : std::optional(text_cell(text));
    }
    const std::optional<double> number = xml_number(cell.text("value"));
    return number ? std::optional(number_cell(*number)) : std::nullopt;
}

class OdsSheets : public XmlVisitor {
public:
    explicit OdsSheets(WorkbookBuilder& builder) : builder_(builder) {}

    void open(const XmlElement& element) override {
        const std::string_view name = element.name;
        const bool is_aside = name == "annotation" || name == "shapes" || name == "dde-links" ||
                              name == "tracked-changes" ||
                              (cell_depth_ == 1 && name != "p" && name != "h");
        if (aside_depth_ > 0 || is_aside) {
            ++aside_depth_;
        } else if (cell_depth_ > 0) {
            ++cell_depth_;
            add_spacing(element);
        } else if (name == "table") {
            builder_.start_sheet(std::string(element.text("name")));
            place_ = {};
        } else if (name == "table-row") {
            rows_ = std::max(1, element.whole("number-rows-repeated", 1));
            const std::string_view visibility = element.text("visibility");
            is_hidden_ = visibility == "collapse" || visibility == "filter";
        } else if (name == "table-cell" || name == "covered-table-cell") {
            open_cell(element);
        }
    }

    void close(std::string_view name) override {
        if (aside_depth_ > 0) {
            --aside_depth_;
        } else if (cell_depth_ > 0) {
            if (--cell_depth_ == 0) close_cell();
        } else if (name == "table-row") {
            place_ = {place_.row + rows_, 0};
        }
    }

    void text(std::string_view letters) override {
        if (aside_depth_ == 0 && cell_depth_ > 1) paragraphs_ += letters;
    }

private:
    void add_spacing(const XmlElement& element) {
        if (element.name == "p" || element.name == "line-break") paragraphs_ += '\n';
        if (element.name == "tab") paragraphs_ += '\t';
        if (element.name == "s") paragraphs_.append(std::clamp(element.whole("c", 1), 1, 100), ' ');
    }

    void open_cell(const XmlElement& cell) {
        cell_depth_ = 1;
        paragraphs_.clear();
        columns_ = std::max(1, cell.whole("number-columns-repeated", 1));
        value_ = stated_value(cell);
        is_bare_date_ = value_ && cell.text("value-type") == "date" && !parse_moment(value_->text);
        is_bare_formula_ = !cell.text("formula").empty() && cell.text("value-type").empty();
        const int spanned = cell.whole("number-rows-spanned", 1);
        builder_.merge(place_, {place_.row + spanned - 1, place_.column});
    }

    void close_cell() {
        // Midnight is stored as its date alone, and only what the cell shows tells them apart.
        if (is_bare_date_ && paragraphs_.find(':') != std::string::npos) {
            value_ = ods_date_cell(value_->text + "T00:00:00");
        }
        // A formula that gives empty text has no type either, but it has a paragraph.
        const bool is_uncomputed = is_bare_formula_ && paragraphs_.empty();
        const Cell cell =
            value_.value_or(is_uncomputed ? uncomputed_cell() : text_cell(paragraphs_));
        for (int row = 0; row < rows_ && cell.is_filled(); ++row) {
            for (int column = 0; column < columns_; ++column) {
                builder_.set({place_.row + row, place_.column + column}, cell);
            }
            if (is_hidden_) builder_.hide(place_.row + row);
        }
        place_.column += columns_;
    }

    WorkbookBuilder& builder_;
    CellPlace place_;
    int rows_ = 1;  ///< How often the row is repeated, and the cell within it.
    int columns_ = 1;
    bool is_hidden_ = false;
    int aside_depth_ = 0;  ///< Within a comment or a drawing.
    int cell_depth_ = 0;
    std::optional<Cell> value_;
    bool is_bare_formula_ = false;
    bool is_bare_date_ = false;
    std::string paragraphs_;
};

}  // namespace

Workbook read_ods(std::string_view content_xml, std::size_t file_bytes) {
    WorkbookBuilder builder(file_bytes);
    OdsSheets(builder).walk(content_xml);
    return builder.finish();
}

}  // namespace rahyab::tables

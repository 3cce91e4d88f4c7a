// Office Open XML workbooks, as Excel has saved them since 2007.
#include <charconv>

#include "geodata/base/language.hpp"
#include "geodata/base/text.hpp"
#include "geodata/tables/sheets/builder.hpp"
#include "geodata/tables/sheets/xml.hpp"

namespace rahyab::tables {
namespace {

/// From "C12".
CellPlace place_named(std::string_view name) {
    CellPlace place;
    std::size_t at = 0;
    for (; at < 3 && at < name.size() && name[at] >= 'A' && name[at] <= 'Z'; ++at) {
        place.column = 26 * place.column + name[at] - 'A' + 1;
    }
    int row = 0;
    std::from_chars(name.data() + at, name.data() + name.size(), row);
    return {row - 1LL, place.column - 1};
}

/// Gathers the runs of a text, without its guide to pronunciation.
class RichText : public XmlVisitor {
public:
    void open(const XmlElement& element) override {
        if (element.name == "rPh") is_phonetic_ = true;
        is_in_text_ = (element.name == "t" || element.name == "v") && !is_phonetic_;
    }
    void close(std::string_view name) override {
        if (name == "rPh") is_phonetic_ = false;
        is_in_text_ = false;
    }
    void text(std::string_view letters) override {
        if (is_in_text_) letters_ += letters;
    }

protected:
    std::string take_text() {
        std::string taken = replaced(letters_, "_x000D_", "");
        letters_.clear();
        return taken;
    }

private:
    std::string letters_;
    bool is_in_text_ = false;
    bool is_phonetic_ = false;
};

/// What the workbook's other parts say of its sheets.
struct Catalogue : RichText {
    struct Link {
        std::string type;
        std::string part;
    };

    std::map<std::string, Link> links;
    std::vector<std::pair<std::string, std::string>> sheets;  ///< Names and the ids of links.
    std::vector<std::string> strings;
    CellFormats formats;
    bool asks_for_calculation = false;
    std::string list;  ///< The list of styles or formats that the walk is in.

    void open(const XmlElement& element) override {
        RichText::open(element);
        const std::string_view name = element.name;
        if (name == "Relationship") {
            const std::string target(element.text("Target"));
            links[std::string(element.text("Id"))] = {
                std::string(element.text("Type")),
                target.starts_with('/') ? target.substr(1) : "xl/" + target};
        }
        if (name == "sheet") sheets.emplace_back(element.text("name"), element.text("id"));
        if (name == "workbookPr") formats.counts_from_1904 |= element.is_set("date1904");
        if (name == "calcPr") asks_for_calculation = element.is_set("fullCalcOnLoad");
        if (name == "cellXfs" || name == "numFmts") list = name;
        if (name == "xf" && list == "cellXfs") {
            formats.of_styles.push_back(element.whole("numFmtId", 0));
        }
        if (name == "numFmt" && list == "numFmts") {
            formats.codes[element.whole("numFmtId", 0)] = element.text("formatCode");
        }
    }

    void close(std::string_view name) override {
        RichText::close(name);
        if (name == list) list.clear();
        if (name == "si") strings.push_back(take_text());
    }
};

class XlsxSheets : public RichText {
public:
    XlsxSheets(const Catalogue& catalogue, WorkbookBuilder& builder)
        : catalogue_(catalogue), builder_(builder) {}

    /// Whether any formula has a value other than 0.
    bool has_results() const { return has_results_; }

    void open(const XmlElement& element) override {
        RichText::open(element);
        if (element.name == "sheetData") place_ = {-1, -1};
        if (element.name == "row") {
            const int number = element.whole("r", 0);
            place_ = {number > 0 ? number - 1 : place_.row + 1, -1};
            if (element.is_set("hidden")) builder_.hide(place_.row);
        } else if (element.name == "c") {
            const std::string_view name = element.text("r");
            place_ = name.empty() ? CellPlace{place_.row, place_.column + 1} : place_named(name);
            type_ = element.text("t");
            style_ = element.whole("s", 0);
            has_formula_ = has_value_ = false;
        } else if (element.name == "mergeCell") {
            const std::vector<std::string_view> corners = split(element.text("ref"), ":");
            builder_.merge(place_named(corners.front()), place_named(corners.back()));
        }
        has_formula_ |= element.name == "f";
        has_value_ |= element.name == "v" || element.name == "is";
    }

    void close(std::string_view name) override {
        RichText::close(name);
        if (name != "c") return;
        const std::string value = take_text();
        if (!has_formula_) {
            builder_.set(place_, cell_of(value));
            return;
        }
        const bool is_text = type_ == "str" || type_ == "inlineStr";
        const bool is_stored = has_value_ && (is_text || !value.empty());
        has_results_ |= is_stored && value != "0";
        builder_.set_result(place_, is_stored ? cell_of(value) : uncomputed_cell());
    }

private:
    Cell cell_of(const std::string& value) const {
        const std::optional<double> number = xml_number(value);
        if (type_ == "s" && !value.empty()) {
            if (!(number >= 0 && number < static_cast<double>(catalogue_.strings.size()))) {
                refuse_damaged_workbook(tr("the text of a cell is missing"));
            }
            return text_cell(catalogue_.strings[static_cast<std::size_t>(*number)]);
        }
        const bool is_number = number && (type_.empty() || type_ == "n");
        return is_number ? catalogue_.formats.cell(*number, style_) : text_cell(value);
    }

    const Catalogue& catalogue_;
    WorkbookBuilder& builder_;
    CellPlace place_;
    std::string type_;
    std::size_t style_ = 0;
    bool has_formula_ = false;
    bool has_value_ = false;
    bool has_results_ = false;
};

}  // namespace

Workbook read_xlsx(const Parts& parts, std::size_t file_bytes) {
    const auto part = [&parts](const std::string& name) {
        std::optional<std::string> xml = parts(name);
        if (!xml) refuse_damaged_workbook(tr("it lacks {}", name));
        return std::move(*xml);
    };
    Catalogue catalogue;
    catalogue.walk(part("xl/workbook.xml"));
    catalogue.walk(part("xl/_rels/workbook.xml.rels"));
    for (const std::string kind : {"styles", "sharedStrings"}) {
        std::string name = "xl/" + kind + ".xml";
        for (const auto& [id, link] : catalogue.links) {
            if (link.type.ends_with('/' + kind)) name = link.part;
        }
        if (const auto xml = parts(name)) catalogue.walk(*xml);
    }

    WorkbookBuilder builder(file_bytes);
    XlsxSheets sheets(catalogue, builder);
    for (const auto& [name, id] : catalogue.sheets) {
        const auto link = catalogue.links.find(id);
        if (link == catalogue.links.end()) refuse_damaged_workbook(tr("a sheet is missing"));
        if (!link->second.type.ends_with("/worksheet")) continue;
        builder.start_sheet(name);
        sheets.walk(part(link->second.part));
    }
    // Libraries that write formulas cannot compute them; some store 0 and leave it to Excel.
    if (catalogue.asks_for_calculation && !sheets.has_results()) builder.forget_results();
    return builder.finish();
}

}  // namespace rahyab::tables

// The binary workbooks of Excel 5 to 2003 (BIFF5 and BIFF8): a stream of numbered records.
#include <algorithm>
#include <bit>
#include <cstdint>

#include "geodata/base/error.hpp"
#include "geodata/base/language.hpp"
#include "geodata/tables/sheets/builder.hpp"
#include "geodata/tables/text/encoding.hpp"

namespace rahyab::tables {
namespace {

enum class Biff : std::uint16_t {
    formula = 0x06,
    end = 0x0a,
    date_mode = 0x22,
    password = 0x2f,
    continuation = 0x3c,
    code_page = 0x42,
    sheet = 0x85,
    short_numbers = 0xbd,
    rich_label = 0xd6,
    style = 0xe0,
    merged_cells = 0xe5,
    shared_strings = 0xfc,
    shared_label = 0xfd,
    number = 0x203,
    label = 0x204,
    flag_or_error = 0x205,
    formula_text = 0x207,
    row = 0x208,
    short_number = 0x27e,
    format = 0x41e,
    begin = 0x809,
};

/// One record, with those that continue it.
class Record {
public:
    /// Takes it off the front of `stream`.
    explicit Record(std::string_view& stream) {
        do {
            if (stream.size() < 4) refuse_damaged_workbook(tr("it is cut short"));
            const std::size_t size = word_at(stream, 2);
            if (stream.size() < 4 + size) refuse_damaged_workbook(tr("it is cut short"));
            if (ends_.empty()) type_ = static_cast<Biff>(word_at(stream, 0));
            bytes_ += stream.substr(4, size);
            ends_.push_back(bytes_.size());
            stream.remove_prefix(4 + size);
        } while (stream.size() >= 4 && static_cast<Biff>(word_at(stream, 0)) == Biff::continuation);
    }

    Biff type() const { return type_; }
    std::size_t left() const { return bytes_.size() - at_; }

    std::string_view take(std::size_t count) {
        if (count > left()) refuse_damaged_workbook(tr("a record is cut short"));
        at_ += count;
        return std::string_view(bytes_).substr(at_ - count, count);
    }

    /// Unsigned and little-endian.
    std::uint64_t whole(std::size_t bytes) {
        std::uint64_t value = 0;
        int shift = 0;
        for (const unsigned char byte : take(bytes)) {
            value |= std::uint64_t{byte} << shift;
            shift += 8;
        }
        return value;
    }
    int word() { return static_cast<int>(whole(2)); }

    /// As UTF-16LE. Where text runs on into the next record, that says its letters' width anew.
    std::string wide_text(std::size_t letters) {
        const std::uint64_t flags = whole(1);
        const std::size_t runs = (flags & 8) != 0 ? whole(2) : 0;
        const std::size_t phonetic_bytes = (flags & 4) != 0 ? whole(4) : 0;
        bool is_wide = (flags & 1) != 0;
        std::string text;
        for (; letters > 0; --letters) {
            if (std::ranges::binary_search(ends_, at_)) is_wide = (whole(1) & 1) != 0;
            text += take(is_wide ? 2 : 1);
            if (!is_wide) text += '\0';
        }
        take(4 * runs + phonetic_bytes);
        return text;
    }

private:
    static unsigned word_at(std::string_view bytes, std::size_t at) {
        return static_cast<unsigned char>(bytes[at]) +
               256U * static_cast<unsigned char>(bytes[at + 1]);
    }

    Biff type_ = Biff::end;
    std::string bytes_;
    std::vector<std::size_t> ends_;
    std::size_t at_ = 0;
};

/// Thirty bits of a whole number or of a double, perhaps in hundredths.
double short_number(std::uint64_t bits) {
    const double value = (bits & 2) != 0 ? static_cast<std::int32_t>(bits) >> 2
                                         : std::bit_cast<double>((bits & ~std::uint64_t{3}) << 32);
    return (bits & 1) != 0 ? value / 100 : value;
}

Cell flag_or_error_cell(std::uint64_t value, bool is_error) {
    if (!is_error) return {value != 0 ? "1" : "0"};
    constexpr std::uint64_t not_available = 0x2a;
    return {value == not_available ? "#N/A" : "#ERROR!"};
}

class XlsReader {
public:
    explicit XlsReader(std::string_view stream) : stream_(stream), builder_(stream.size()) {}

    Workbook read() {
        walk(0, &XlsReader::read_global);
        for (const auto& [start, name] : sheets_) {
            builder_.start_sheet(name);
            walk(start, &XlsReader::read_in_sheet);
        }
        // Libraries that write formulas cannot compute them, and store empty text for each.
        if (!has_results_) builder_.forget_results();
        return builder_.finish();
    }

private:
    /// Through the part that begins at `start`, past any chart within it.
    void walk(std::size_t start, void (XlsReader::*visit)(Record&)) {
        std::string_view rest = stream_.substr(std::min(start, stream_.size()));
        Record first(rest);
        if (first.type() != Biff::begin) refuse_damaged_workbook(tr("a sheet is missing"));
        if (start == 0) is_unicode_ = first.word() >= 0x600;
        for (int depth = 1; depth > 0;) {
            Record record(rest);
            if (record.type() == Biff::begin) ++depth;
            if (record.type() == Biff::end) --depth;
            if (depth == 1) (this->*visit)(record);
        }
    }

    std::string text(Record& record, std::size_t length_bytes) const {
        const std::size_t letters = record.whole(length_bytes);
        const std::string bytes =
            is_unicode_ ? record.wide_text(letters) : std::string(record.take(letters));
        try {
            return decode(bytes, is_unicode_ ? "UTF-16LE" : code_page_, {});
        } catch (const DataError&) {
            refuse_damaged_workbook(tr("a text is not in its encoding"));
        }
    }

    void read_global(Record& record) {
        switch (record.type()) {
            case Biff::password:
                throw DataError(tr("is locked with a password; save a copy without one"));
            case Biff::code_page:
                if (const int page = record.word(); page < 10'000 && page != 1200) {
                    code_page_ = "CP" + std::to_string(page);
                }
                break;
            case Biff::date_mode:
                formats_.counts_from_1904 = record.word() == 1;
                break;
            case Biff::format: {
                const int number = record.word();
                formats_.codes[number] = text(record, is_unicode_ ? 2 : 1);
                break;
            }
            case Biff::style:
                record.take(2);
                formats_.of_styles.push_back(record.word());
                break;
            case Biff::sheet: {
                const std::size_t start = record.whole(4);
                const bool holds_cells = record.word() < 0x100;
                if (holds_cells) sheets_[start] = text(record, 1);
                break;
            }
            case Biff::shared_strings:
                record.take(4);
                for (auto count = record.whole(4); count > 0 && record.left() > 0; --count) {
                    strings_.push_back(text(record, 2));
                }
                break;
            default:
                break;
        }
    }

    void read_in_sheet(Record& record) {
        switch (record.type()) {
            case Biff::number:
                move_to(record);
                set_number(std::bit_cast<double>(record.whole(8)));
                break;
            case Biff::short_number:
            case Biff::short_numbers:
                move_to(record);
                set_number(short_number(record.whole(4)));
                while (record.left() >= 6) {
                    ++place_.column;
                    style_ = record.word();
                    set_number(short_number(record.whole(4)));
                }
                break;
            case Biff::label:
            case Biff::rich_label:
                move_to(record);
                [[fallthrough]];
            case Biff::formula_text:
                builder_.set(place_, text_cell(text(record, 2)));
                break;
            case Biff::shared_label: {
                move_to(record);
                const std::size_t index = record.whole(4);
                if (index >= strings_.size()) refuse_damaged_workbook(tr("a text is missing"));
                builder_.set(place_, text_cell(strings_[index]));
                break;
            }
            case Biff::flag_or_error: {
                move_to(record);
                const std::uint64_t value = record.whole(1);
                builder_.set(place_, flag_or_error_cell(value, record.whole(1) != 0));
                break;
            }
            case Biff::formula:
                read_formula(record);
                break;
            case Biff::merged_cells:
                read_merges(record);
                break;
            case Biff::row: {
                const int row = record.word();
                record.take(10);
                if ((record.word() & 0x20) != 0) builder_.hide(row);
                break;
            }
            default:
                break;
        }
    }

    void move_to(Record& cell) {
        place_ = {cell.word(), cell.word()};
        style_ = cell.word();
    }

    void set_number(double value) { builder_.set(place_, formats_.cell(value, style_)); }

    /// A value that is no number hides in the bits of a NaN, and text follows in its own record.
    void read_formula(Record& record) {
        enum Kind { text_follows, flag, error, empty_text };
        move_to(record);
        const std::uint64_t bits = record.whole(8);
        const bool is_number = bits >> 48 != 0xffff;
        const std::uint64_t kind = bits & 0xff;
        Cell cell;
        if (is_number) {
            cell = formats_.cell(std::bit_cast<double>(bits), style_);
        } else if (kind == flag || kind == error) {
            cell = flag_or_error_cell((bits >> 16) & 0xff, kind == error);
        }
        const std::string_view quotes("\x17\0", 2);  // The "" of a formula that may well give it.
        has_results_ |= is_number || kind != empty_text ||
                        record.take(record.left()).find(quotes, 8) != std::string_view::npos;
        builder_.set_result(place_, cell);
    }

    void read_merges(Record& record) {
        for (int count = record.word(); count > 0; --count) {
            const int first_row = record.word();
            const int last_row = record.word();
            const int first_column = record.word();
            builder_.merge({first_row, first_column}, {last_row, record.word()});
        }
    }

    std::string_view stream_;
    WorkbookBuilder builder_;
    bool is_unicode_ = true;
    std::string code_page_ = "CP1252";
    CellFormats formats_;
    std::vector<std::string> strings_;
    std::map<std::size_t, std::string> sheets_;  ///< Their names, by where they start.
    CellPlace place_;
    std::size_t style_ = 0;
    bool has_results_ = false;
};

}  // namespace

Workbook read_xls(std::string_view stream) {
    return XlsReader(stream).read();
}

}  // namespace rahyab::tables

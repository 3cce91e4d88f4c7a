// Text tables and workbooks, from their bytes to typed rows. Since a change to packed bytes only
// breaks the archive, a workbook's XML and records are also taken bare.
#include "geodata/base/error.hpp"
#include "geodata/tables/readers.hpp"
#include "geodata/tables/rows.hpp"
#include "geodata/tables/text/encoding.hpp"
#include "tests/fuzz/fuzz.hpp"

using namespace rahyab;
using namespace rahyab::tables;

namespace {

/// The one text stands for every part, each of which takes the elements that are its own.
Workbook bare_xlsx(std::string_view xml) {
    return read_xlsx([xml](const std::string&) { return std::string(xml); }, xml.size());
}

Table table_of(std::string_view bytes) {
    const std::string source = "fuzz";
    if (starts_as_workbook(bytes)) return read_sheet(read_workbook(bytes, source), "", source);
    if (bytes.starts_with("<x")) return read_sheet(bare_xlsx(bytes), "", source);
    if (bytes.starts_with("<o")) return read_sheet(read_ods(bytes, bytes.size()), "", source);
    if (bytes.starts_with("\x09\x08")) return read_sheet(read_xls(bytes), "", source);
    return read_delimited(text_of(bytes, "", source), source);
}

void read_rows(const Table& table) {
    RowReader reader(table);
    for (const Row& row : table.rows) {
        expect(row.cells.size() == table.columns.size(), "a row has a cell for each column");
        for (const Cell& cell : row.cells) expect(is_utf8(cell.text), "a cell is UTF-8");
        reader.id(row);
        if (table.has_geometry) reader.point(row);
        for (const LonLat at : row.geometry.points) {
            expect(surroundings({}).contains(at), "a point is on the earth");
        }
        expect(reader.amount(row, table.find("kg")).value_or(0) >= 0, "no amount is negative");
        expect(reader.clock(row, table.find("open")).value_or(0) >= 0, "no time is negative");
        reader.clock(row, table.find("close"));
        reader.minutes(row, table.find("service_min"));
        reader.count(row, table.find("visits"));
        reader.flag(row, table.find("closed"));
    }
    reader.finish();
    for (const Row& row : table.rows) reader.point(row);
}

}  // namespace

void try_input(std::string_view bytes) {
    warn_of_input = [](std::string_view text) { expect(is_utf8(text), "a warning is UTF-8"); };
    try {
        read_rows(interpret({table_of(bytes)}, {.map = BoundingBox{50.8, 28.9, 50.9, 29},
                                                .allow_no_position = bytes.size() % 2 == 0,
                                                .set_by = SetBy::scenario}));
    } catch (const DataError& error) {
        expect(is_utf8(error.what()), "a message is UTF-8");
    }
}

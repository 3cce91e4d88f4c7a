#include <random>

#include "geodata/base/error.hpp"
#include "geodata/tables/rows.hpp"
#include "geodata/tables/text/encoding.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch.hpp"

using namespace rahyab;
using namespace rahyab::tables;

namespace {

Table table_of(std::string_view text, const ReadOptions& options = {}) {
    const Scratch scratch;
    return read_table(scratch.write("bins.csv", text), options);
}

std::vector<double> amounts_of(std::string_view text) {
    const Table table = table_of(text);
    RowReader reader(table);
    std::vector<double> amounts;
    amounts.reserve(table.rows.size());
    for (const Row& row : table.rows) {
        amounts.push_back(reader.amount(row, table.require("kg")).value_or(-1));
    }
    reader.finish();
    return amounts;
}

void read_bins(std::string_view text, const ReadOptions& options = {}) {
    const Table table = table_of(text, options);
    RowReader reader(table);
    for (const Row& row : table.rows) {
        reader.id(row);
        reader.point(row);
        reader.amount(row, table.find("kg"));
        reader.clock(row, table.find("open"));
        reader.clock(row, table.find("close"));
    }
    reader.finish();
}

}  // namespace

TEST_CASE("numbers are read as people write them") {
    for (const char* text : {"1234.5", "1234,5", "1,234.5", "1.234,5", "1 234,5", "1'234.5",
                             "1\u00a0234,5", "+1234.5", "1.2345e3", "1,2345E+03", "۱۲۳۴٫۵",
                             "١٬٢٣٤٫٥", "۱۲۳۴/۵", "１２３４．５", " \u200f1234.5\u00a0"}) {
        INFO(text);
        CHECK(parse_number(text, DecimalMark::mixed) == 1234.5);
    }
    CHECK(parse_number("\u22120,125", DecimalMark::point) == -0.125);
    CHECK(parse_number("۱٫۲۵۰", DecimalMark::comma) == 1.25);
}

TEST_CASE("what is not surely a number is not one") {
    for (const char* text : {"", "-", ".", "nan", "inf", "1e999", "12 kg", "1/2", "0x10", "1,2,3",
                             "12 34", "1.2.3", "--1", "1-2", "#N/A", "6:30"}) {
        INFO(text);
        CHECK_FALSE(parse_number(text));
    }
}

TEST_CASE("clock times are read as people write them") {
    for (const char* text : {"6:30", "06:30:00", "6:30 AM", "6:30a.m.", "۶:۳۰", "۰۶:۳۰ ق.ظ",
                             "06:30:00.000", "6:30\u202fAM"}) {
        INFO(text);
        CHECK(parse_clock(text) == 6.5 * 3600);
    }
    CHECK(parse_clock("12:00 AM") == 0.0);
    CHECK(parse_clock("12:30 PM") == 12.5 * 3600);
    CHECK(parse_clock("2 pm") == 14.0 * 3600);
    CHECK(parse_clock("25:00") == 25.0 * 3600);
    for (const char* text : {"", "6", "6.30", "6:3", "6:60", "48:00", "13:00 PM", "-1:00",
                             "6:30:", "1:02:03:04", "am"}) {
        INFO(text);
        CHECK_FALSE(parse_clock(text));
    }
}

TEST_CASE("the rest of the file decides what 1,250 means, or else the user does") {
    using Amounts = std::vector<double>;
    CHECK(amounts_of("id,kg\na,\"1,250\"\nb,0.5\n") == Amounts{1250, 0.5});
    CHECK(amounts_of("id;kg\na;1,250\nb;0,5\n") == Amounts{1.25, 0.5});
    CHECK(amounts_of("id;kg\na;1.250\nb;0,5\n") == Amounts{1250, 0.5});
    CHECK(amounts_of("id;kg\na;1.250\n") == Amounts{1.25});
    CHECK_THROWS_WITH(amounts_of("id,kg\na,\"1,250\"\n"), mentions("may mean 1250 or 1.25"));
    CHECK_THROWS_WITH(amounts_of("id;lon;kg\na;51.42;1,250\n"), mentions("may mean"));
    CHECK_THROWS_WITH(amounts_of("id;lon;kg\na;51.42;1.250\nb;51.43;0,5\n"), mentions("may mean"));
}

TEST_CASE("degrees with three decimals are never thousands") {
    const Table table = table_of("id;lon;lat;kg\na;51.405;35,701;0,5\n");
    CHECK(table.rows.at(0).geometry.points == Line{{51.405, 35.701}});
}

TEST_CASE("every bad row is listed at once, under the number that a spreadsheet shows") {
    const std::string text =
        "Bins of the old town\n\nid,lon,lat,kg,open,close\n"
        "a,51.41,35.71,10,6:00,7:00\n"
        "a,51.42,35.71,10,,\n"
        "c,51.43,35.71,-4,,\n"
        "\n"
        "d,35.71,51.44,10,,\n"
        "e,538200,3950000,10,,\n"
        "f,538300,3950000,10,,\n"
        "g,51.45,35.71,10,9:00,8:75\n"
        "h,51,46,35,71,10,6:00,7:00\n"
        ",51.47,n/a,10,noon,\n";
    const ReadOptions options{.map = BoundingBox{51.3, 35.6, 51.5, 35.8}};
    for (const char* line :
         {"has 8 bad rows", "row 5: id is 'a'; that is a duplicate of row 4",
          "row 6: kg is '-4'; it cannot be negative", "row 8: longitude and latitude seem to be sw",
          "rows 9, 10: the coordinates are not degrees", "row 11: close is '8:75'",
          "row 12: 8 cells stand under 6 headings", "row 13: id is empty", "row 13: lat is 'n/a'",
          "row 13: open is 'noon'"}) {
        CHECK_THROWS_WITH(read_bins(text, options), mentions(line));
    }
}

TEST_CASE("a long list of faults still names every bad row") {
    std::string text = "id,lon,lat,kg\n";
    for (int row = 2; row <= 500; ++row) {
        text += std::to_string(row) + ",51.4,35.7,-" + std::to_string(row) + "\n";
    }
    CHECK_THROWS_WITH(read_bins(text), mentions("rows 102-500: further faults"));
}

TEST_CASE("a fault of the whole file names its cause") {
    CHECK_THROWS_WITH(read_bins(""), mentions("is empty"));
    CHECK_THROWS_WITH(read_bins("a,51.4,35.7\nb,51.5,35.7\n"), mentions("add a header"));
    CHECK_THROWS_WITH(read_bins("id,east,kg\na,51.4,3\n"), mentions("'id', 'east', 'kg'"));
    CHECK_THROWS_WITH(read_bins("id,lon,lat,LAT\na,1,2,3\n"), mentions("both mean 'lat'"));
    CHECK_THROWS_WITH(read_bins("PK\3\4rest"), mentions(".xlsx"));
    CHECK_THROWS_WITH(read_bins("id,lon,lat\na,1,2\n", {.crs = "EPSG:0"}), mentions("is unknown"));
    CHECK_THROWS_WITH(read_bins("id,lon,lat\na,1,2\n", {.layer = "x"}), mentions("no layers"));
    CHECK_THROWS_WITH(read_table("nowhere.csv"), mentions("no such file"));
}

TEST_CASE("a list in a cell does not decide the separator") {
    for (const std::string header : {"zone,profile,from,to,kmh", "a,b,c,d,e"}) {
        const Table table = table_of(header + "\n,truck;bus,6:00,7:00,1\n");
        REQUIRE(table.columns.size() == 5);
        CHECK(table.rows.at(0).cells[1].text == "truck;bus");
    }
}

TEST_CASE("a stray quote does not swallow the rows after it") {
    CHECK_THROWS_WITH(table_of("id,name\na,\"Sa'di\nb,Hafez\n"), mentions("row 2: a quotation"));
    CHECK_THROWS_WITH(table_of("id,name\na,\"x\nb,y\nc,\"z\"\n"), mentions("row 2: a quotation"));
    CHECK(table_of("id,name\na,12\" pipe\nb,y\n").rows.size() == 2);
}

TEST_CASE("a heading of the user's own choice wins over a usual one") {
    const std::string text = "id,plate,east,north,kg,net\n1,A7,51.4,35.7,9,4\n";
    const Table table = table_of(
        text, {.columns = {{"id", "Plate"}, {"lon", "east"}, {"lat", "north"}, {"kg", "net"}}});
    RowReader reader(table);
    CHECK(reader.id(table.rows[0]) == "A7");
    CHECK(reader.point(table.rows[0]) == LonLat{51.4, 35.7});
    CHECK(reader.amount(table.rows[0], table.require("kg")) == 4.0);
    CHECK_THROWS_WITH(table_of(text, {.columns = {{"kg", "mass"}}}), mentions("no column 'mass'"));
}

TEST_CASE("a code page is told by the look of the words, and never guessed beyond the two known") {
    const auto name_in = [](const std::string& bytes, const std::string& encoding = "") {
        return table_of("id,name\na," + bytes + "\n", {.encoding = encoding}).rows[0].cells[1].text;
    };
    CHECK(name_in("\xe3\xd1\x98\xd2") == "مرکز");
    CHECK(name_in("Caf\xe9 S\xe3o Jo\xe3o") == "Café São João");
    const std::string russian = "\xcc\xee\xf1\xea\xe2\xe0";
    CHECK_THROWS_WITH(name_in(russian), mentions("line 2: the text is not UTF-8"));
    CHECK(name_in(russian, "windows-1251") == "Москва");
    CHECK_THROWS_WITH(name_in("میدان آزادی Caf\xe9"), mentions("line 2"));
    CHECK_THROWS_WITH(name_in("x", "klingon"), mentions("'klingon' is unknown"));
}

TEST_CASE("any text comes back from a CSV cell, and none starts a formula") {
    const std::vector<std::string> pieces{"=", "+", "-", "@", "'", "\"", ",", ";", "\n", "7", "ب"};
    std::mt19937 random(1);
    std::vector<std::string> names;
    std::string text = "id,name\n";
    for (int row = 0; row < 500; ++row) {
        std::string name;
        for (auto count = 1 + random() % 5; count > 0; --count)
            name += pieces[random() % pieces.size()];
        names.emplace_back(trim(name));
        const std::string cell = csv_cell(names.back());
        const std::string_view shown = std::string_view(cell).substr(cell.starts_with('"') ? 1 : 0);
        CHECK((shown.find_first_of("=+-@") != 0 || parse_number(shown)));
        text += "r," + cell + "\n";
    }
    const Table table = table_of(text);
    REQUIRE(table.rows.size() == names.size());
    for (std::size_t row = 0; row < names.size(); ++row) {
        CHECK(table.rows[row].cells[1].text == names[row]);
    }
}

TEST_CASE("a table with damaged bytes is read as UTF-8 or refused as bad input") {
    const std::string clean =
        "sep=;\nid;lon;lat;kg;open;close;name\n\"a\";51,41;۳۵٫۷۱;1.250;6:30 AM;0,5;میدان\n";
    std::mt19937 random(2);
    for (int trial = 0; trial < 1000; ++trial) {
        std::string text = clean;
        for (int change = 0; change < 3; ++change) {
            text[random() % text.size()] =
                random() % 2 == 0 ? static_cast<char>(random()) : clean[random() % clean.size()];
        }
        try {
            read_bins(text);
            for (const Row& row : table_of(text).rows) {
                for (const Cell& cell : row.cells) CHECK(is_utf8(cell.text));
            }
        } catch (const DataError& error) {
            CHECK(is_utf8(error.what()));
        }
    }
}

#include <cmath>

#include "geodata/base/angles.hpp"
#include "geodata/base/moments.hpp"
#include "geodata/tables/naming/headings.hpp"
#include "geodata/tables/sheets/builder.hpp"
#include "tests/support/catch.hpp"

using namespace rahyab;
using namespace rahyab::tables;

TEST_CASE("south and west are negative, also within the first degree") {
    for (const char* text : {"0°30'S", "W 0 30", "-0°30'", "0,5° W", "۰ درجه ۳۰ دقیقه جنوبی"}) {
        INFO(text);
        CHECK(parse_angle(text).value_or(Angle{}).degrees == -0.5);
    }
    for (const char* text : {"", "N", "51°60'", "51.5°30'", "51 25", "-51°N", "1°2'3\"4", "east"}) {
        INFO(text);
        CHECK_FALSE(parse_angle(text));
    }
}

TEST_CASE("two numbers are a position only if they can be parted in one way") {
    for (const char* text : {"35.5,51.25", "(35.5; 51.25)", "35,5 51,25", "35,5, 51,25",
                             "35 30 0 51 15 0", "N35°30' E51°15'", "geo:35.5,51.25;u=9",
                             "https://maps.example/@1.5,2.5,9z/data=!3d35.5!4d51.25!5m1"}) {
        INFO(text);
        const auto pair = parse_angle_pair(text).value_or(std::array<Angle, 2>{});
        CHECK((pair[0].degrees == 35.5 && pair[1].degrees == 51.25));
    }
    for (const char* text :
         {"35,51", "1,250.5", "35.5", "12, 14", "35.5N 51.25N", "1.5 2.5 3.5", "۵۳۸۲۰۰/۱۲۳۴۵"}) {
        INFO(text);
        CHECK_FALSE(parse_angle_pair(text));
    }
}

TEST_CASE("the day after is known at the end of a month in either calendar") {
    for (const auto& [eve, morning] : {std::pair{"2028-02-29T22:00", "2028/03/01 01:00"},
                                       {"1405/06/31 22:00", "۰۱:۰۰ ۱۴۰۵/۰۷/۰۱"},
                                       {"1405/07/30 10:00 PM", "1405/08/01 1:00"}}) {
        INFO(eve);
        CHECK(parse_moment(eve).value().seconds == 22 * 3600);
        CHECK(parse_moment(morning).value().day == parse_moment(eve).value().day.value() + 1);
    }
    CHECK_FALSE(parse_moment("01/02/2026 07:00").value().day);
    CHECK_FALSE(parse_moment("2026-12-20"));
    CHECK_FALSE(parse_moment("2026-12-20T07:00:00Z"));
}

TEST_CASE("a length of time must say whether it starts with hours") {
    CHECK(parse_duration("0:05") == 300.0);
    CHECK(parse_duration("01:30:00") == 5400.0);
    CHECK_FALSE(parse_duration("5:00"));
    CHECK_FALSE(parse_duration("12:05:00 AM"));
}

TEST_CASE("only a format's own letters make a number a time") {
    const auto shown = [](const char* code, double value, bool from_1904 = false) {
        return CellFormats{{{200, code}}, {200}, from_1904}.cell(value, 0).text;
    };
    for (const char* code :
         {"General", "0.0\" days\"", "[Red]0.0;[h]", "#,##0.0\\ \\h", "0.0E+00"}) {
        INFO(code);
        CHECK(shown(code, 1.5) == "1.5");
    }
    CHECK(shown("[$-3000429]h:mm AM/PM", 0.25) == "06:00:00");
    CHECK(shown("[h]:mm", 2.5) == "60:00:00");
    CHECK(shown("mm:ss.0", 1.5 / 86'400) == "00:00:01.500");
    CHECK(shown("d/m/yy", 46'376) == "2026-12-20");
    CHECK(shown("d/m/yy h:mm", 44'914.25, true) == "2026-12-20 06:00:00");
}

TEST_CASE("a word that changes the meaning keeps a heading from matching") {
    for (const auto& [heading, name] : {std::pair{"capacity (kg)", "kg"},
                                        {"kg_low", "kg"},
                                        {"Weight", "t"},
                                        {"Bin volume (L)", "m3"},
                                        {"t", "kg"},
                                        {"time (min)", "service_min"},
                                        {"start date", "open"},
                                        {"open2", "open"},
                                        {"number of bins", "id"},
                                        {"کد پستی", "id"},
                                        {"نام خیابان", "name"},
                                        {"depot_lon", "lon"}}) {
        INFO(heading);
        CHECK_FALSE(match_heading(heading, name));
    }
    CHECK(match_heading("Volume (L)", "m3").value().conversion.factor == 0.001);
    CHECK(match_heading("No. of crates", "crates"));
}

#include "geodata/output/layer.hpp"

#include "geodata/output/formats.hpp"
#include "geodata/output/shown.hpp"
#include "tests/support/catch.hpp"

using namespace rahyab::output;

namespace {

struct Drive {
    std::string driver;
    double metres = 0;
    double leaves = 0;
};

Layer drives() {
    return tabulate("drives", "Drives",
                    std::vector<Drive>{{"رضا", 1'234'567.891, 23'400}, {"=A\tB", 49, no_value}},
                    {{"driver", Unit::text, &Drive::driver, "Driver"},
                     {"dist_m", Unit::metres, &Drive::metres, "km"},
                     {"leaves_s", Unit::seconds, &Drive::leaves},
                     {"leaves", Unit::clock, &Drive::leaves, "Out"}});
}

}  // namespace

TEST_CASE("programs get every field as a plain figure") {
    CHECK(csv_text(drives(), "\n") ==
          "driver,dist_m,leaves_s,leaves\n"
          "رضا,1234567.89,23400,06:30:00\n"
          "\"'=A\tB\",49,,\n");
}

TEST_CASE("people get the titled fields, aligned by letters and not by bytes") {
    CHECK(aligned(as_shown(drives()), "> ") ==
          "> Driver       km    Out\n"
          "> رضا     1,234.6  06:30\n"
          "> =A B        0.0      -\n");
}

TEST_CASE("a night shift's clock runs on in files and starts again for people") {
    constexpr double one_at_night = 25 * 3600;
    CHECK(stored_text(one_at_night, Unit::clock) == "25:00:00");
    CHECK(stored_text(one_at_night, Unit::date_time) == "2000-01-02T01:00:00");
    CHECK(shown(one_at_night, Unit::clock) == "01:00");
}

#include "geodata/base/language.hpp"

#include "geodata/base/catalogue.hpp"
#include "geodata/base/dates.hpp"
#include "tests/support/catch.hpp"

namespace rahyab {
namespace {

constexpr std::string_view sample_catalogue = R"(
msgid ""
msgstr "Plural-Forms: nplurals=2; plural=(n > 1);\n"

msgid "{} of {}"
msgstr "از {1}، "
"{0}"

#, fuzzy
msgid "doubtful"
msgstr "مشکوک"

msgid "{} slip"
msgstr "{7} لغزش"

msgid "{} bin"
msgid_plural "{} bins"
msgstr[0] "{} مخزن"
msgstr[1] "{} مخازن"
)";

struct SpeakingPersian {
    SpeakingPersian() { use_language("fa", sample_catalogue); }
    SpeakingPersian(const SpeakingPersian&) = delete;
    SpeakingPersian& operator=(const SpeakingPersian&) = delete;
    ~SpeakingPersian() { use_language("en"); }
};

TEST_CASE("a translation may reorder its arguments, and numbers get its digits") {
    CHECK(tr("{} of {}", 1.5, 20) == "1.5 of 20");
    const SpeakingPersian persian;
    CHECK(tr("{} of {}", 1.5, 20) == "از ۲۰، ۱٫۵");
    CHECK(tr("{} of {}", "b-1", "ب") ==
          "از ب، \xE2\x81\xA8"
          "b-1\xE2\x81\xA9");
    CHECK(counted(0, "{} bin", "{} bins") == "۰ مخزن");
    CHECK(counted(2000, "{} bin", "{} bins") == "۲٬۰۰۰ مخازن");
}

TEST_CASE("a missing, fuzzy or broken translation leaves the English") {
    const SpeakingPersian persian;
    CHECK(tr("unknown") == "unknown");
    CHECK(tr("doubtful") == "doubtful");
    CHECK(tr("{} slip", 3) == "3 slip");
}

TEST_CASE("the plural rules of other languages come out as the compiler computes them") {
    for (std::size_t n = 0; n < 250; ++n) {
        const std::size_t arabic = n <= 2                          ? n
                                   : n % 100 >= 3 && n % 100 <= 10 ? 3
                                   : n % 100 >= 11                 ? 4
                                                                   : 5;
        CHECK(plural_form(
                  "n==0 ? 0 : n==1 ? 1 : n==2 ? 2 : n%100>=3 && n%100<=10 ? 3 : n%100>=11 ? 4 : 5;",
                  n) == arabic);
        const bool is_few = n % 10 >= 2 && n % 10 <= 4 && (n % 100 < 10 || n % 100 >= 20);
        const std::size_t russian = n % 10 == 1 && n % 100 != 11 ? 0 : is_few ? 1 : 2;
        CHECK(plural_form("(n%10==1 && n%100!=11 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || "
                          "n%100>=20) ? 1 : 2)",
                          n) == russian);
    }
}

TEST_CASE("Solar Hijri dates are the days that the calendar gives them") {
    const auto days = [](std::string_view text) {
        return parse_date(text).value_or(Date{-1}).days;
    };
    CHECK(days("2000-01-02") == 1);
    CHECK(days("1403/12/30") == days("2025-03-20"));  // A leap day, and the eve of Nowruz.
    CHECK(days("۱۴۰۵/۰۱/۰۱") == days("2026-03-21"));
    for (const char* text : {"1404/12/30", "2026-02-30", "20/12/2026", "tomorrow"})
        CHECK(days(text) == -1);

    CHECK(date_text({days("1405/09/29")}) == "Sunday, 20 December 2026");
    const SpeakingPersian persian;
    CHECK(date_text({days("2026-12-20")}) == "یکشنبه ۲۹ آذر ۱۴۰۵");
}

}  // namespace
}  // namespace rahyab

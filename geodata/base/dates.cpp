#include "geodata/base/dates.hpp"

#include <unicode/ucal.h>
#include <unicode/udat.h>

#include <cmath>

#include "geodata/base/language.hpp"
#include "geodata/base/moments.hpp"
#include "geodata/base/text.hpp"
#include "geodata/base/time.hpp"
#include "geodata/base/unicode.hpp"

namespace rahyab {
namespace {

constexpr int days_from_1970_to_2000 = 10'957;
constexpr int days_from_2000_to_2200 = 73'049;
constexpr double milliseconds_per_day = 1000 * seconds_per_day;

std::string patterned(Date date, const std::u16string& pattern) {
    UErrorCode status = U_ZERO_ERROR;
    const icu::LocalUDateFormatPointer format(udat_open(UDAT_PATTERN, UDAT_PATTERN,
                                                        language_code().c_str(), u"UTC", -1,
                                                        pattern.c_str(), -1, &status));
    const UDate moment = (date.days + days_from_1970_to_2000) * milliseconds_per_day;
    return text_from_icu([&](UChar* text, int room) {
        return udat_format(format.getAlias(), moment, text, room, nullptr, &status);
    });
}

}  // namespace

std::optional<Date> parse_date(std::string_view text) {
    const std::vector<int> parts = date_parts(ascii_digits(trim(text)));
    if (parts.empty()) return std::nullopt;
    const char* locale = parts[0] < 1700 ? "en@calendar=persian" : "en@calendar=gregorian";
    UErrorCode status = U_ZERO_ERROR;
    const icu::LocalUCalendarPointer owner(ucal_open(u"UTC", -1, locale, UCAL_DEFAULT, &status));
    if (U_FAILURE(status)) return std::nullopt;
    UCalendar* calendar = owner.getAlias();
    ucal_setAttribute(calendar, UCAL_LENIENT, 0);
    ucal_setDateTime(calendar, parts[0], parts[1] - 1, parts[2], 0, 0, 0, &status);
    const double days = std::floor(ucal_getMillis(calendar, &status) / milliseconds_per_day) -
                        days_from_1970_to_2000;
    if (U_FAILURE(status) || days < 0 || days >= days_from_2000_to_2200) return std::nullopt;
    return Date{static_cast<int>(days)};
}

std::string date_text(Date date) {
    // ICU's own full pattern for Persian puts the year first, which nobody writes.
    return patterned(date, is_right_to_left() ? u"EEEE d MMMM y" : u"EEEE, d MMMM y");
}

std::string weekday_text(int weekday) {
    return patterned(Date{weekday}, u"EEEE");
}

}  // namespace rahyab

#include "osm/hours.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <chrono>
#include <string>

#include "osm/values.hpp"

namespace rahyab::osm {
namespace {

using network::day_minutes;
using network::holiday;
using network::kinds_of_day;
using network::weekdays;

using Days = std::bitset<kinds_of_day>;
/// A day and the next, which its night runs into.
using TwoDays = std::bitset<std::size_t{2} * day_minutes>;

constexpr Days whole_week{0b1111111};
constexpr std::array<std::string_view, weekdays> day_names{
    "saturday", "sunday", "monday", "tuesday", "wednesday", "thursday", "friday"};
constexpr std::array<std::string_view, 12> month_names{
    "january", "february", "march",     "april",   "may",      "june",
    "july",    "august",   "september", "october", "november", "december"};

TwoDays minutes_between(int from, int to) {
    return ~TwoDays() >> (2 * day_minutes - (to - from)) << from;
}

int this_year() {
    using namespace std::chrono;
    return static_cast<int>(year_month_day(floor<days>(system_clock::now())).year());
}

/// One rule of the text: some days, and the times on them.
struct Selection {
    Days days;
    TwoDays times;
    bool is_off = false;
    bool is_doubtful = false;
    bool is_past = false;
};

class Scanner {
public:
    explicit Scanner(std::string_view text) : rest_(trimmed(text)) {}

    bool is_done() const { return rest_.empty(); }

    bool take(std::string_view token) {
        if (!rest_.starts_with(token)) return false;
        rest_ = trimmed(rest_.substr(token.size()));
        return true;
    }

    std::optional<Selection> selection() {
        const std::size_t before = rest_.size();
        Selection found;
        take_dates(found);
        take_days(found);
        take_times(found);
        found.is_off = take("off") || take("closed");
        if (rest_.size() == before) return std::nullopt;
        if (found.days.none()) found.days = whole_week;
        if (found.times.none()) found.times = minutes_between(0, day_minutes);
        return found;
    }

private:
    std::string_view run_of(std::string_view letters) const {
        return rest_.substr(0, rest_.find_first_not_of(letters));
    }
    std::string_view word() const { return run_of("abcdefghijklmnopqrstuvwxyz"); }
    std::string_view digits() const { return run_of("0123456789"); }

    /// A name may be cut short, down to `shortest` letters.
    template <std::size_t Count>
    std::optional<int> take_name(const std::array<std::string_view, Count>& names,
                                 std::size_t shortest) {
        const std::string_view start = word();
        for (std::size_t index = 0; index < Count && start.size() >= shortest; ++index) {
            if (names[index].starts_with(start) && take(start)) return static_cast<int>(index);
        }
        return std::nullopt;
    }

    bool is_at_clock() const {
        const std::string_view after = rest_.substr(digits().size());
        return after.size() > 1 && (after[0] == ':' || after[0] == '.') &&
               std::isdigit(static_cast<unsigned char>(after[1])) != 0;
    }

    /// The plan has no date, so dates only cast doubt, unless their last year is over.
    void take_dates(Selection& found) {
        int last_year = 0;
        bool has_month = false;
        bool is_open_ended = false;
        while (true) {
            const std::string_view number = digits();
            const bool is_year = number.size() == 4 && number > "1990" && number < "2100";
            if (is_year) last_year = std::max(last_year, std::stoi(std::string(number)));
            if (take_name(month_names, 3)) {
                has_month = true;
            } else if (is_year || (has_month && !number.empty() && !is_at_clock())) {
                take(number);
            } else if (found.is_doubtful && take("+")) {
                is_open_ended = true;
            } else if (!found.is_doubtful || !(take("-") || take(",") || take(":"))) {
                break;
            }
            found.is_doubtful = true;
        }
        found.is_past = has_month && last_year > 0 && last_year < this_year() && !is_open_ended;
    }

    bool take_day_range(Selection& found) {
        if (word() == "ph" && take("ph")) {
            found.days.set(holiday);
            return true;
        }
        if (word() == "sh" && take("sh")) return found.is_doubtful = true;
        const std::optional<int> first = take_name(day_names, 2);
        const std::optional<int> last = first && take("-") ? take_name(day_names, 2) : first;
        if (!last) return false;
        for (int day = *first; day != *last; day = (day + 1) % weekdays) found.days.set(day);
        found.days.set(*last);
        if (take("[")) {  // Such as the first Monday of a month.
            take(run_of("0123456789,- "));
            found.is_doubtful = true;
            return take("]");
        }
        return true;
    }

    void take_days(Selection& found) {
        Scanner ahead = *this;
        bool has_school_holidays = false;
        while (true) {
            has_school_holidays = has_school_holidays || ahead.word() == "sh";
            if (!ahead.take_day_range(found)) break;
            *this = ahead;
            ahead.take(",");
        }
        if (has_school_holidays) found.days |= whole_week;
        if (found.days.any()) take(":");
    }

    /// Minutes from midnight, or -1 for a time that goes by the sun.
    std::optional<int> take_clock() {
        if (is_any(word(), {"sunrise", "sunset", "dawn", "dusk"}) && take(word())) return -1;
        const auto take_two_digits = [&]() -> std::optional<int> {
            const std::string_view number = digits();
            if (number.empty() || number.size() > 2) return std::nullopt;
            take(number);
            return std::stoi(std::string(number));
        };
        const bool has_minutes = is_at_clock();
        const std::optional<int> hour = take_two_digits();
        std::optional<int> minute = 0;
        if (has_minutes && (take(":") || take("."))) minute = take_two_digits();
        take(":00");
        if (!hour || !minute || *minute >= 60 || *hour * 60 + *minute > 2 * day_minutes) return {};
        return *hour * 60 + *minute;
    }

    bool take_time_range(Selection& found) {
        const std::optional<int> from = take_clock();
        const std::optional<int> to = from && take("-") ? take_clock() : std::nullopt;
        if (!to || *from > day_minutes) return false;
        if (*from < 0 || *to < 0) {
            found.is_doubtful = true;
            found.times |= minutes_between(0, day_minutes + day_minutes / 2);
        } else {
            found.times |= minutes_between(*from, *to > *from ? *to : *to + day_minutes);
        }
        return true;
    }

    void take_times(Selection& found) {
        if (take("24/7")) return;
        Scanner ahead = *this;
        while (ahead.take_time_range(found)) {
            *this = ahead;
            ahead.take(",");
        }
    }

    std::string_view rest_;
};

/// Lays rules over each other. One after a semicolon replaces what its days had; one after a
/// comma adds to it.
class WeekMaker {
public:
    void add(const Selection& rule, bool replaces) {
        if (rule.is_past) return;
        has_unknowns_ = has_unknowns_ || rule.is_doubtful;
        if (rule.days[holiday] && !names_holidays_) copy_week_to_holiday();
        names_holidays_ = names_holidays_ || rule.days[holiday];
        // Mappers who repeat the same days mostly mean both rules, so the earlier one may hold.
        const bool is_clear = !rule.is_doubtful && std::ranges::count(earlier_, rule.days) == 0;
        for (int day = 0; day < kinds_of_day; ++day) {
            if (!rule.days[day]) continue;
            if (rule.is_off) {
                surely_[day] &= ~rule.times;
                if (!rule.is_doubtful) possibly_[day] &= ~rule.times;
                if (rule.times == minutes_between(0, day_minutes)) clear(day, !rule.is_doubtful);
            } else {
                if (replaces) clear(day, is_clear);
                possibly_[day] |= rule.times;
                if (!rule.is_doubtful) surely_[day] |= rule.times;
            }
            const int eve = (day + weekdays - 1) % weekdays;
            if ((replaces || rule.is_off) && day != holiday && !rule.days[eve]) {
                surely_[eve] &= minutes_between(0, day_minutes);
            }
        }
        earlier_.push_back(rule.days);
    }

    Week finish() {
        if (!names_holidays_) copy_week_to_holiday();
        return {unrolled(surely_), unrolled(possibly_), has_unknowns_};
    }

private:
    using ByDay = std::array<TwoDays, kinds_of_day>;

    void clear(int day, bool for_certain) {
        surely_[day].reset();
        if (for_certain) possibly_[day].reset();
    }

    /// A holiday may fall on any weekday.
    void copy_week_to_holiday() {
        surely_[holiday].set();
        for (int day = 0; day < weekdays; ++day) {
            surely_[holiday] &= surely_[day];
            possibly_[holiday] |= possibly_[day];
        }
    }

    static Week::Minutes unrolled(const ByDay& by_day) {
        Week::Minutes minutes;
        for (int day = 0; day < kinds_of_day; ++day) {
            const int eve = day == holiday ? holiday : (day + weekdays - 1) % weekdays;
            const TwoDays own = by_day[day] | by_day[eve] >> day_minutes;
            for (int minute = 0; minute < day_minutes; ++minute) {
                if (own[minute]) minutes.set(day * day_minutes + minute);
            }
        }
        return minutes;
    }

    ByDay surely_;
    ByDay possibly_;
    std::vector<Days> earlier_;
    bool names_holidays_ = false;
    bool has_unknowns_ = false;
};

}  // namespace

std::optional<Week> parse_hours(std::string_view text) {
    const std::string plain = plain_text(text);
    Scanner scanner(plain);
    WeekMaker maker;
    bool replaces = true;
    bool is_first = true;
    do {
        const std::optional<Selection> rule = scanner.selection();
        if (!rule) return std::nullopt;
        // "PH off" alone means every other day.
        if (is_first && rule->is_off)
            maker.add({whole_week, minutes_between(0, day_minutes)}, true);
        maker.add(*rule, replaces);
        is_first = false;
        replaces = scanner.take(";");
        if (!replaces) scanner.take(",");
    } while (!scanner.is_done());
    return maker.finish();
}

std::vector<network::WeekSpan> spans_of(const Week& week) {
    std::vector<network::WeekSpan> spans;
    for (std::size_t index = 0; index < week.possibly.size(); ++index) {
        if (!week.possibly[index]) continue;
        const auto minute = static_cast<std::uint16_t>(index);
        const bool doubtful = !week.surely[minute];
        if (spans.empty() || spans.back().to != minute || spans.back().doubtful != doubtful) {
            spans.push_back({minute, minute, doubtful});
        }
        ++spans.back().to;
    }
    return spans;
}

}  // namespace rahyab::osm

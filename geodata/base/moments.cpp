#include "geodata/base/moments.hpp"

#include <algorithm>
#include <charconv>
#include <chrono>

#include "geodata/base/text.hpp"

namespace rahyab {
namespace {

std::optional<int> day_number(int year, int month, int day) {
    namespace chrono = std::chrono;
    if (year < 1000 || month < 1 || month > 12 || day < 1 || day > 31) return {};
    if (year < 1700) return 366 * year + 30 * month + std::min(month, 7) + day;  // Solar Hijri.
    const chrono::sys_days start{chrono::year{1899} / 12 / 30};
    return static_cast<int>((chrono::sys_days{chrono::year{year} / month / day} - start).count());
}

std::optional<Moment> dated(std::string_view date, std::string_view time) {
    if (date.ends_with(',')) date.remove_suffix(1);
    const std::vector<int> parts = date_parts(date);
    const std::optional<double> seconds = parse_clock(time);
    if (parts.empty() || !seconds) return {};
    // A spreadsheet's time of day may come with the day on which its calendar starts.
    if (parts[0] == 1899 || parts[2] == 1899) return Moment{*seconds};
    return Moment{*seconds, std::string(date), day_number(parts[0], parts[1], parts[2])};
}

}  // namespace

std::vector<int> date_parts(std::string_view text) {
    std::vector<int> numbers;
    for (const std::string_view part : split(text, "-/.")) {
        int number = 0;
        const auto [end, error] = std::from_chars(part.data(), part.data() + part.size(), number);
        if (error != std::errc{} || end != part.data() + part.size() || part.size() > 4) return {};
        numbers.push_back(number);
    }
    return numbers.size() == 3 ? numbers : std::vector<int>{};
}

std::optional<Moment> parse_moment(std::string_view text) {
    if (const auto seconds = parse_clock(text)) return Moment{*seconds};
    const std::string plain = ascii_digits(trim(text));
    const std::string_view view = plain;
    const std::size_t first = view.find_first_of("T ");
    if (first == std::string_view::npos) return {};
    if (auto moment = dated(view.substr(0, first), view.substr(first + 1))) return moment;
    const std::size_t last = view.find_last_of("T ");
    return dated(view.substr(last + 1), view.substr(0, last));
}

std::optional<double> parse_duration(std::string_view text) {
    const std::string plain = ascii_digits(trim(text));
    if (plain.find_first_not_of("0123456789:.") != std::string::npos) return {};
    const std::optional<double> seconds = parse_clock(plain);
    return std::ranges::count(plain, ':') == 2 || seconds < 3600 ? seconds : std::nullopt;
}

}  // namespace rahyab

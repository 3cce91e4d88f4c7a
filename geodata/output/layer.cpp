#include "geodata/output/layer.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cmath>

namespace rahyab::output {
namespace {

std::string time_of_day(long long seconds) {
    return fmt::format("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

std::string date_time_text(long long seconds) {
    using namespace std::chrono;
    constexpr long long day_seconds = 86'400;
    const year_month_day date{sys_days{year{2000} / 1 / 1} + days{seconds / day_seconds}};
    return fmt::format("{}-{:02}-{:02}T{}", static_cast<int>(date.year()),
                       static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                       time_of_day(seconds % day_seconds));
}

}  // namespace

Layer one_row(std::string name, std::string title, const std::vector<Figure>& figures) {
    Layer table{.name = std::move(name), .features = {Feature{}}, .title = std::move(title)};
    for (const Figure& figure : figures) {
        table.fields.push_back({figure.name, figure.unit, figure.title});
        table.features.front().values.push_back(figure.value);
    }
    return table;
}

double rounded(double value, double per_unit) {
    return std::round(value * per_unit) / per_unit + 0.0;  // Adding zero turns -0 into 0.
}

Stored stored(const Value& value, Unit unit) {
    if (value.text) return *value.text;
    if (!std::isfinite(value.number)) return {};
    switch (unit) {
        case Unit::whole:
        case Unit::flag:
            return std::int64_t{std::llround(value.number)};
        case Unit::real:
            return value.number + 0.0;
        case Unit::metres:
        case Unit::seconds:
            return rounded(value.number, 100);
        case Unit::clock:
            return time_of_day(std::llround(value.number));
        case Unit::date_time:
            return date_time_text(std::llround(value.number));
        case Unit::amount:
            return rounded(value.number, 1e6);
        default:
            return rounded(value.number, 1e4);
    }
}

std::string stored_text(const Value& value, Unit unit) {
    const Stored kept = stored(value, unit);
    if (const auto* text = std::get_if<std::string>(&kept)) return *text;
    if (const auto* whole = std::get_if<std::int64_t>(&kept)) return std::to_string(*whole);
    if (const auto* real = std::get_if<double>(&kept)) return fmt::format("{}", *real);
    return {};
}

}  // namespace rahyab::output

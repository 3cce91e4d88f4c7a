#include "plugin/app/scenario/rule_words.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/text.hpp"
#include "geodata/base/words.hpp"

namespace rahyab::app {
namespace {

bool is_one_of(std::string_view text, std::initializer_list<std::string_view> words) {
    const std::string key = name_key(text);
    return std::ranges::any_of(words, [&](auto word) { return name_key(word) == key; });
}

}  // namespace

StopSide parse_side(std::string_view text) {
    if (is_one_of(text, {"either", "any", "both", "هر دو"})) return StopSide::either;
    if (is_one_of(text, {"kerb", "curb", "kerbside", "curbside"})) return StopSide::kerb;
    if (is_one_of(text, {"right", "راست"})) return StopSide::right;
    if (is_one_of(text, {"left", "چپ"})) return StopSide::left;
    throw BadWord(fmt::format("side is '{}'; write either, kerb, right or left", text));
}

bool parse_serve(std::string_view text) {
    if (is_one_of(text, {"once"})) return false;
    if (is_one_of(text, {"each_side"})) return true;
    throw BadWord(fmt::format("serve is '{}'; write once or each_side", text));
}

Weekdays parse_service_days(std::string_view text, const Scenario& scenario) {
    const std::optional<Weekdays> days = parse_weekdays(text);
    if (!days) {
        throw BadWord(
            fmt::format("days is '{}'; write every, odd, even or weekdays like 'mon thu'", text));
    }
    if (!scenario.calendar && *days != every_day) {
        throw BadWord(fmt::format(
            "days is '{}', so the scenario must say which day to plan, as 'day' in [calendar]",
            text));
    }
    return *days;
}

std::vector<int> parse_vehicle_kinds(std::string_view text, const Scenario& scenario) {
    std::vector<std::string> ids;
    ids.reserve(scenario.vehicles.size());
    for (const VehicleSpec& vehicle : scenario.vehicles) ids.push_back(vehicle.type.id);
    const auto is_id = [&](std::string_view word) { return std::ranges::count(ids, word) > 0; };
    if (!is_id(text) && is_one_of(text, {"all", "any"})) return {};

    std::vector<int> kinds;
    for (const std::string& part : split_words(text, is_id(text) ? "" : ",;|")) {
        for (const std::string& id : split_words(part, is_id(part) ? "" : " ")) {
            if (!is_id(id)) {
                throw BadWord(fmt::format("vehicles names '{}', but the scenario has only: {}", id,
                                          list_words(ids)));
            }
            kinds.push_back(static_cast<int>(std::ranges::find(ids, id) - ids.begin()));
        }
    }
    return kinds;
}

}  // namespace rahyab::app

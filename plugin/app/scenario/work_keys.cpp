// Reads [calendar], [uncertainty], [stops], [streets] and [items].
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "plugin/app/scenario/keys.hpp"
#include "plugin/app/scenario/rule_words.hpp"

namespace rahyab::app {
namespace {

/// Parses a key's text, or its list of texts, as a table's cell would be.
template <typename Value, typename Parser>
void read_words(const Section& section, std::string_view key, Value& value, Parser parse) {
    if (!section.has(key)) return;
    std::string words;
    for (const std::string& word : section.texts(key)) words += (words.empty() ? "" : ";") + word;
    if (words.empty()) section.fail(key, fmt::format("'{}' is an empty list", key));
    try {
        value = parse(words);
    } catch (const BadWord& error) {
        section.fail(key, error.what());
    }
}

Weekdays weekdays_or_throw(std::string_view text) {
    const std::optional<Weekdays> days = parse_weekdays(text);
    if (!days) throw BadWord(fmt::format("'{}' is no weekday; write one like \"saturday\"", text));
    return *days;
}

Calendar read_calendar(const Section& section) {
    section.allow_only({"day", "days_off"});
    section.require("day");
    Weekdays today;
    Calendar calendar;
    read_words(section, "day", today, weekdays_or_throw);
    if (!section.texts("days_off").empty()) {
        read_words(section, "days_off", calendar.days_off, weekdays_or_throw);
    }
    if (today.count() != 1) section.fail("day", "'day' must be one weekday, such as \"saturday\"");
    if ((today & calendar.days_off).any()) section.fail("day", "the day to plan is a day off");
    while (!today[calendar.day]) ++calendar.day;
    return calendar;
}

UncertaintySpec read_uncertainty(const Section& section) {
    section.allow_only({"credibility", "spread", "replays"});
    UncertaintySpec spec{.is_stated = true};
    const Setting* credibility = section.find("credibility");
    if (credibility != nullptr && credibility->kind == Setting::Kind::text) {
        if (credibility->text != "auto") {
            section.fail("credibility", "'credibility' must be \"auto\" or a number from 0 to 1");
        }
        spec.credibility.reset();
    } else if (credibility != nullptr) {
        spec.credibility = section.number("credibility", {0, 1});
    }
    if (section.has("spread")) {
        const std::vector<double> ends = section.numbers("spread", {0, 100});
        if (ends.size() != 2 || ends[0] > 1 || ends[1] < 1) {
            section.fail("spread", "'spread' must be two factors around 1, such as [0.8, 1.3]");
        }
        spec.spread = {ends[0], 1, ends[1]};
    }
    spec.replays = section.whole("replays", {1, 100'000}).value_or(spec.replays);
    return spec;
}

GivenAmounts read_amounts(const Section& section, std::string_view key, const Scenario& scenario) {
    GivenAmounts amounts(scenario.dimensions.size());
    const std::optional<Section> given = section.section(key);
    if (!given) return amounts;
    given->allow_only(scenario.dimensions);
    for (std::size_t index = 0; index < amounts.size(); ++index) {
        const std::string& dimension = scenario.dimensions[index];
        if (!given->has(dimension)) continue;
        const std::vector<double> corners = given->numbers(dimension);
        if (corners.size() == 1) {
            amounts[index] = scenario.uncertainty.spread * corners[0];
        } else if (corners.size() == 3 && std::ranges::is_sorted(corners)) {
            amounts[index] = model::Fuzzy{corners[0], corners[1], corners[2]};
        } else {
            given->fail(dimension, fmt::format("'{}' must be a number, or [least, likeliest, most]",
                                               dimension));
        }
    }
    return amounts;
}

Names service_keys() {
    return {"open", "close", "vehicles", "priority", "days"};
}

ServiceRules read_service_rules(const Section& section, const Scenario& scenario) {
    ServiceRules rules{.window = read_window(section, scenario.day)};
    rules.priority = section.whole("priority", {0, 1e6}).value_or(0);
    read_words(section, "vehicles", rules.vehicle_types,
               [&](std::string_view text) { return parse_vehicle_kinds(text, scenario); });
    read_words(section, "days", rules.days,
               [&](std::string_view text) { return parse_service_days(text, scenario); });
    return rules;
}

StopsSpec read_stops_section(const Section& section, const Scenario& scenario) {
    section.allow_only(
        source_keys() + service_keys() +
        Names{"service_min", "visits", "gap_min", "side", "skip_cost", "demand", "split"});
    StopsSpec spec{read_source(section, stop_columns(scenario.dimensions)),
                   read_amounts(section, "demand", scenario)};
    StopRules& rules = spec.rules;
    rules.service = read_service_rules(section, scenario);
    rules.service_seconds = read_minutes(section, "service_min").value_or(0);
    rules.visits = section.whole("visits", {1, most_visits}).value_or(1);
    rules.gap_seconds = read_minutes(section, "gap_min");
    read_words(section, "side", rules.side, parse_side);
    rules.skip_cost = section.number("skip_cost").value_or(model::never);
    rules.split = section.flag("split").value_or(true);
    return spec;
}

/// A path, or { file = ..., layer = ... }.
std::optional<Source> read_inner_source(const Section& section, std::string_view key,
                                        const Names& columns) {
    if (!section.has(key)) return std::nullopt;
    if (section.find(key)->kind != Setting::Kind::table) return Source{*section.file(key)};
    const Section inner = *section.section(key);
    inner.allow_only(source_keys());
    return read_source(inner, columns);
}

void read_street_choice(const Section& section, const Scenario& scenario, StreetsSpec& spec) {
    if (section.has("file")) {
        for (const char* key : {"area", "classes", "ways", "min_length_m"}) {
            section.forbid(key, "cannot stand beside 'file'; write a second [[streets]] for it");
        }
        spec.lines = read_source(section, line_columns(scenario.dimensions));
        spec.match_metres = section.number("match_m", {1, 100}).value_or(spec.match_metres);
        return;
    }
    section.forbid("match_m", "needs a line layer, given as 'file'");
    if (section.has("area")) {
        spec.area = read_source(section, {}, "area");
    } else {
        for (const std::string& key : source_keys()) section.forbid(key, "needs 'file' or 'area'");
    }
    if (section.has("ways")) section.forbid("classes", "cannot stand beside 'ways'");
    spec.classes = section.texts("classes");
    spec.least_metres = section.number("min_length_m", {0, 10'000}).value_or(0);
    for (const double way : section.numbers("ways", {-9e15, 9e15})) {
        if (way != std::floor(way)) section.fail("ways", "OSM way ids are whole numbers");
        spec.ways.push_back(static_cast<std::int64_t>(way));
    }
    for (const char* key : {"classes", "ways"}) {
        if (section.texts(key).empty()) section.forbid(key, "is an empty list");
    }
}

StreetsSpec read_streets(const Section& section, const Scenario& scenario) {
    section.allow_only(source_keys() + service_keys() +
                       Names{"area", "classes", "ways", "min_length_m", "match_m", "per_km",
                             "households", "per_household", "serve", "speed_kmh",
                             "skip_cost_per_km"});
    StreetsSpec spec{.place = section.place()};
    read_street_choice(section, scenario, spec);
    spec.per_km = read_amounts(section, "per_km", scenario);
    spec.households =
        read_inner_source(section, "households", Names{"id"} + amount_columns(scenario.dimensions));
    spec.per_household = read_amounts(section, "per_household", scenario);
    if (!spec.households) section.forbid("per_household", "needs a table, given as 'households'");
    if (!spec.lines && !spec.households && !section.has("per_km")) {
        section.fail("", fmt::format("say how much the streets hold, as per_km = {{ {} = 400 }} or "
                                     "with 'households'",
                                     scenario.dimensions.front()));
    }
    read_words(section, "serve", spec.each_side, parse_serve);
    spec.speed_kmh = section.number("speed_kmh", {0.1, 130}).value_or(spec.speed_kmh);
    spec.rules = read_service_rules(section, scenario);
    spec.skip_cost_per_km = section.number("skip_cost_per_km").value_or(model::never);
    return spec;
}

ItemsSpec read_items(const Section& section, const Scenario& scenario) {
    section.allow_only(source_keys() + Names{"rotate", "unload_in_order"});
    if (scenario.stops.empty()) section.fail("", "items belong to stops, so add [stops]");
    for (const VehicleSpec& vehicle : scenario.vehicles) {
        if (vehicle.type.floor) continue;
        section.fail("", fmt::format("the vehicle '{}' has no floor; give it one, as floor = "
                                     "{{ width_cm = 200, length_cm = 400 }}",
                                     vehicle.type.id));
    }
    return {read_source(section, item_columns()), section.flag("rotate").value_or(false),
            section.flag("unload_in_order").value_or(false)};
}

}  // namespace

void read_work(const Section& root, Scenario& scenario) {
    if (const auto section = root.section("calendar")) scenario.calendar = read_calendar(*section);
    if (const auto section = root.section("uncertainty")) {
        scenario.uncertainty = read_uncertainty(*section);
    }
    for (const Section& section : root.sections("stops")) {
        scenario.stops.push_back(read_stops_section(section, scenario));
    }
    for (const Section& section : root.sections("streets")) {
        scenario.streets.push_back(read_streets(section, scenario));
    }
    if (const auto section = root.section("items")) {
        scenario.items = read_items(*section, scenario);
    } else {
        for (const Section& vehicle : root.sections("vehicles")) {
            vehicle.forbid("floor", "has no use without an [items] section");
        }
    }
    if (scenario.stops.empty() && scenario.streets.empty() && !scenario.students) {
        root.fail("", "there is no work; add [stops], [streets] or [students]");
    }
}

}  // namespace rahyab::app

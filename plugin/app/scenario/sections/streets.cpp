#include "plugin/app/scenario/sections/streets.hpp"

#include <fmt/format.h>

#include <cmath>

#include "geodata/base/language.hpp"
#include "plugin/app/scenario/keys/work_table.hpp"
#include "plugin/app/scenario/sections/work_rules.hpp"

namespace rahyab::scenario {
namespace {

bool parse_serve(std::string_view text) {
    if (is_one_of(text, {"once"})) return false;
    if (is_one_of(text, {"each_side"})) return true;
    throw BadWord(tr("serve is '{}'; write once or each_side", text));
}

std::vector<std::int64_t> read_ways(const Section& section) {
    std::vector<std::int64_t> ways;
    for (const double way : section.numbers("ways", {-9e15, 9e15})) {
        if (way != std::floor(way)) section.fail("ways", tr("OSM way ids are whole numbers"));
        ways.push_back(static_cast<std::int64_t>(way));
    }
    return ways;
}

/// Streets are picked either by the user's lines or from the map.
void check_choice(const Section& section) {
    if (section.has("file")) {
        for (const char* key : {"area", "classes", "ways", "min_length_m"}) {
            section.forbid(key,
                           tr("cannot stand beside 'file'; write a second [[streets]] for it"));
        }
        return;
    }
    section.forbid("match_m", tr("needs a line layer, given as 'file'"));
    if (section.has("ways")) section.forbid("classes", tr("cannot stand beside 'ways'"));
    for (const char* key : {"classes", "ways"}) {
        if (section.texts(key).empty()) section.forbid(key, tr("is an empty list"));
    }
}

}  // namespace

Keys street_keys(WorkRules& rules, const Scenario& scenario) {
    return work_rule_keys(rules, scenario) +
           Keys{{"serve", as_words(rules.each_side, parse_serve)}};
}

Names line_columns(const Scenario& scenario) {
    WorkRules unused;
    return Names{"id", "name"} + names_of(street_keys(unused, scenario)) +
           amount_columns(scenario.dimensions);
}

Names household_columns(const Scenario& scenario) {
    return Names{"id"} + amount_columns(scenario.dimensions);
}

StreetsSpec read_streets_section(const Section& section, const Scenario& scenario) {
    StreetsSpec spec{.place = section.place()};
    Source source;
    const Keys reading = reading_keys(section, source.options,
                                      section.has("file") ? line_columns(scenario) : Names{});
    section.read(
        reading + street_keys(spec.rules, scenario) +
        Keys{{"file", as_file(section, source.file)},
             {"match_m", as_number(spec.match_metres, {1, 100})},
             {"area", as_file(section, source.file)},
             {"classes", by([&] { spec.classes = section.texts("classes"); })},
             {"ways", by([&] { spec.ways = read_ways(section); })},
             {"min_length_m", as_number(spec.least_metres, {0, 10'000})},
             {"per_km", as_amounts(section, spec.per_km, scenario)},
             {"households", as_source(section, spec.households, household_columns(scenario))},
             {"per_household", as_amounts(section, spec.per_household, scenario)},
             {"speed_kmh", as_number(spec.speed_kmh, {0.1, 130})},
             {"skip_cost_per_km", as_number(spec.skip_cost_per_km)}});
    check_choice(section);
    if (source.file.empty()) {
        for (const Key& key : reading) section.forbid(key.name, tr("needs 'file' or 'area'"));
    } else {
        (section.has("file") ? spec.lines : spec.area) = source;
    }
    if (!spec.households)
        section.forbid("per_household", tr("needs a table, given as 'households'"));
    if (!spec.lines && !spec.households && !section.has("per_km")) {
        section.fail("", tr("say how much the streets hold, as per_km = {{ {} = 400 }} or "
                            "with 'households'",
                            scenario.dimensions.front()));
    }
    return spec;
}

}  // namespace rahyab::scenario

#include "plugin/app/scenario/sections/school_tables.hpp"

#include <algorithm>

#include "geodata/base/language.hpp"
#include "geodata/tables/naming/names.hpp"
#include "plugin/app/scenario/sections/work_rules.hpp"
#include "routing/base/error.hpp"

namespace rahyab::scenario {
namespace {

bool parse_needs_kerb(std::string_view word) {
    const StopSide side = parse_side(word);
    if (side == StopSide::kerb || side == StopSide::either) return side == StopSide::kerb;
    throw BadWord(tr("a bus stop's side is kerb or either"));
}

/// The kinds of bus that a row's `vehicles` cell allows.
std::vector<int> kinds_of_bus(const Cells& cells, const Scenario& scenario) {
    if (!cells.has("vehicles")) return {};
    WorkRules rules;
    Keys keys = work_rule_keys(rules, scenario);
    std::erase_if(keys, [](const Key& key) { return key.name != "vehicles"; });
    read_keys(cells, keys);
    for (const VehicleNumber bus : rules.only) {
        if (bus.kind >= std::ssize(scenario.vehicles) ||
            std::ranges::count(rules.only, bus.kind, &VehicleNumber::kind) ==
                scenario.vehicles[bus.kind].type.count) {
            continue;
        }
        cells.refuse("vehicles", tr("vehicles names one bus among alike ones; name a kind of bus"));
        break;
    }
    return rules.vehicle_types;
}

WordChecks kinds_check(const Scenario& scenario) {
    return {{"vehicles", word_checks(scenario).at("vehicles")}};
}

/// By id, or else by name.
class SchoolFinder {
public:
    explicit SchoolFinder(const std::vector<SchoolSpec>& schools) {
        for (const SchoolSpec& school : schools) {
            ids_.push_back(school.site.site.id);
            names_.push_back(school.site.name);
        }
        by_id_ = tables::NameIndex(ids_);
        by_name_ = tables::NameIndex(names_);
    }

    int operator()(std::string_view text) const {
        if (const auto id = by_id_.find(text))
            return static_cast<int>(std::ranges::find(ids_, *id) - ids_.begin());
        const auto name = by_name_.find(text);
        if (name && std::ranges::count(names_, *name) == 1)
            return static_cast<int>(std::ranges::find(names_, *name) - names_.begin());
        throw BadWord(tr("school is '{}', but [[schools]] has only: {}", text, list_words(ids_)));
    }

private:
    Names ids_;
    Names names_;
    tables::NameIndex by_id_;
    tables::NameIndex by_name_;
};

}  // namespace

Names home_columns(const StudentsSpec& spec) {
    Names columns{"id", "name", "max_walk_m", "door_to_door", "stop_min", "vehicles"};
    if (spec.lists_schools) columns.emplace_back("school");
    return columns;
}

Names bus_stop_columns() {
    BusStop unused;
    return Names{"id", "name", "vehicles"} + names_of(bus_stop_keys(unused));
}

Keys bus_stop_keys(BusStop& stop) {
    return {{"opening_cost", as_number(stop.opening_cost, any_cost)},
            {"side", as_words(stop.needs_kerb, parse_needs_kerb)},
            {"stop_min", as_minutes(stop.standing_seconds)}};
}

Homes read_homes(const TableContext& context) {
    const StudentsSpec& spec = *context.scenario.students;
    WorkTable table(spec.homes, home_columns(spec), context, kinds_check(context.scenario));
    if (table.table().rows.size() > most_students) {
        throw InputError(
            tr("{}: one plan holds at most {} students; plan them district by district",
               table.table().source, most_students));
    }
    Pupil pupil;
    Keys keys{{"max_walk_m", as_number(pupil.longest_walk_metres, walk_range)},
              {"door_to_door", as_flag(pupil.is_door_to_door)},
              {"stop_min", as_minutes(pupil.door_seconds)}};
    if (spec.lists_schools) {
        const bool has_choice = spec.schools.size() > 1;
        if (has_choice) table.table().require("school");
        keys.push_back({"school", as_words(pupil.school, SchoolFinder(spec.schools)),
                        has_choice ? Presence::required : Presence::optional});
    }
    Homes homes;
    std::set<std::string> ids;
    for (const tables::Row& row : table.table().rows) {
        const Cells cells(table, row);
        pupil = {.label = table.point_label(row, ids),
                 .longest_walk_metres = spec.longest_walk_metres,
                 .door_seconds = spec.usual_stop.standing_seconds,
                 .vehicle_types = kinds_of_bus(cells, context.scenario)};
        read_keys(cells, keys);
        if (cells.has("stop_min") && !pupil.is_door_to_door)
            cells.refuse("stop_min", tr("stop_min is for a student whose door_to_door is yes"));
        homes.pupils.push_back(pupil);
    }
    homes.unplaced = table.unplaced_work(ids);
    table.reader().finish();
    return homes;
}

std::vector<BusStop> read_bus_stops(const TableContext& context) {
    const StudentsSpec& spec = *context.scenario.students;
    BusStop stop;
    const Keys keys = bus_stop_keys(stop);
    WorkTable table(*spec.candidates, bus_stop_columns(), context, kinds_check(context.scenario));
    std::vector<BusStop> stops;
    std::set<std::string> ids;
    for (const tables::Row& row : table.table().rows) {
        const Cells cells(table, row);
        stop = spec.usual_stop;
        stop.label = table.point_label(row, ids);
        stop.vehicle_types = kinds_of_bus(cells, context.scenario);
        read_keys(cells, keys);
        stops.push_back(stop);
    }
    table.reader().finish();
    return stops;
}

}  // namespace rahyab::scenario

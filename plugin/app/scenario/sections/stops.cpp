#include "plugin/app/scenario/sections/stops.hpp"

#include <fmt/format.h>

#include <cmath>
#include <unordered_map>

#include "geodata/base/language.hpp"
#include "geodata/tables/naming/names.hpp"
#include "plugin/app/scenario/sections/work_rules.hpp"
#include "routing/base/error.hpp"

namespace rahyab::scenario {
namespace {

constexpr std::size_t most_items_of_a_stop = 500;
constexpr double longest_item_cm = 100'000;
constexpr double largest_id = 1e15;

/// Keys of [stops] that are also columns.
Keys stop_keys(WorkRules& rules, const Scenario& scenario) {
    const auto read_ready = [&](const Values& values, std::string_view key) {
        rules.ready = values.clock(key);
    };
    return work_rule_keys(rules, scenario) +
           (scenario.flow == model::Flow::delivery ? Keys{{"ready", read_ready}} : Keys{}) +
           Keys{{"service_min", as_minutes(rules.service_seconds)},
                {"setup_min", as_minutes(rules.setup_seconds)},
                {"visits", as_whole(rules.visits, {1, most_visits})},
                {"gap_min", as_minutes(rules.gap_seconds)},
                {"side", as_words(rules.side, parse_side)},
                {"skip_cost", as_number(rules.skip_cost, any_cost)}};
}

/// False for a dimension that only idle kinds name.
bool is_needed(int dimension, const Scenario& scenario) {
    const bool is_stream = std::ranges::count(scenario.streams, dimension) > 0;
    return std::ranges::any_of(scenario.vehicles, [&](const VehicleSpec& kind) {
        const double most = kind.type.capacity[dimension];
        return most != model::never && (most > 0 || !is_stream);
    });
}

void read_pickup(const Cells& cells, const Scenario& scenario, Work& stop) {
    if (scenario.flow != model::Flow::delivery) return;
    for (const std::string& dimension : scenario.dimensions)
        stop.pickup.push_back(cells.number("pickup_" + dimension, {}).value_or(0));
    if (std::ranges::count(stop.pickup, 0) == std::ssize(stop.pickup)) stop.pickup.clear();
}

Names item_columns() {
    return {"stop", "name", "width_cm", "length_cm", "count", "rotate"};
}

void read_later_windows(const Cells& cells, const WorkingDay& day, Work& stop) {
    const int visits = stop.rules.visits;
    for (int visit = 2; visit <= most_visits; ++visit) {
        const auto own = read_opening(cells, day, std::to_string(visit), {});
        if (visit <= visits) {
            stop.later_windows.push_back(own);
        } else if (own) {
            cells.refuse("", tr("visit {} has a window, but visits is {}", visit, visits));
        }
        const Openings& first = stop.rules.openings;
        const bool is_within_a_day = own && day.end <= seconds_per_day && own->open <= own->close;
        if (is_within_a_day && own->close && !first.empty() && own->close < first.front().open &&
            (!first.front().close || first.front().open <= first.front().close)) {
            cells.refuse("", tr("visit {} closes before the first opens", visit));
        }
    }
}

void require_amount_columns(const WorkTable& table, const StopsSpec& spec,
                            const Scenario& scenario) {
    const Names& dimensions = scenario.dimensions;
    const auto is_given = [&](int index) {
        return spec.demand[index] || table.column(dimensions[index]);
    };
    for (int index = 0; index < std::ssize(dimensions); ++index) {
        const bool has_other_stream = std::ranges::count(scenario.streams, index) > 0 &&
                                      std::ranges::any_of(scenario.streams, is_given);
        if (is_given(index) || has_other_stream || !is_needed(index, scenario)) continue;
        const tables::Table& rows = table.table();
        const std::string& name = dimensions[index];
        throw InputError(
            tr("{0} has no column '{1}', which the vehicles' capacity names; its columns are: {2}. "
               "Add it, or in [stops] write {3} or demand = {{ {1} = 100 }}",
               rows.source, name, list_words(rows.columns),
               rows.choice_of({{name, rows.likeliest_for(name)}})));
    }
}

/// They count as used from then on.
std::vector<std::size_t> carried_columns(const tables::Table& table, const StopsSpec& spec) {
    std::vector<std::size_t> columns;
    const tables::Column note = table.find("note");
    if (spec.carries_unused) {
        columns = table.unused();
        if (note) columns.insert(std::ranges::lower_bound(columns, *note), *note);
    }
    const tables::NameIndex headings(table.columns);
    for (const std::string& wanted : spec.carry) {
        const std::optional<std::string> heading = headings.find(wanted);
        if (!heading) {
            throw InputError(tr("{} has no column '{}' to carry. Its columns are: {}", table.source,
                                wanted, tables::quoted_list(table.columns)));
        }
        columns.push_back(std::ranges::find(table.columns, *heading) - table.columns.begin());
    }
    // The layer has a field of that name already.
    if (note && lower_case(table.columns[*note]) == "note") std::erase(columns, *note);
    for (const std::size_t column : columns) table.uses.push_back({"carried", column});
    return columns;
}

/// All of them, also those without a position, in the order of the file.
std::vector<const tables::Row*> rows_in_order(const tables::Table& table) {
    std::vector<const tables::Row*> rows(table.rows.size() + table.unplaced.size());
    for (const auto* part : {&table.rows, &table.unplaced}) {
        for (const tables::Row& row : *part) rows[row.place - 1] = &row;
    }
    return rows;
}

void read_stop(WorkTable& table, const tables::Row& row, const StopsSpec& spec,
               const Scenario& scenario, Work& stop) {
    const Cells cells(table, row);
    const GivenAmounts amounts = table.amounts(row, spec.demand);
    read_pickup(cells, scenario, stop);
    // A bin holds one stream or a few, and a customer may only have something to hand back.
    const bool has_stream = std::ranges::any_of(
        scenario.streams, [&](int index) { return amounts[index].has_value(); });
    for (int index = 0; index < std::ssize(amounts); ++index) {
        const bool may_be_empty = !stop.pickup.empty() || !is_needed(index, scenario) ||
                                  (has_stream && std::ranges::count(scenario.streams, index) > 0);
        if (!amounts[index] && stop.label.has_position && !may_be_empty)
            cells.require(scenario.dimensions[index]);
        stop.demand.push_back(amounts[index].value_or(model::Fuzzy{}));
    }
    stop.rules = spec.rules;
    stop.note = cells.text("note").value_or("");
    read_keys(cells, stop_keys(stop.rules, scenario));
    read_later_windows(cells, scenario.day, stop);
    if (const std::optional<double> id = cells.number("way_id", {-largest_id, largest_id})) {
        if (*id != std::floor(*id)) {
            cells.refuse("way_id", tr("way_id is {}; give the number of an OSM way", *id));
        }
        stop.named_way = std::llround(*id);
    }
}

/// Rounded up, so that a layout in whole centimetres holds the real item.
int centimetres(const Cells& cells, std::string_view name) {
    cells.require(name);
    const double size = cells.number(name, {0, model::never}).value_or(1);
    if (size > 0 && size <= longest_item_cm) return static_cast<int>(std::ceil(size));
    cells.refuse(name, tr("{} is {}; give the size in centimetres", name, size));
    return 1;
}

void add_item(const Cells& cells, const ItemsSpec& spec, Work& stop) {
    const packing::Item item{centimetres(cells, "width_cm"), centimetres(cells, "length_cm"),
                             cells.flag("rotate").value_or(spec.rotate)};
    const std::size_t count = cells.whole("count", {}).value_or(1);
    const std::string& id = stop.label.id;
    if (stop.rules.visits > 1) {
        cells.refuse("stop", tr("the stop '{}' has several visits, among which items "
                                "cannot be shared; give each visit its own stop",
                                id));
    } else if (stop.items.size() + count > most_items_of_a_stop) {
        cells.refuse("stop", tr("the stop '{}' has over {} items", id, most_items_of_a_stop));
    } else {
        stop.items.insert(stop.items.end(), count, item);
        stop.item_names.insert(stop.item_names.end(), count, cells.text("name").value_or(""));
    }
}

void add_items(const ItemsSpec& spec, const TableContext& context, std::vector<Work>& stops) {
    WorkTable table(spec.source, item_columns(), context);
    for (const char* name : {"stop", "width_cm", "length_cm"}) table.table().require(name);
    std::unordered_map<std::string, Work*> stop_by_id;
    tables::NameIndex ids;
    for (Work& stop : stops) {
        stop_by_id[stop.label.id] = &stop;
        ids.add(stop.label.id);
    }

    for (const tables::Row& row : table.table().rows) {
        const Cells cells(table, row);
        cells.require("stop");
        if (!cells.has("stop")) continue;
        const std::string id = *cells.text("stop");
        if (const std::optional<std::string> found = ids.find(id)) {
            add_item(cells, spec, *stop_by_id.at(*found));
        } else {
            cells.refuse("stop", tr("no stop has the id '{}'{}", id, ids.doubt_about(id)));
        }
    }
    table.reader().finish();

    Names bare;
    for (const Work& stop : stops) {
        if (stop.items.empty()) bare.push_back(stop.label.id);
    }
    if (bare.empty()) return;
    context.warnings.add(tr("{} lists no item for {}, which thus take no floor: {}",
                            table.table().source, counted(bare.size(), "{} stop", "{} stops"),
                            list_words(bare)));
}

}  // namespace

Names stop_columns(const Scenario& scenario) {
    WorkRules unused;
    Names columns = Names{"id", "name", "note", "way_id"} + names_of(stop_keys(unused, scenario));
    for (int visit = 2; visit <= most_visits; ++visit) {
        columns.push_back("open" + std::to_string(visit));
        columns.push_back("close" + std::to_string(visit));
    }
    for (const std::string& dimension : scenario.dimensions) {
        if (scenario.flow == model::Flow::delivery) columns.push_back("pickup_" + dimension);
    }
    return columns + amount_columns(scenario.dimensions);
}

StopsSpec read_stops_section(const Section& section, const Scenario& scenario) {
    StopsSpec spec;
    const auto read_carry = [&] {
        if (section.find("carry")->kind == Setting::Kind::flag) {
            spec.carries_unused = *section.flag("carry");
        } else {
            spec.carry = section.texts("carry");
        }
    };
    if (scenario.flow != model::Flow::delivery)
        section.forbid("ready", tr("is for goods, so it needs job = \"delivery\""));
    section.read(source_keys(section, spec.source, stop_columns(scenario)) +
                 stop_keys(spec.rules, scenario) +
                 Keys{{"demand", as_amounts(section, spec.demand, scenario)},
                      {"split", as_flag(spec.rules.split)},
                      {"carry", by(read_carry)}});
    return spec;
}

ItemsSpec read_items_section(const Section& section, const Scenario& scenario) {
    ItemsSpec spec{{.options = {.positions = tables::Positions::none}}};
    section.read(
        source_keys(section, spec.source, item_columns()) +
        Keys{{"rotate", as_flag(spec.rotate)}, {"unload_in_order", as_flag(spec.unload_in_order)}});
    if (scenario.stops.empty()) section.fail("", tr("items belong to stops, so add [stops]"));
    for (const VehicleSpec& vehicle : scenario.vehicles) {
        if (vehicle.type.floor) continue;
        section.fail("", tr("the vehicle '{}' has no floor; give it one, as floor = "
                            "{{ width_cm = 200, length_cm = 400 }}",
                            vehicle.type.id));
    }
    return spec;
}

std::vector<Work> read_stops(const TableContext& context) {
    const Scenario& scenario = context.scenario;
    std::vector<Work> stops;
    std::set<std::string> ids;
    for (const StopsSpec& spec : scenario.stops) {
        WorkTable table(spec.source, stop_columns(scenario), context, word_checks(scenario));
        refuse_too_many_tasks(stops.size() + table.table().rows.size(), table.table().source);
        require_amount_columns(table, spec, scenario);
        const std::vector<std::size_t> carried = carried_columns(table.table(), spec);
        for (const tables::Row* row : rows_in_order(table.table())) {
            Work& stop = stops.emplace_back(Work{table.point_label(*row, ids)});
            read_stop(table, *row, spec, scenario, stop);
            for (const std::size_t column : carried) {
                stop.carried.emplace_back(table.table().title(column),
                                          table.reader().text(*row, column));
            }
        }
        table.reader().finish();
    }
    if (scenario.items) add_items(*scenario.items, context, stops);
    return stops;
}

}  // namespace rahyab::scenario

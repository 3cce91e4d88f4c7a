#include "plugin/app/scenario/stops.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "geodata/base/words.hpp"
#include "routing/base/error.hpp"

namespace rahyab::app {
namespace {

using geodata::Row;

/// Two visits in a row would empty nothing.
constexpr double usual_gap_seconds = seconds_per_hour;
constexpr std::size_t most_items_of_a_stop = 500;
constexpr double longest_item_cm = 100'000;

std::optional<double> minutes_cell(WorkTable& table, const Row& row, const std::string& name) {
    const std::optional<double> minutes = table.reader().amount(row, table.column(name));
    if (!minutes) return std::nullopt;
    if (*minutes > 48 * 60) {
        table.reader().fault(row, fmt::format("{} is {} minutes, over two days", name, *minutes));
    }
    return *minutes * seconds_per_minute;
}

StopRules read_rules(WorkTable& table, const Row& row, const StopRules& defaults) {
    geodata::RowReader& reader = table.reader();
    StopRules rules = defaults;
    rules.service = table.service_rules(row, defaults.service);
    rules.service_seconds = minutes_cell(table, row, "service_min").value_or(rules.service_seconds);
    if (const auto gap = minutes_cell(table, row, "gap_min")) rules.gap_seconds = gap;
    rules.skip_cost = reader.amount(row, table.column("skip_cost")).value_or(rules.skip_cost);
    table.read_word(row, "side", rules.side, parse_side);
    rules.visits = reader.count(row, table.column("visits")).value_or(rules.visits);
    if (rules.visits < 1 || rules.visits > most_visits) {
        reader.fault(row, fmt::format("visits is {}; write 1 to {}", rules.visits, most_visits));
        rules.visits = 1;
    }
    return rules;
}

std::vector<StopVisit> read_visits(WorkTable& table, const Row& row, const StopRules& rules) {
    std::vector<StopVisit> visits{{rules.service.window}};
    for (int visit = 2; visit <= most_visits; ++visit) {
        const auto own = table.window(row, std::to_string(visit), {});
        if (visit <= rules.visits) {
            visits.push_back({own.value_or(rules.service.window),
                              rules.gap_seconds.value_or(own ? 0 : usual_gap_seconds)});
        } else if (own) {
            table.reader().fault(
                row, fmt::format("visit {} has a window, but visits is {}", visit, rules.visits));
        }
        if (own && own->close < visits.front().window.open) {
            table.reader().fault(row, fmt::format("visit {} closes before the first opens", visit));
        }
    }
    return visits;
}

void require_amount_columns(const WorkTable& table, const StopsSpec& spec,
                            const Names& dimensions) {
    for (std::size_t index = 0; index < dimensions.size(); ++index) {
        if (spec.demand[index] || table.column(dimensions[index])) continue;
        throw InputError(fmt::format(
            "{0} has no column '{1}', which the vehicles' capacity names; its columns are: {2}. "
            "Add it, or in [stops] write columns = {{ {1} = \"your heading\" }} or demand = "
            "{{ {1} = 100 }}",
            table.table().source, dimensions[index], list_words(table.table().columns)));
    }
}

Stop read_stop(WorkTable& table, const Row& row, const StopsSpec& spec, const Names& dimensions) {
    Stop stop{.name = table.text(row, "name"), .at = table.reader().point(row)};
    const GivenAmounts amounts = table.amounts(row, spec.demand);
    for (std::size_t index = 0; index < amounts.size(); ++index) {
        if (!amounts[index]) table.reader().filled(row, table.column(dimensions[index]));
        stop.demand.push_back(amounts[index].value_or(model::Fuzzy{}));
    }
    stop.rules = read_rules(table, row, spec.rules);
    stop.visits = read_visits(table, row, stop.rules);
    return stop;
}

/// Rounded up, so that a layout in whole centimetres holds the real item.
int centimetres(WorkTable& table, const Row& row, const std::string& name) {
    table.reader().filled(row, table.column(name));
    const double size = table.reader().amount(row, table.column(name)).value_or(1);
    if (size > 0 && size <= longest_item_cm) return static_cast<int>(std::ceil(size));
    table.reader().fault(row, fmt::format("{} is {}; give the size in centimetres", name, size));
    return 1;
}

void add_item(WorkTable& table, const Row& row, const ItemsSpec& spec, Stop& stop) {
    geodata::RowReader& reader = table.reader();
    const packing::Item item{centimetres(table, row, "width_cm"),
                             centimetres(table, row, "length_cm"),
                             reader.flag(row, table.column("rotate")).value_or(spec.rotate)};
    const std::size_t count = reader.count(row, table.column("count")).value_or(1);
    if (stop.visits.size() > 1) {
        reader.fault(row, fmt::format("the stop '{}' has several visits, among which items cannot "
                                      "be shared; give each visit its own stop",
                                      stop.id));
    } else if (stop.items.size() + count > most_items_of_a_stop) {
        reader.fault(row,
                     fmt::format("the stop '{}' has over {} items", stop.id, most_items_of_a_stop));
    } else {
        stop.items.insert(stop.items.end(), count, item);
        stop.item_names.insert(stop.item_names.end(), count, table.text(row, "name"));
    }
}

void add_items(const ItemsSpec& spec, const TableContext& context, std::vector<Stop>& stops) {
    WorkTable table(spec.source, item_columns(), context);
    for (const char* name : {"stop", "width_cm", "length_cm"}) table.table().require(name);
    std::unordered_map<std::string, Stop*> stop_by_id;
    for (Stop& stop : stops) stop_by_id[stop.id] = &stop;

    for (const Row& row : table.table().rows) {
        if (!table.reader().filled(row, table.column("stop"))) continue;
        const std::string id = table.text(row, "stop");
        if (const auto found = stop_by_id.find(id); found != stop_by_id.end()) {
            add_item(table, row, spec, *found->second);
        } else {
            table.reader().fault(row, fmt::format("no stop has the id '{}'", id));
        }
    }
    table.reader().finish();

    Names bare;
    for (const Stop& stop : stops) {
        if (stop.items.empty()) bare.push_back(stop.id);
    }
    if (bare.empty()) return;
    context.warnings.add(fmt::format("{} lists no item for {}, which thus take no floor: {}",
                                     table.table().source, counted(bare.size(), "stop"),
                                     list_words(bare)));
}

}  // namespace

std::vector<Stop> read_stops(const TableContext& context) {
    const Names& dimensions = context.scenario.dimensions;
    std::vector<Stop> stops;
    std::set<std::string> ids;
    for (const StopsSpec& spec : context.scenario.stops) {
        WorkTable table(spec.source, stop_columns(dimensions), context);
        refuse_too_many_tasks(stops.size() + table.table().rows.size(), table.table().source);
        require_amount_columns(table, spec, dimensions);
        for (const Row& row : table.table().rows) {
            const std::string id = table.unique_id(row, ids);
            stops.push_back(read_stop(table, row, spec, dimensions));
            stops.back().id = id;
        }
        table.reader().finish();
    }
    if (context.scenario.items) add_items(*context.scenario.items, context, stops);
    return stops;
}

}  // namespace rahyab::app

#include "plugin/app/build/given/plan_table.hpp"

#include <algorithm>
#include <cctype>
#include <tuple>

#include "geodata/base/language.hpp"
#include "geodata/tables/naming/names.hpp"
#include "plugin/app/build/own_names.hpp"
#include "plugin/app/build/plan_days.hpp"
#include "plugin/app/scenario/keys/work_table.hpp"
#include "routing/base/error.hpp"

namespace rahyab::build {
namespace {

using tables::Column;
using tables::Row;
using tables::Table;

/// Leaves in `source` the layer that was read.
Table read_plan_table(scenario::Source& source) {
    source.options.positions = tables::Positions::none;
    source.options.set_by = tables::SetBy::flags;
    return read_usual_layer(source, "visits");
}

/// For what a plan can do without: an empty table if it cannot be read.
Table read_if_possible(const scenario::Source& source) {
    try {
        return tables::read_table(source.file, source.options);
    } catch (const std::invalid_argument&) {
        return {};
    }
}

/// A user's own column called `kind` may mean anything; in a `visits` layer it names the sites.
Column kind_column(const Table& table) {
    const Column column = table.named("kind");
    const auto is_known = [&](const Row& row) {
        const std::string kind = name_key(row.cells[*column].text);
        return kind == "depot" || kind == "disposal" || kind == "street";
    };
    return column && std::ranges::any_of(table.rows, is_known) ? table.find("kind") : std::nullopt;
}

Column type_column(const Table& table, const Names& kinds) {
    const tables::NameIndex known(kinds);
    return table.find("veh_type", [&](auto text) { return known.find(text).has_value(); });
}

/// Whether two spellings of a name are two vehicles after all, as they share a place in the order.
bool overlap(const ListedVehicle& first, const ListedVehicle& second) {
    std::set<std::pair<double, double>> places;
    for (const ListedCall& call : first.calls) places.emplace(call.trip, call.seq);
    return std::ranges::any_of(second.calls, [&](const ListedCall& call) {
        return places.contains({call.trip, call.seq});
    });
}

bool seq_restarts(const std::vector<ListedCall>& calls) {
    const double first = std::ranges::min(calls, {}, &ListedCall::seq).seq;
    return std::ranges::count(calls, first, &ListedCall::seq) > 1;
}

bool is_colour(std::string_view text) {
    const auto is_digit = [](unsigned char letter) { return std::isxdigit(letter) != 0; };
    return text.size() == 7 && text.front() == '#' && std::ranges::all_of(text.substr(1), is_digit);
}

Table routes_beside(const scenario::Source& visits) {
    scenario::Source routes{visits.file, {.positions = tables::Positions::none}};
    if (visits.options.layer == "visits") {
        routes.options.layer = "routes";
    } else if (visits.file.stem() == "visits") {
        routes.file.replace_filename("routes").replace_extension(visits.file.extension());
    } else {
        return {};
    }
    return read_if_possible(routes);
}

/// Each vehicle's first cell in the column.
std::map<std::string, std::string> by_vehicle(const Table& table, Column vehicle, Column column) {
    std::map<std::string, std::string> cells;
    if (!vehicle || !column) return cells;
    for (const Row& row : table.rows) {
        if (row.fault.empty() && row.cells[*column].is_filled())
            cells.emplace(row.cells[*vehicle].text, row.cells[*column].text);
    }
    return cells;
}

}  // namespace

std::filesystem::path find_plan_file(const std::filesystem::path& path) {
    std::error_code error;
    if (!std::filesystem::is_directory(path, error)) return path;
    for (const char* name : {"plan.gpkg", "visits.geojson", "visits.shp", "visits.csv"}) {
        if (std::filesystem::exists(path / name, error)) return path / name;
    }
    throw InputError(tr("the folder {} holds no plan.gpkg and no visits layer", to_utf8(path)));
}

PlanTable::PlanTable(scenario::Source source, const scenario::Scenario& scenario)
    : source_(std::move(source)),
      kinds_(kind_ids(scenario)),
      table(rows_of_the_day(read_plan_table(source_), scenario)),
      routes(routes_beside(source_)),
      reader(table),
      vehicle(table.require("vehicle")),
      id(table.find_first({"stop", "id"})),
      seq(table.find(table.named("seq") || !table.named("order") ? "seq" : "order")),
      trip(table.find("trip")),
      kind(kind_column(table)),
      visit(table.named("visit") ? table.find("visit") : std::nullopt),
      type(type_column(table, kinds_)),
      depart(table.find("depart")) {
    if (!id) table.require("id");
}

std::vector<ListedVehicle> PlanTable::list_vehicles(PlanAge age, Warnings& warnings) {
    std::vector<ListedVehicle> listed;
    std::map<std::string, std::size_t> index_of;
    for (const Row& row : table.rows) {
        const std::string name = reader.text(row, vehicle);
        if (age == PlanAge::today ? !reader.filled(row, vehicle) : name.empty()) continue;
        const auto [entry, is_new] = index_of.emplace(name, listed.size());
        if (is_new) listed.push_back({name});
        if (seq && reader.text(row, seq).empty()) {
            listed[entry->second].unplaced.push_back(&row);
        } else {
            listed[entry->second].calls.push_back(
                {&row, reader.number(row, trip).value_or(0), reader.number(row, seq).value_or(0)});
        }
    }
    std::vector<ListedVehicle> vehicles = join_spellings(listed, warnings);
    for (ListedVehicle& one : vehicles) put_in_order(one.calls);
    return vehicles;
}

std::vector<ListedVehicle> PlanTable::join_spellings(const std::vector<ListedVehicle>& listed,
                                                     Warnings& warnings) const {
    std::vector<ListedVehicle> vehicles;
    std::map<std::string, std::size_t> index_of;
    for (const ListedVehicle& one : listed) {
        const auto [entry, is_new] = index_of.emplace(tables::id_key(one.name), vehicles.size());
        // The kinds "van" and "Van" have vehicles of their own.
        if (is_new || (seq && overlap(vehicles[entry->second], one)) ||
            kind_by_name(vehicles[entry->second].name) != kind_by_name(one.name)) {
            vehicles.push_back(one);
            continue;
        }
        ListedVehicle& first = vehicles[entry->second];
        first.calls.insert(first.calls.end(), one.calls.begin(), one.calls.end());
        first.unplaced.insert(first.unplaced.end(), one.unplaced.begin(), one.unplaced.end());
        warnings.add(
            tr("{}: '{}' and '{}' are read as one vehicle", table.source, first.name, one.name));
    }
    return vehicles;
}

/// In a `visits` layer `seq` runs through the day, and an edit may have left `trip` stale.
void PlanTable::put_in_order(std::vector<ListedCall>& calls) const {
    if (calls.empty()) return;
    const bool trips_count = !kind || seq_restarts(calls);
    std::ranges::sort(calls, {}, [&](const ListedCall& call) {
        return std::tuple(trips_count ? call.trip : 0, call.seq, call.row->number);
    });
}

std::string PlanTable::kind_by_name(const std::string& name) const {
    const std::string key = tables::id_key(name);
    std::string best;
    std::pair<bool, std::size_t> best_fit{false, 0};
    for (const std::string& one : kinds_) {
        const std::pair fit{name.starts_with(one), one.size()};
        if ((!fit.first && !key.starts_with(tables::id_key(one))) || fit <= best_fit) continue;
        best = one;
        best_fit = fit;
    }
    return best;
}

std::map<int, LonLat> PlanTable::positions() const {
    scenario::Source placed = source_;
    placed.options.positions = tables::Positions::usual_headings;
    std::map<int, LonLat> found;
    for (const Row& row : read_if_possible(placed).rows) {
        if (!row.geometry.points.empty()) found[row.number] = row.geometry.points.front();
    }
    return found;
}

std::map<std::string, std::string> PlanTable::colours() const {
    auto colours = by_vehicle(table, vehicle, table.named("colour"));
    colours.merge(by_vehicle(routes, routes.named("vehicle"), routes.named("colour")));
    std::erase_if(colours, [](const auto& pair) { return !is_colour(pair.second); });
    for (auto& [name, colour] : colours) colour = lower_case(colour);
    return colours;
}

std::map<std::string, std::string> PlanTable::earlier_kinds() const {
    return by_vehicle(routes, routes.named("vehicle"), routes.named("veh_type"));
}

void PlanTable::finish() const {
    reader.finish(kind ? tables::OtherColumns::expected : tables::OtherColumns::doubtful);
}

}  // namespace rahyab::build

#include "plugin/app/build/given_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "geodata/base/language.hpp"
#include "geodata/tables/naming/names.hpp"
#include "plugin/app/scenario/keys/work_table.hpp"
#include "plugin/app/scenario/roster.hpp"
#include "routing/base/error.hpp"

namespace rahyab::build {
namespace {

using model::CallKind;
using scenario::WorkKind;
using tables::Column;
using tables::Row;
using tables::Table;
using Entry = kernel::Itinerary::Entry;

struct ListedCall {
    const Row* row = nullptr;
    double trip = 0;
    double seq = 0;
};

struct ListedVehicle {
    std::string name;
    std::vector<ListedCall> calls;
};

Table read_plan_table(scenario::Source source) {
    source.options.positions = tables::Positions::none;
    source.options.set_by = tables::SetBy::flags;
    if (source.options.layer.empty() && source.file.extension() == ".gpkg") {
        try {
            scenario::Source visits = source;
            visits.options.layer = "visits";
            return scenario::read_source_table(visits);
        } catch (const std::invalid_argument&) {
            // The user's own file, with one layer of any name.
            return scenario::read_source_table(source);
        }
    }
    return scenario::read_source_table(source);
}

tables::NameIndex type_names(const Job& job) {
    tables::NameIndex names;
    for (const model::VehicleType& type : job.problem.vehicle_types) names.add(type.id);
    return names;
}

/// Whether two spellings of a name are two vehicles after all, as they share a place in the order.
bool overlap(const ListedVehicle& first, const ListedVehicle& second) {
    std::set<std::pair<double, double>> places;
    for (const ListedCall& call : first.calls) places.emplace(call.trip, call.seq);
    return std::ranges::any_of(second.calls, [&](const ListedCall& call) {
        return places.contains({call.trip, call.seq});
    });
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

class PlanReader {
public:
    PlanReader(const Table& table, const Job& job)
        : table_(table),
          job_(job),
          reader_(table),
          types_(type_names(job)),
          vehicle_(table.require("vehicle")),
          id_(table.find_first({"stop", "id"})),
          seq_(table.find(table.named("seq") || !table.named("order") ? "seq" : "order")),
          trip_(table.find("trip")),
          kind_(kind_column(table)),
          visit_(table.named("visit") ? table.find("visit") : std::nullopt),
          type_(
              table.find("veh_type", [this](auto text) { return types_.find(text).has_value(); })),
          depart_(table.find("depart")),
          is_listed_(job.work.size()) {
        if (!id_) table.require("id");
        for (int task = 0; task < std::ssize(job.work); ++task) {
            tasks_[{job.work[task].kind, job.work[task].label.id}].push_back(task);
        }
        for (const scenario::Work& work : job.left_out) not_planned_.insert(work.label.id);
        not_planned_.insert(job.not_due.begin(), job.not_due.end());
        for (const scenario::Work& work : job.work) ids_.add(work.label.id);
        for (const std::string& id : not_planned_) ids_.add(id);
        for (const model::Site& site : job.problem.sites) ids_.add(site.id);
    }

    GivenPlan read(Warnings& warnings) {
        GivenPlan plan;
        for (ListedVehicle& vehicle : join_spellings(list_vehicles(), warnings)) {
            put_in_order(vehicle.calls);
            const kernel::Itinerary itinerary = itinerary_of(vehicle);
            if (std::ranges::count(itinerary.entries, CallKind::task, &Entry::kind) == 0) continue;
            plan.itineraries.push_back(itinerary);
            plan.vehicle_names.push_back(vehicle.name);
        }
        reader_.finish(kind_ ? tables::OtherColumns::expected : tables::OtherColumns::doubtful);
        if (plan.itineraries.empty()) {
            throw InputError(tr("{} lists none of the scenario's work", table_.source));
        }
        if (!skipped_.empty()) {
            warnings.add(tr("{}: left out {} to work that is out of reach or not due: {}",
                            table_.source, counted(skipped_.size(), "{} visit", "{} visits"),
                            list_words(skipped_)));
        }
        return plan;
    }

private:
    std::vector<ListedVehicle> list_vehicles() {
        std::vector<ListedVehicle> vehicles;
        std::map<std::string, std::size_t> index_of;
        for (const Row& row : table_.rows) {
            if (!reader_.filled(row, vehicle_) || (seq_ && !reader_.filled(row, seq_))) continue;
            const std::string name = reader_.text(row, vehicle_);
            const auto [entry, is_new] = index_of.emplace(name, vehicles.size());
            if (is_new) vehicles.push_back({name});
            vehicles[entry->second].calls.push_back({&row, reader_.number(row, trip_).value_or(0),
                                                     reader_.number(row, seq_).value_or(0)});
        }
        return vehicles;
    }

    std::vector<ListedVehicle> join_spellings(const std::vector<ListedVehicle>& listed,
                                              Warnings& warnings) const {
        std::vector<ListedVehicle> vehicles;
        std::map<std::string, std::size_t> index_of;
        for (const ListedVehicle& vehicle : listed) {
            const auto [entry, is_new] =
                index_of.emplace(tables::id_key(vehicle.name), vehicles.size());
            // The kinds "van" and "Van" have vehicles of their own.
            if (is_new || (seq_ && overlap(vehicles[entry->second], vehicle)) ||
                kind_by_name(vehicles[entry->second].name) != kind_by_name(vehicle.name)) {
                vehicles.push_back(vehicle);
                continue;
            }
            ListedVehicle& first = vehicles[entry->second];
            first.calls.insert(first.calls.end(), vehicle.calls.begin(), vehicle.calls.end());
            warnings.add(tr("{}: '{}' and '{}' are read as one vehicle", table_.source, first.name,
                            vehicle.name));
        }
        return vehicles;
    }

    /// In a `visits` layer `seq` runs through the day, and an edit may have left `trip` stale.
    void put_in_order(std::vector<ListedCall>& calls) const {
        const bool trips_count = !kind_ || seq_restarts(calls);
        std::ranges::sort(calls, {}, [&](const ListedCall& call) {
            return std::tuple(trips_count ? call.trip : 0, call.seq, call.row->number);
        });
    }

    static bool seq_restarts(const std::vector<ListedCall>& calls) {
        const double first = std::ranges::min(calls, {}, &ListedCall::seq).seq;
        return std::ranges::count(calls, first, &ListedCall::seq) > 1;
    }

    /// The longest id of a kind that the name starts with, as written or else alike; or -1.
    int kind_by_name(const std::string& name) const {
        const std::vector<model::VehicleType>& types = job_.problem.vehicle_types;
        const std::string key = tables::id_key(name);
        int best = -1;
        std::pair<bool, std::size_t> best_fit{false, 0};
        for (int type = 0; type < std::ssize(types); ++type) {
            const std::string& id = types[type].id;
            const std::pair fit{name.starts_with(id), id.size()};
            if ((!fit.first && !key.starts_with(tables::id_key(id))) || fit <= best_fit) continue;
            best = type;
            best_fit = fit;
        }
        return best;
    }

    /// The kind that the `veh_type` cell or the start of the name says, or the only one.
    int type_of(const ListedVehicle& vehicle) {
        const Row& row = *vehicle.calls.front().row;
        const std::string stated = reader_.text(row, type_);
        if (const auto own = find_vehicle(vehicle.name, job_.scenario);
            own && own->kind < std::ssize(job_.scenario.vehicles)) {
            const std::string kind =
                vehicle_of(job_.scenario.vehicles[own->kind], own->number).kind;
            if (stated.empty() || tables::id_key(stated) == tables::id_key(kind)) return own->kind;
        }
        Names ids;
        int best = stated.empty() ? kind_by_name(vehicle.name) : -1;
        for (const model::VehicleType& type : job_.problem.vehicle_types) {
            if (best < 0 && !stated.empty() && types_.find(stated) == type.id)
                best = static_cast<int>(ids.size());
            ids.push_back(type.id);
        }
        if (best < 0 && (ids.size() > 1 || !stated.empty())) {
            reader_.fault(row, tr("the kind of the vehicle '{}' is unknown; start its name "
                                  "with one of these, or add a veh_type column: {}",
                                  vehicle.name, list_words(ids)));
        }
        return std::max(best, 0);
    }

    kernel::Itinerary itinerary_of(const ListedVehicle& vehicle) {
        kernel::Itinerary itinerary{.vehicle_type = type_of(vehicle)};
        std::vector<Entry>& entries = itinerary.entries;
        double trip = 0;
        for (const ListedCall& call : vehicle.calls) {
            const std::optional<Entry> entry = entry_of(*call.row);
            if (!entry) continue;
            if (entries.empty() && entry->kind == CallKind::transfer) {
                set_departure(*call.row, itinerary);
                continue;
            }
            const bool between_tasks = !entries.empty() && entries.back().kind == CallKind::task &&
                                       entry->kind == CallKind::task;
            if (between_tasks && !kind_ && call.trip != trip) end_trip(itinerary, entry->index);
            entries.push_back(*entry);
            trip = call.trip;
        }
        const bool names_trips = kind_ || trip_;
        drop_way_home(itinerary);
        itinerary.add_transfers =
            !names_trips && std::ranges::count(entries, CallKind::transfer, &Entry::kind) == 0;
        return itinerary;
    }

    /// From the row that names the depot at the start of the day.
    void set_departure(const Row& row, kernel::Itinerary& itinerary) {
        const model::VehicleType& type = job_.problem.vehicle_types[itinerary.vehicle_type];
        const std::optional<double> depart = reader_.clock(row, depart_);
        if (!depart || !type.may_leave_late) return;
        // Our own layers round to the second, which must not make a tight plan late.
        constexpr double rounding_seconds = 0.49;
        const scenario::WorkingDay shift{type.shift.open, type.shift.close};
        itinerary.not_before = shift.window(depart, {})->open - rounding_seconds;
    }

    /// The day's end is the scenario's, but the last unloading stays where the user has it.
    void drop_way_home(kernel::Itinerary& itinerary) const {
        const model::VehicleType& type = job_.problem.vehicle_types[itinerary.vehicle_type];
        std::vector<Entry>& entries = itinerary.entries;
        while (!entries.empty() && entries.back().kind == CallKind::transfer &&
               entries.back().index == type.end_site) {
            entries.pop_back();
        }
    }

    /// A change of trip that names no site goes by the one that lies most nearly on the way.
    void end_trip(kernel::Itinerary& itinerary, int next_task) const {
        const model::Problem& problem = job_.problem;
        const model::VehicleType& type = problem.vehicle_types[itinerary.vehicle_type];
        const model::Point from = problem.tasks[itinerary.entries.back().index].point;
        const model::Point to = problem.tasks[next_task].point;
        const auto detour = [&](int site) {
            const model::Point by = problem.sites[site].point;
            return std::hypot(by.x - from.x, by.y - from.y) + std::hypot(by.x - to.x, by.y - to.y);
        };
        itinerary.entries.push_back(
            {CallKind::transfer, type.transfer_sites.empty()
                                     ? type.start_site
                                     : std::ranges::min(type.transfer_sites, {}, detour)});
    }

    std::optional<Entry> entry_of(const Row& row) {
        const std::string kind = name_key(reader_.text(row, kind_));
        if (kind == "break" || !reader_.filled(row, id_)) return std::nullopt;
        const std::string written = reader_.text(row, id_);
        const std::string id = ids_.find(written).value_or(written);
        if (kind != "depot" && kind != "disposal") {
            for (const WorkKind work : {WorkKind::stop, WorkKind::street}) {
                if (kind == (work == WorkKind::stop ? "street" : "stop")) continue;
                const auto found = tasks_.find({work, id});
                if (found != tasks_.end())
                    return Entry{CallKind::task, visit_of(row, found->second)};
            }
        }
        const std::vector<model::Site>& sites = job_.problem.sites;
        const auto site = std::ranges::find(sites, id, &model::Site::id);
        if (site != sites.end()) {
            return Entry{CallKind::transfer, static_cast<int>(site - sites.begin())};
        }
        if (not_planned_.contains(id)) {
            skipped_.push_back(id);
        } else {
            reader_.fault(
                row, tr("no stop, street or site has the id '{}'{}", id, ids_.doubt_about(id)));
        }
        return std::nullopt;
    }

    /// The visit that the row names, or else the first not yet listed. One too many is listed
    /// again, for the evaluator to report.
    int visit_of(const Row& row, const std::vector<int>& tasks) {
        const std::optional<int> named = reader_.count(row, visit_);
        const auto is_free = [&](int task) { return !is_listed_[task]; };
        auto chosen = std::ranges::find_if(
            tasks, [&](int task) { return is_free(task) && job_.work[task].visit == named; });
        if (chosen == tasks.end()) chosen = std::ranges::find_if(tasks, is_free);
        const int task = chosen == tasks.end() ? tasks.back() : *chosen;
        is_listed_[task] = true;
        return task;
    }

    const Table& table_;
    const Job& job_;
    tables::RowReader reader_;
    tables::NameIndex types_;
    tables::NameIndex ids_;  ///< Of all work and sites.
    Column vehicle_, id_, seq_, trip_, kind_, visit_, type_, depart_;
    std::vector<bool> is_listed_;  ///< By task.
    std::map<std::pair<WorkKind, std::string>, std::vector<int>> tasks_;
    std::set<std::string> not_planned_;
    Names skipped_;
};

}  // namespace

std::filesystem::path find_plan_file(const std::filesystem::path& path) {
    std::error_code error;
    if (!std::filesystem::is_directory(path, error)) return path;
    for (const char* name : {"plan.gpkg", "visits.geojson", "visits.shp", "visits.csv"}) {
        if (std::filesystem::exists(path / name, error)) return path / name;
    }
    throw InputError(tr("the folder {} holds no plan.gpkg and no visits layer", to_utf8(path)));
}

GivenPlan read_given_plan(const scenario::Source& source, const Job& job, Warnings& warnings) {
    const Table table = read_plan_table(source);
    return PlanReader(table, job).read(warnings);
}

}  // namespace rahyab::build

#include "plugin/app/build/given_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "plugin/app/scenario/keys/work_table.hpp"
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

Table read_plan_table(const scenario::Source& source) {
    if (source.options.layer.empty() && source.file.extension() == ".gpkg") {
        try {
            return scenario::read_source_table({source.file, {.layer = "visits"}});
        } catch (const std::invalid_argument&) {
            return scenario::read_source_table(
                source);  // The user's own file, with one layer of any name.
        }
    }
    return scenario::read_source_table(source);
}

Column first_column(const Table& table, std::initializer_list<std::string_view> names) {
    for (const std::string_view name : names) {
        if (const Column column = table.find(name)) return column;
    }
    return std::nullopt;
}

/// A user's own column called `kind` may mean anything; in a `visits` layer it names the sites.
Column kind_column(const Table& table) {
    const Column column = table.find("kind");
    const auto is_known = [&](const Row& row) {
        const std::string kind = name_key(row.cells[*column].text);
        return kind == "depot" || kind == "disposal" || kind == "street";
    };
    return column && std::ranges::any_of(table.rows, is_known) ? column : std::nullopt;
}

class PlanReader {
public:
    PlanReader(const Table& table, const Job& job)
        : table_(table),
          job_(job),
          reader_(table),
          vehicle_(table.require("vehicle")),
          id_(first_column(table, {"stop", "id"})),
          seq_(first_column(table, {"seq", "order", "sequence"})),
          trip_(table.find("trip")),
          kind_(kind_column(table)),
          visit_(table.find("visit")),
          type_(table.find("veh_type")),
          depart_(table.find("depart")),
          is_listed_(job.work.size()) {
        if (!id_) table.require("id");
        for (int task = 0; task < std::ssize(job.work); ++task) {
            tasks_[{job.work[task].kind, job.work[task].label.id}].push_back(task);
        }
        for (const scenario::Work& work : job.left_out) not_planned_.insert(work.label.id);
        not_planned_.insert(job.not_due.begin(), job.not_due.end());
    }

    GivenPlan read(Warnings& warnings) {
        GivenPlan plan;
        for (ListedVehicle& vehicle : list_vehicles()) {
            put_in_order(vehicle.calls);
            const kernel::Itinerary itinerary = itinerary_of(vehicle);
            if (std::ranges::count(itinerary.entries, CallKind::task, &Entry::kind) == 0) continue;
            plan.itineraries.push_back(itinerary);
            plan.vehicle_names.push_back(vehicle.name);
        }
        reader_.finish();
        if (plan.itineraries.empty()) {
            throw InputError(fmt::format("{} lists none of the scenario's work", table_.source));
        }
        if (!skipped_.empty()) {
            warnings.add(fmt::format("{}: left out {} to work that is out of reach or not due: {}",
                                     table_.source, counted(skipped_.size(), "visit"),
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

    /// The kind that the `veh_type` cell or the start of the name says, or the only one.
    int type_of(const ListedVehicle& vehicle) {
        const Row& row = *vehicle.calls.front().row;
        const std::string stated = reader_.text(row, type_);
        Names ids;
        int best = -1;
        for (const model::VehicleType& type : job_.problem.vehicle_types) {
            const bool fits =
                stated.empty() ? vehicle.name.starts_with(type.id) : stated == type.id;
            if (fits && (best < 0 || type.id.size() > ids[best].size())) {
                best = static_cast<int>(ids.size());
            }
            ids.push_back(type.id);
        }
        if (best < 0 && (ids.size() > 1 || !stated.empty())) {
            reader_.fault(row,
                          fmt::format("the kind of the vehicle '{}' is unknown; start its name "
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
        const std::string id = reader_.text(row, id_);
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
            reader_.fault(row, fmt::format("no stop, street or site has the id '{}'", id));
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
    throw InputError(
        fmt::format("the folder {} holds no plan.gpkg and no visits layer", to_utf8(path)));
}

GivenPlan read_given_plan(const scenario::Source& source, const Job& job, Warnings& warnings) {
    const Table table = read_plan_table(source);
    return PlanReader(table, job).read(warnings);
}

}  // namespace rahyab::build

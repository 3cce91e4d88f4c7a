#include "plugin/app/build/territories.hpp"

#include <algorithm>

#include "geodata/base/language.hpp"
#include "geodata/spatial/zones.hpp"
#include "geodata/tables/naming/names.hpp"
#include "plugin/app/build/own_names.hpp"
#include "plugin/app/scenario/keys/work_table.hpp"
#include "plugin/app/scenario/roster.hpp"

namespace rahyab::build {
namespace {

/// One member of a territory's `vehicle` cell.
struct Holder {
    std::string name;
    std::string stated_kind;  ///< From the `veh_type` cell.
};

struct Territory {
    std::vector<Holder> holders;
    double penalty = model::never;
    std::vector<int> types;
};

tables::Table read_territory_table(scenario::Source source, BoundingBox map) {
    return read_usual_layer(source, "territories", map);
}

class TerritoryReader {
public:
    TerritoryReader(Job& job, const scenario::TerritoriesSpec& spec, Warnings& warnings)
        : job_(job),
          spec_(spec),
          warnings_(warnings),
          table_(read_territory_table(spec.source, box_around(bounds(job.roads->network())))),
          reader_(table_),
          kinds_(kind_ids(job.scenario)) {}

    void tie_work() {
        const std::vector<std::vector<Polygon>> shapes = read_rows();
        single_out_holders();
        for (Territory& territory : territories_) territory.types = types_of(territory);

        const spatial::Zones zones(shapes);
        Names against_own_rules;
        std::size_t inside = 0;
        for (std::size_t index = 0; index < job_.work.size(); ++index) {
            const std::optional<int> zone = zones.at(job_.work[index].label.at);
            if (!zone) continue;
            ++inside;
            if (!tie(territories_[*zone], job_.problem.tasks[index]))
                against_own_rules.push_back(job_.work[index].label.id);
        }
        if (inside == 0) warn(tr("none of today's work lies in these territories"));
        if (!zones.mended().empty()) {
            warn(tr("mended {} whose border crossed itself",
                    counted(zones.mended().size(), "{} polygon", "{} polygons")));
        }
        if (!against_own_rules.empty()) {
            warn(tr(
                "no vehicle of its territory may serve or can reach this work, so others will: {}",
                list_words(against_own_rules)));
        }
    }

private:
    void warn(const std::string& text) { warnings_.add(table_.source + ": " + text); }

    bool is_known(const std::string& name) const {
        return kinds_.find(name) || find_vehicle(name, job_.scenario);
    }

    std::vector<std::vector<Polygon>> read_rows() {
        const tables::Column vehicle = table_.named("vehicles") && !table_.named("vehicle")
                                           ? table_.find("vehicles")
                                           : table_.require("vehicle");
        const tables::Column kind = table_.find("veh_type");
        const tables::Column penalty = table_.find("penalty");
        const tables::Column day = table_.named("day") ? table_.find("day") : std::nullopt;
        std::vector<std::vector<Polygon>> shapes;
        for (const tables::Row& row : table_.rows) {
            shapes.push_back(reader_.polygons(row));
            if (!holds_today(row, day)) shapes.back().clear();
            territories_.push_back(
                {holders_in(row, reader_.text(row, vehicle), reader_.text(row, kind)),
                 reader_.amount(row, penalty).value_or(spec_.penalty)});
        }
        reader_.finish(tables::OtherColumns::expected);
        return shapes;
    }

    /// A week's plan has territories for each day.
    bool holds_today(const tables::Row& row, tables::Column column) {
        const std::optional<Weekdays> days = parse_weekdays(reader_.text(row, column));
        if (reader_.text(row, column).empty() || !days || *days == every_day) return true;
        if (job_.scenario.calendar) return (*days)[job_.scenario.calendar->day];
        reader_.fault(row,
                      tr("it holds on some days only, so name the 'day' to plan in [calendar]"));
        return false;
    }

    std::vector<Holder> holders_in(const tables::Row& row, const std::string& cell,
                                   const std::string& kind_cell) {
        const Names kinds = split_words(kind_cell, ";");
        // Our own layer parts the names with semicolons, and has a kind for each.
        Names names = split_words(cell, ";");
        if (is_known(cell)) {
            names = {cell};
        } else if (const Names parts = split_list_cell(cell);
                   names.size() != kinds.size() ||
                   std::ranges::all_of(parts, [&](const auto& part) { return is_known(part); })) {
            names = parts;
        }
        std::vector<Holder> holders;
        for (const std::string& name : names) {
            // A number beyond today's count still says what kind of vehicle is meant.
            const std::string kind =
                holders.size() < kinds.size()
                    ? kinds[holders.size()]
                    : kinds_.find(name.substr(0, name.rfind('-'))).value_or("");
            if (kind.empty() && !is_known(name)) refuse_name(row, name);
            holders.push_back({name, kind});
        }
        return holders;
    }

    void refuse_name(const tables::Row& row, const std::string& name) {
        Names known = kind_ids(job_.scenario);
        for (const scenario::VehicleSpec& spec : job_.scenario.vehicles) {
            known.insert(known.end(), spec.names.begin(), spec.names.end());
        }
        reader_.fault(row,
                      tr("'{}' is no vehicle or kind of the scenario, which has: {}. For a name "
                         "of your own, give its kind in a column veh_type",
                         name, list_words(known)));
    }

    /// The fleet's own names go first, so that no name of the user's takes their vehicle.
    void single_out_holders() {
        std::set<int> taken;
        std::map<std::string, std::string> others;
        for (const Territory& territory : territories_) {
            for (const auto& [name, kind] : territory.holders) {
                if (kind_named(name, job_.scenario)) continue;
                if (const std::optional<int> type = single_out_named(name, job_)) {
                    taken.insert(*type);
                } else {
                    others.emplace(name, is_known(name) ? "" : kind);
                }
            }
        }
        for (const auto& [name, id] : others) {
            if (type_holding(name, job_) && !id.empty()) continue;  // Another spelling of a name.
            const std::optional<int> kind = kind_named(id, job_.scenario);
            warn(kind && name_free_vehicle(name, *kind, taken, job_)
                     ? tr("the fleet has no '{}', so a free vehicle of the kind '{}' takes that "
                          "name",
                          name, id)
                     : tr("'{}' is not in today's fleet, so others serve its territory", name));
        }
    }

    std::vector<int> types_of(const Territory& territory) const {
        std::set<int> types;
        for (const Holder& holder : territory.holders) {
            if (const std::optional<int> kind = kind_named(holder.name, job_.scenario)) {
                const std::vector<int> all = types_of_kind(*kind, job_.scenario);
                types.insert(all.begin(), all.end());
            } else if (const std::optional<int> type = type_holding(holder.name, job_)) {
                types.insert(*type);
            }
        }
        std::erase_if(types,
                      [&](int type) { return job_.scenario.vehicles[type].type.count == 0; });
        return {types.begin(), types.end()};
    }

    /// False if the task allows none of the territory's vehicles.
    static bool tie(const Territory& territory, model::Task& task) {
        if (territory.types.empty()) return true;
        std::vector<int> types = territory.types;
        std::erase_if(types, [&](int type) { return !may_serve(task, type); });
        if (types.empty()) return false;
        if (territory.penalty == model::never) {
            task.vehicle_types = std::move(types);
        } else {
            task.affinities.push_back({std::move(types), territory.penalty});
        }
        return true;
    }

    Job& job_;
    const scenario::TerritoriesSpec& spec_;
    Warnings& warnings_;
    tables::Table table_;
    tables::RowReader reader_;
    tables::NameIndex kinds_;
    std::vector<Territory> territories_;
};

}  // namespace

void tie_to_territories(Job& job, Warnings& warnings) {
    if (!job.scenario.territories) return;
    TerritoryReader(job, *job.scenario.territories, warnings).tie_work();
}

}  // namespace rahyab::build

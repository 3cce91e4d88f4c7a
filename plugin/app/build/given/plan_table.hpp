// The table of a plan that the user brings, as each vehicle's rows in their order.
#pragma once

#include <map>

#include "geodata/base/words.hpp"
#include "geodata/tables/rows.hpp"
#include "plugin/app/base/warnings.hpp"
#include "plugin/app/scenario/scenario.hpp"

namespace rahyab::build {

/// The plan's file; for a folder of results, the file in it that holds the visits.
std::filesystem::path find_plan_file(const std::filesystem::path& path);

/// A plan for today must name only what exists, and a visit too many is listed for the evaluator to
/// report. In an earlier plan, both are work that is gone.
enum class PlanAge { today, earlier };

struct ListedCall {
    const tables::Row* row = nullptr;
    double trip = 0;
    double seq = 0;
};

struct ListedVehicle {
    std::string name;
    std::vector<ListedCall> calls;
    std::vector<const tables::Row*> unplaced;  ///< Those with an empty `seq`.

    const tables::Row& first_row() const {
        return calls.empty() ? *unplaced.front() : *calls.front().row;
    }
};

class PlanTable {
public:
    /// Without a layer, a GeoPackage's `visits` layer is read.
    PlanTable(scenario::Source source, const scenario::Scenario& scenario);
    PlanTable(const PlanTable&) = delete;
    PlanTable& operator=(const PlanTable&) = delete;

    /// As they first appear. In an earlier plan, a row without a vehicle is for any to take.
    std::vector<ListedVehicle> list_vehicles(PlanAge age, Warnings& warnings);

    /// The longest of the kinds that the name starts with, as written or else alike; or empty.
    std::string kind_by_name(const std::string& name) const;

    /// By the row's number, for those that have one.
    std::map<int, LonLat> positions() const;
    /// By vehicle, from a `colour` column or else from the `routes` layer that lies beside it.
    std::map<std::string, std::string> colours() const;
    /// By vehicle, the `veh_type` in that layer.
    std::map<std::string, std::string> earlier_kinds() const;

    /// Throws one error that lists all bad rows.
    void finish() const;

private:
    std::vector<ListedVehicle> join_spellings(const std::vector<ListedVehicle>& listed,
                                              Warnings& warnings) const;
    void put_in_order(std::vector<ListedCall>& calls) const;

    scenario::Source source_;
    Names kinds_;

public:
    const tables::Table table;
    const tables::Table routes;  ///< Empty unless the plan is one of our `visits` layers.
    tables::RowReader reader;
    const tables::Column vehicle, id, seq, trip, kind, visit, type, depart;
};

}  // namespace rahyab::build

// Turns a vehicle's rows in a plan into its day among today's work.
#pragma once

#include "geodata/tables/naming/names.hpp"
#include "plugin/app/build/given/plan_table.hpp"
#include "plugin/app/build/job.hpp"
#include "routing/dispatch/replan/earlier_day.hpp"

namespace rahyab::build {

/// A row whose work is not among today's tasks.
struct GoneWork {
    enum class Why { unknown, not_due, left_out, surplus_visit };

    std::string id;
    std::string vehicle;
    Why why = Why::unknown;
    int row = 0;
    std::optional<LonLat> at = {};
};

class DayReader {
public:
    DayReader(PlanTable& plan, const Job& job, PlanAge age, Warnings& warnings);

    /// `type` may be dispatch::missing_vehicle.
    dispatch::EarlierDay read(const ListedVehicle& vehicle, int type);

    const std::vector<GoneWork>& gone() const { return gone_; }

private:
    using Entry = kernel::Itinerary::Entry;

    void read_calls(const ListedVehicle& vehicle, dispatch::EarlierDay& day);
    std::vector<double> leg_metres(const ListedVehicle& vehicle);
    double metres_to(const tables::Row& row) const;
    void set_departure(const tables::Row& row, kernel::Itinerary& itinerary);
    void end_trip(kernel::Itinerary& itinerary, int next_task) const;
    void drop_way_home(kernel::Itinerary& itinerary) const;
    std::string kind_of(const tables::Row& row) {
        return name_key(plan_.reader.text(row, plan_.kind));
    }
    std::optional<Entry> entry_of(const tables::Row& row);
    std::optional<Entry> visit_of(const tables::Row& row, const std::string& id,
                                  const std::vector<int>& tasks);
    void note_gone(const tables::Row& row, const std::string& id, GoneWork::Why why);

    PlanTable& plan_;
    const Job& job_;
    PlanAge age_;
    Warnings& warnings_;
    tables::Column driven_;
    tables::NameIndex ids_;        ///< Of all work and sites.
    std::vector<bool> is_listed_;  ///< By task.
    std::map<std::pair<scenario::WorkKind, std::string>, std::vector<int>> tasks_;
    std::map<std::string, GoneWork::Why> not_planned_;
    std::string vehicle_;  ///< Whose rows are being read.
    std::vector<GoneWork> gone_;
};

}  // namespace rahyab::build

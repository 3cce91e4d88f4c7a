// How one day of a week is searched: with or without its crews, and at what price for a vehicle.
#pragma once

#include <vector>

#include "routing/dispatch/week/routes/crews.hpp"
#include "routing/dispatch/week/routes/judged.hpp"

namespace rahyab::dispatch {

/// One search of the days.
struct Round {
    double share = 0;  ///< Of the whole effort.
    bool keeps_crews = false;
    bool is_main = false;
    bool is_warm = false;
    bool is_lead = false;    ///< It keeps to the crews that there are, but any may serve any chore.
    std::vector<bool> only;  ///< By day, unless empty. The other days stay as they are.
};

/// For one round. Its days may run at the same time.
class DaySearch {
public:
    /// `load` is the estimate for `now`, and `may_spare_vehicle` is by day.
    DaySearch(const Week& week, const Judged& now, const Round& round, const Strain& strain,
              const Workload& load, std::vector<bool> may_spare_vehicle, double stranger_penalty);

    model::Plan run(std::size_t day, search::Options options) const;

private:
    /// A vehicle that one day needs is owned all week. Optional work would be dropped for that
    /// price, which is no real one, so a day with any pays nothing.
    double owning_price(std::size_t day) const;
    /// The busiest days share the price of a vehicle that only they need.
    void price_vehicles(std::size_t day, CrewWishes& wishes) const;

    const Week& week_;
    const Judged& now_;
    const Round& round_;
    const Strain& strain_;
    Workload load_;
    std::vector<bool> may_spare_vehicle_;
    double stranger_penalty_;
    Roster roster_;
    std::vector<Crew> usual_;  ///< By chore.
};

}  // namespace rahyab::dispatch

// Where each kind of vehicle may stand to serve a stop, and in words why one cannot.
#pragma once

#include <string>
#include <vector>

#include "plugin/app/build/job.hpp"
#include "plugin/app/scenario/keys/work_table.hpp"

namespace rahyab::build {

struct StopPlaces {
    std::vector<model::Mode> modes;  ///< Empty if no vehicle can serve it.
    std::vector<int> types;          ///< Those that can.
    std::optional<network::Snap> nearest;
    /// By vehicle type, what keeps it from the stop's own street; empty where nothing does.
    std::vector<std::string> barred;
    scenario::Reason reason;  ///< Why it has no modes.
};

network::StopSite site_of(const scenario::Work& stop, const Job& job);

/// Each kind of vehicle has the best streets that it can use, so that adding a small van to the
/// fleet takes no stop away from the large trucks.
StopPlaces place_stop(const scenario::Work& stop, const scenario::TableContext& context, Job& job);

/// Such as "a weight limit of 3.5 t on Hafez Street (way 13)".
std::string obstacle_text(const network::Obstacle& obstacle, const network::Graph& graph);

}  // namespace rahyab::build

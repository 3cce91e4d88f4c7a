// Puts a scenario's vehicles and sites onto the streets: a problem that lacks only its tasks.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "plugin/app/build/outcome.hpp"
#include "plugin/app/scenario/scenario.hpp"
#include "plugin/app/scenario/warnings.hpp"
#include "routing/travel/street_roads.hpp"

namespace rahyab::app {

using SharedNetwork = std::shared_ptr<const network::Network>;

struct Fleet {
    std::shared_ptr<travel::StreetRoads> roads;  ///< The same object as `problem.roads`.
    model::Problem problem;
    std::vector<Label> site_labels;
    std::optional<FuelCalibration> fuel_calibration;
};

SharedNetwork open_map(const MapSpec& map);

Fleet prepare_fleet(const Scenario& scenario, const SharedNetwork& network, Warnings& warnings);

/// Snaps a site to a street that suits `types` (empty for all) and returns its index. Throws
/// InputError when it is far from any.
int add_site(const SiteSpec& spec, std::span<const int> types, const Scenario& scenario,
             Fleet& fleet, Warnings& warnings);

/// One for each vehicle type.
std::vector<const network::Graph*> graphs_of(const Fleet& fleet);

/// Once the tasks are in: cuts unlimited capacities and huge counts to what the work can use.
void fit_fleet_to_work(const std::vector<model::Load>& largest_demands, model::Problem& problem);

}  // namespace rahyab::app

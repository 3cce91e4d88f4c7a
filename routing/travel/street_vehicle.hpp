// How one vehicle type moves through streets, and what that costs.
#pragma once

#include "routing/network/graph/vehicle.hpp"
#include "routing/network/traffic/pace.hpp"
#include "routing/travel/fuel.hpp"

namespace rahyab::travel {

/// The pace of ordinary driving, at which penalties in metres are priced.
constexpr double ordinary_kmh = 30;

struct Prices {
    double per_km = 1;
    double per_hour = 0;
    double per_litre = 0;
    double per_kg_co2 = 0;

    bool operator==(const Prices&) const = default;
};

struct StreetVehicle {
    network::Vehicle vehicle;  ///< Profile and size.
    network::SpeedSettings speed;
    double service_kmh = 8;  ///< Along a street that it serves, if traffic allows.
    Prices prices;
    /// Turning round at a junction weighs as much as driving this far.
    double u_turn_metres = 300;
    FuelModel fuel;
    /// It takes the quickest way at full speed, whatever that costs at its prices.
    bool hurries = false;

    bool operator==(const StreetVehicle&) const = default;
};

/// The profile with its usual size and a fuel model to match. Start from this.
StreetVehicle usual_street_vehicle(network::Profile profile);

}  // namespace rahyab::travel

// What a kind of vehicle may use, and how fast it goes when traffic is light.
#pragma once

#include "routing/network/store/network.hpp"

namespace rahyab::network {

/// All that decides which streets and turns are open.
struct Vehicle {
    Profile profile = Profile::car;
    Size size{0, 0, 0, 0};
    bool turns_round_at_junctions = true;  ///< At a dead end it always may.

    bool operator==(const Vehicle&) const = default;
};

/// The profile with its usual size.
Vehicle usual_vehicle(Profile profile);

/// Takes in one-way rules, size limits and the user's closures.
Access access_to(const Network& network, Directed street, const Vehicle& vehicle);
Access access_through(const Network& network, int junction, const Vehicle& vehicle);

/// The signed limit, or `no_limit`.
double limit_kmh(const Network& network, Directed street, Profile profile);

/// By road class, speed limit and surface, unless the user has set one.
double free_kmh(const Network& network, Directed street, Profile profile);

/// The time lost by turning through `degrees` (right is positive) where streets meet.
double turn_seconds(Profile profile, DrivingSide side, double degrees);
double u_turn_seconds(Profile profile);

}  // namespace rahyab::network

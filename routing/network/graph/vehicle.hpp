// A kind of vehicle: its size, and how fast it goes when traffic is light.
#pragma once

#include <optional>

#include "routing/network/store/network.hpp"

namespace rahyab::network {

/// All that decides which streets and turns are open.
struct Vehicle {
    Profile profile = Profile::car;
    Size size{0, 0, 0, 0};
    bool turns_round_at_junctions = true;   ///< At a dead end it always may.
    std::optional<float> axle_tonnes = {};  ///< On its heaviest axle.

    bool operator==(const Vehicle&) const = default;
};

/// The profile with its usual size.
Vehicle usual_vehicle(Profile profile);

/// The tonnes or metres that a limit on `measure` is held against. An axle load that is not given
/// is that of a loaded vehicle with two axles, up to the usual legal limit.
float size_of(const Vehicle& vehicle, Subject measure);

/// By road class, surface and the signed limit, which may be `no_limit`.
double free_kmh(const Way& way, Profile profile, double limit_kmh);

/// The time lost by turning through `degrees` (right is positive) where streets meet.
double turn_seconds(Profile profile, DrivingSide side, double degrees);
double u_turn_seconds(Profile profile);

}  // namespace rahyab::network

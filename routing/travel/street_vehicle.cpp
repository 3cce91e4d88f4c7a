#include "routing/travel/street_vehicle.hpp"

namespace rahyab::travel {

StreetVehicle usual_street_vehicle(network::Profile profile) {
    StreetVehicle usual;
    usual.vehicle = network::usual_vehicle(profile);
    switch (profile) {
        case network::Profile::car:
            usual.fuel.body = {1400, 500, 1.6, 2.2, 0.32};
            break;
        case network::Profile::bus:
            usual.fuel.body = {9000, 3000, 6.7, 7, 0.65};
            break;
        case network::Profile::foot:
            usual.fuel.kind = FuelKind::none;
            break;
        case network::Profile::truck:
            break;
    }
    return usual;
}

}  // namespace rahyab::travel

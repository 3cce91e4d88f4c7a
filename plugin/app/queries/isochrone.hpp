// What can be reached from some centres within some times or distances.
#pragma once

#include <vector>

#include "geodata/output/layer.hpp"
#include "plugin/app/queries/context.hpp"

namespace rahyab::queries {

struct IsochroneRequest {
    std::vector<tables::NamedPoint> centres;
    network::Measure measure = network::Measure::time;
    std::vector<double> limits;  ///< Minutes or metres, ascending.
    double buffer_m = 50;        ///< How far an area reaches beside a street.
};

struct Isochrones {
    output::Layer areas;    ///< Each takes in the smaller ones; the largest comes first.
    output::Layer streets;  ///< Each part once for a centre, under its smallest limit.
};

/// Throws InputError, listing them, if some centres are off the network.
Isochrones find_isochrones(const QueryContext& context, const IsochroneRequest& request);

}  // namespace rahyab::queries

// One vehicle on one network at one hour: what `route`, `matrix` and `isochrone` start from.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "geodata/tables/rows.hpp"
#include "routing/network/matching/snap.hpp"
#include "routing/network/queries/reach.hpp"

namespace rahyab::queries {

/// As typed on the command line.
struct VehicleOptions {
    std::string profile = "car";
    std::optional<double> weight_t;
    std::optional<double> height_m;
    std::optional<double> width_m;
    std::optional<double> length_m;
};

/// Throws InputError for a measure that is not above zero.
network::Vehicle make_vehicle(const VehicleOptions& options);

struct TravelOptions {
    std::filesystem::path network;
    std::filesystem::path overrides;
    std::filesystem::path traffic;
    std::string depart;
    VehicleOptions vehicle;
    std::optional<double> max_snap_m;
};

/// A point on the network, or the reason why it is not.
struct Located {
    network::Endpoint positions;
    std::string fault;  ///< Such as "is 3200 m from the nearest street...".
};

class QueryContext {
public:
    explicit QueryContext(const TravelOptions& options);

    const network::Network& network() const { return *network_; }
    const network::Pace& pace() const { return pace_; }
    const network::Graph& graph() const { return pace_.graph(); }

    /// Seconds from midnight, if the user gave a time.
    std::optional<double> depart() const { return depart_; }

    Located locate(LonLat point) const;

    /// As locate(), but a fault is an InputError that starts with `name`.
    network::Endpoint require(LonLat point, const std::string& name) const;

    std::vector<tables::NamedPoint> read_points(const std::filesystem::path& file,
                                                tables::ReadOptions options) const;

private:
    std::optional<double> depart_;
    double max_snap_m_;
    std::shared_ptr<const network::Network> network_;
    network::Pace pace_;
    network::SegmentIndex index_;
};

}  // namespace rahyab::queries

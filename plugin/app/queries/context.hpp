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
    std::optional<double> axle_load_t;
    std::optional<double> height_m;
    std::optional<double> width_m;
    std::optional<double> length_m;
};

/// Throws InputError for a measure that is not above zero.
network::Vehicle make_vehicle(const VehicleOptions& options);

/// The moment of --depart, or else the whole day, on the weekday of --day. Both may be empty.
network::Occasion parse_occasion(const std::string& depart, const std::string& day);

struct TravelOptions {
    std::filesystem::path network;
    std::filesystem::path overrides;
    std::filesystem::path traffic;
    std::string depart;
    std::string day;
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

    /// For outputs that show no clock times.
    void warn_if_depart_is_idle() const;

    Located locate(LonLat point) const;

    /// As locate(), but a fault is an InputError that starts with `name`.
    network::Endpoint require(LonLat point, const std::string& name) const;

    std::vector<tables::NamedPoint> read_points(const std::filesystem::path& file,
                                                tables::ReadOptions options) const;

private:
    std::optional<double> depart_;
    network::Occasion occasion_;
    double max_snap_m_;
    std::shared_ptr<const network::Network> network_;
    network::Pace pace_;
    /// The streets as they are on leaving, which points are put onto.
    std::shared_ptr<const network::Graph> at_first_;
    network::SegmentIndex index_;
};

}  // namespace rahyab::queries

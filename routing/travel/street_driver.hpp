// Chooses and measures one vehicle type's paths, by its own prices, the hour and the load.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "routing/model/roads.hpp"
#include "routing/network/hierarchy/router.hpp"
#include "routing/travel/street_vehicle.hpp"

namespace rahyab::travel {

/// A graph and its hierarchy, which is built on first need. Types of one size share it.
class DrivableStreets {
public:
    explicit DrivableStreets(std::shared_ptr<const network::Graph> graph)
        : graph_(std::move(graph)) {}

    const std::shared_ptr<const network::Graph>& graph() const { return graph_; }
    const std::shared_ptr<const network::Hierarchy>& hierarchy() const;

private:
    std::shared_ptr<const network::Graph> graph_;
    mutable std::once_flag built_;
    mutable std::shared_ptr<const network::Hierarchy> hierarchy_;
};

struct MeasuredJourney {
    network::Journey journey;
    model::Drive drive;
};

class StreetDriver {
public:
    /// Paths are prepared for the traffic between the two times.
    StreetDriver(std::shared_ptr<const DrivableStreets> streets, StreetVehicle vehicle,
                 const network::Traffic& traffic, double first_time, double last_time);

    const StreetVehicle& vehicle() const { return vehicle_; }
    const std::shared_ptr<const DrivableStreets>& streets() const { return streets_; }
    const network::Graph& graph() const { return pace_.graph(); }

    /// Of the cost of ordinary driving.
    double share_for_time() const;

    /// When its traffic or the rules change between the two times.
    const std::vector<double>& changes() const { return changes_; }

    /// Under the traffic at `time`, as if it stayed so.
    model::LegTable table(double time, std::span<const network::Endpoint> from,
                          std::span<const network::Endpoint> to, int threads) const;
    /// The lengths of the same drives, when empty.
    std::vector<float> metres(double time, std::span<const network::Endpoint> from,
                              std::span<const network::Endpoint> to, int threads) const;

    std::optional<MeasuredJourney> drive(network::Position from, network::Position to,
                                         double depart, double load_share) const;
    /// The halves of a drive around a halt. The second is missing if a closure then bars it.
    std::pair<MeasuredJourney, std::optional<MeasuredJourney>> halt(const MeasuredJourney& whole,
                                                                    double load_share,
                                                                    model::Halt halt) const;
    std::optional<MeasuredJourney> serve(const network::Path& pass, std::optional<double> kmh,
                                         double start, double load_share) const;

    /// Adds fuel, with its CO2 and cost.
    void burn(double litres, model::Drive& drive) const;

private:
    /// The router for one regime, when empty or when full.
    struct Variant {
        Variant(network::Regime state, double share, double moment)
            : regime(state), load_share(share), time(moment) {}

        network::Regime regime;
        double load_share;
        double time;  ///< One at which the regime holds.
        mutable std::once_flag built;
        mutable std::optional<network::Router> router;
        /// Takes the same paths, and adds up their metres in place of their cost.
        mutable std::once_flag ruler_built;
        mutable std::optional<network::Router> ruler;
    };

    using Paths = std::vector<network::Path>;
    using Leg = std::tuple<network::Arc, double, network::Arc, double>;

    /// The distinct best paths of all variants. A plan's legs are measured again and again.
    std::shared_ptr<const Paths> paths(network::Position from, network::Position to) const;
    const network::Router& router(const Variant& variant) const;
    network::Metric metric(const Variant& variant) const;
    network::Step along(const Variant& variant, const network::Stretch& stretch) const;
    double choose_kmh(network::SpeedRange range, double grade, double load_share) const;
    double cost(double metres, double seconds, double litres) const;
    double effort(double cost, double seconds) const;
    MeasuredJourney measure(network::Journey journey, double load_share) const;
    double weight(const MeasuredJourney& measured) const;

    std::shared_ptr<const DrivableStreets> streets_;
    StreetVehicle vehicle_;
    network::Pace pace_;
    double cost_per_litre_ = 0;  ///< With its CO2.
    double cost_per_metre_ = 0;  ///< Of ordinary driving.
    std::vector<double> changes_;
    std::deque<Variant> variants_;
    mutable std::mutex known_mutex_;
    mutable std::map<Leg, std::shared_ptr<const Paths>> known_;
    mutable std::size_t known_stretches_ = 0;
};

}  // namespace rahyab::travel

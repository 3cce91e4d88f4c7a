// Roads on a street network: places, paths chosen by each vehicle type's own costs, and lines.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "routing/model/problem.hpp"
#include "routing/model/roads.hpp"
#include "routing/network/matching/standing.hpp"
#include "routing/network/queries/trace.hpp"
#include "routing/travel/street_vehicle.hpp"

namespace rahyab::travel {

class StreetDriver;
struct Errand;

/// One direction of work along a street.
struct Pass {
    std::vector<network::Directed> streets;  ///< Each starts where the one before it ends.
    double from = 0;                         ///< Metres from the tail of the first.
    double to = model::never;                ///< Metres from the tail of the last, up to its end.
    std::optional<double> kmh = {};          ///< In place of the vehicle's speed of service.
};

/// Add all places first, from one thread; the const functions are then safe from several.
/// Where a function takes `types`, an empty list means every vehicle type.
class StreetRoads : public model::Roads {
public:
    /// `vehicles` is in the order of Problem::vehicle_types. `hours` should run from the first
    /// shift's start to the last one's end: paths are prepared only for the traffic and the
    /// rules within it. `weekday` counts from Saturday; without it any day's rules may hold.
    StreetRoads(std::shared_ptr<const network::Network> network,
                const std::vector<StreetVehicle>& vehicles, const network::Traffic& traffic = {},
                model::Window hours = {}, std::optional<int> weekday = {});
    ~StreetRoads() override;

    /// At first every timed rule of the map makes periods. This keeps only those that matter to
    /// the work, and holds the other rules at their strictest. Call it once the sites and passes
    /// have their places, and before the stops get theirs; it replaces the graphs.
    void focus_on(std::span<const model::Site> sites, std::span<const model::Task> passes,
                  std::span<const network::StopSite> stops);

    const network::Network& network() const { return *network_; }
    const network::SegmentIndex& index() const { return index_; }
    const network::Graph& graph(int vehicle_type) const;

    /// On a plane that touches the middle of the network; for Task::point and Site::point.
    model::Point point(network::LonLat at) const;

    /// The nearest place that suits all the types, however far; nothing if no street does.
    std::optional<network::Snap> snap(network::LonLat at, std::span<const int> types = {},
                                      network::Side side = network::Side::any) const;

    network::Standing standing(const network::StopSite& stop, int vehicle_type) const;

    /// A place for each of the snap's positions: a site's places, or a stop's modes. A drive from
    /// a depot's place to any other kind carries the fuel that is counted once a route.
    std::vector<model::Place> add_places(const network::Snap& snap, bool is_depot = false);

    /// No way leads to the place for any vehicle that drives otherwise than one of `types`.
    void reserve(model::Place place, std::span<const int> types);

    /// The modes of working along a pass. There are none unless all the types can arrive, make
    /// every turn and leave. Way::no_stopping is not looked at.
    std::vector<model::Mode> add_pass(const Pass& pass, std::span<const int> types = {});

    /// Adds a last vehicle type, which drives like this one.
    void add_type_like(int vehicle_type) { groups_.push_back(groups_[vehicle_type]); }

    /// Takes over the places of other roads on the same network, so that plans carry over.
    void copy_places(const StreetRoads& other) { places_ = other.places_; }

    network::Position position(model::Place place) const { return places_[place].position; }
    network::Directed street(model::Place place) const;
    network::LonLat location(model::Place place) const;

    int table_group(int vehicle_type) const override { return groups_[vehicle_type]; }
    std::vector<double> period_starts() const override { return period_starts_; }
    model::LegTable table(int vehicle_type, int period, std::span<const model::Place> from,
                          std::span<const model::Place> to, int threads) const override;
    std::vector<float> metres(int vehicle_type, int period, std::span<const model::Place> from,
                              std::span<const model::Place> to, int threads) const override;

    /// Takes the cheapest, at this hour and load, of the paths that are best in some period when
    /// empty or full. It may wait outside a closed zone; from inside one there is no way.
    model::Drive drive(int vehicle_type, model::Place from, model::Place to, double depart,
                       double load_share) const override;
    model::HaltedDrive drive_with_halt(int vehicle_type, model::Place from, model::Place to,
                                       double depart, double load_share,
                                       model::Halt halt) const override;
    /// `entry` and `exit` are a mode from add_pass().
    model::Drive serve(int vehicle_type, model::Place entry, model::Place exit, double start,
                       double load_share) const override;

    /// The line and directions of what drive() and serve() measure; empty if there is no way.
    network::Trace trace_drive(int vehicle_type, model::Place from, model::Place to, double depart,
                               double load_share) const;
    std::pair<network::Trace, network::Trace> trace_with_halt(int vehicle_type, model::Place from,
                                                              model::Place to, double depart,
                                                              double load_share,
                                                              model::Halt halt) const;
    network::Trace trace_service(int vehicle_type, model::Place entry, model::Place exit,
                                 double start, double load_share) const;

private:
    struct Spot {
        network::Position position;
        bool is_depot = false;
        network::Path pass = {};  ///< What is served from here, if anything.
        std::optional<double> service_kmh = {};
        std::vector<int> groups = {};  ///< That may come here; empty for all.
    };

    const StreetDriver& driver(int vehicle_type) const { return *drivers_[groups_[vehicle_type]]; }
    std::vector<const network::Graph*> graphs(std::span<const int> types) const;
    using SharedGraphs = std::vector<std::shared_ptr<const network::Graph>>;
    /// Takes the graph of each group.
    void make_drivers(const SharedGraphs& graphs);
    Errand errand_of(std::span<const model::Mode> modes) const;
    bool admits(model::Place place, int vehicle_type) const;
    model::Place add_place(Spot spot);
    std::vector<network::Endpoint> endpoints(std::span<const model::Place> places) const;
    bool starts_route(model::Place from, model::Place to) const;

    std::shared_ptr<const network::Network> network_;
    network::SegmentIndex index_;
    network::LonLat centre_;
    network::Traffic traffic_;
    network::Occasion occasion_;
    std::vector<StreetVehicle> vehicles_;                 ///< By group.
    std::vector<int> groups_;                             ///< By vehicle type.
    std::vector<std::unique_ptr<StreetDriver>> drivers_;  ///< By group.
    std::vector<double> period_starts_;
    std::vector<Spot> places_;
};

}  // namespace rahyab::travel

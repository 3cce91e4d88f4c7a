#include "routing/travel/street_roads.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "routing/network/store/shape.hpp"
#include "routing/travel/street_driver.hpp"
#include "routing/travel/worthwhile_hours.hpp"

namespace rahyab::travel {
namespace {

using SharedGraph = std::shared_ptr<const network::Graph>;

/// Clock times in a scenario reach no further than the end of the next day.
constexpr double last_plannable_time = 2 * network::day_seconds;

network::LonLat middle_of(const network::Network& network) {
    const auto [south_west, north_east] = network::bounds(network);
    return network::interpolate(south_west, north_east, 0.5);
}

/// One for each vehicle, shared by those of one size.
template <typename Make>
std::vector<SharedGraph> graphs_for(const std::vector<StreetVehicle>& vehicles, Make make) {
    std::vector<SharedGraph> graphs;
    for (const StreetVehicle& own : vehicles) {
        const auto same = std::ranges::find(graphs, own.vehicle, &network::Graph::vehicle);
        graphs.push_back(same == graphs.end() ? make(graphs.size()) : *same);
    }
    return graphs;
}

/// `strict` tells how far off the vehicle would stand if the stop's street counted as closed.
Errand errand_at(const network::StopSite& stop, const TimedStreets& streets) {
    const std::array timed{&streets.timed};
    Errand errand{stop.at};
    const auto add_choices = [&](const network::Snap& snap) {
        for (const network::Position position : snap.positions)
            errand.choices.push_back({position.arc});
    };
    const auto is_always_open = [&](const std::vector<network::Arc>& choice) {
        return streets.strict.is_connected(choice.front());
    };
    // The nearest street is quickly found, and nearly always settles it.
    if (const auto nearest = stop.way_id ? std::nullopt : snap(streets.index, timed, stop.at)) {
        add_choices(*nearest);
        if (std::ranges::any_of(errand.choices, is_always_open)) return errand;
        errand.choices.clear();
    }
    std::ranges::for_each(find_standing(streets.index, streets.timed, stop).snaps, add_choices);
    if (std::ranges::any_of(errand.choices, is_always_open)) return errand;
    const network::Standing other = find_standing(streets.index, streets.strict, stop);
    if (!other.snaps.empty()) errand.metres_on_foot = other.snaps.front().place.metres_away;
    return errand;
}

/// The pass from one arc of its first street; empty if the vehicle cannot arrive, turn or leave.
network::Path follow(const network::Graph& graph, const Pass& pass, network::Arc arc) {
    if (!graph.is_connected(arc)) return {};
    network::Path path{{arc, std::clamp(pass.from, 0.0, graph.metres(arc)), graph.metres(arc)}};
    for (const network::Directed street : std::span(pass.streets).subspan(1)) {
        const std::span<const network::Turn> turns = graph.turns(path.back().arc);
        const auto turn = std::ranges::find(
            turns, street, [&](const network::Turn& one) { return graph.street(one.to); });
        if (turn == turns.end() || !graph.is_connected(turn->to)) return {};
        path.push_back({turn->to, 0, graph.metres(turn->to)});
    }
    path.back().to = std::clamp(pass.to, path.back().from, path.back().to);
    return path;
}

model::Drive drive_of(const std::optional<MeasuredJourney>& measured) {
    return measured ? measured->drive : model::Drive{.seconds = model::never};
}

network::Trace trace_of(const StreetDriver& driver,
                        const std::optional<MeasuredJourney>& measured) {
    return measured ? network::trace(driver.graph(), measured->journey) : network::Trace{};
}

}  // namespace

StreetRoads::StreetRoads(std::shared_ptr<const network::Network> network,
                         const std::vector<StreetVehicle>& vehicles,
                         const network::Traffic& traffic, model::Window hours,
                         std::optional<int> weekday)
    : network_(std::move(network)),
      index_(network_),
      centre_(middle_of(*network_)),
      traffic_(traffic),
      occasion_{weekday, hours.open, std::min(hours.close, last_plannable_time)} {
    for (const StreetVehicle& vehicle : vehicles) {
        const auto same = std::ranges::find(vehicles_, vehicle);
        groups_.push_back(static_cast<int>(same - vehicles_.begin()));
        if (same == vehicles_.end()) vehicles_.push_back(vehicle);
    }
    const network::Schedule schedule = by_the_clock(*network_, occasion_);
    make_drivers(graphs_for(vehicles_, [&](std::size_t group) -> SharedGraph {
        return std::make_shared<network::Graph>(network_, vehicles_[group].vehicle, schedule);
    }));
}

void StreetRoads::make_drivers(const SharedGraphs& graphs) {
    drivers_.clear();
    std::map<SharedGraph, std::shared_ptr<const DrivableStreets>> shared;
    std::set<double> starts{occasion_.from};
    for (std::size_t group = 0; group < graphs.size(); ++group) {
        std::shared_ptr<const DrivableStreets>& streets = shared[graphs[group]];
        if (!streets) streets = std::make_shared<DrivableStreets>(graphs[group]);
        drivers_.push_back(std::make_unique<StreetDriver>(streets, vehicles_[group], traffic_,
                                                          occasion_.from, occasion_.to));
        starts.insert(drivers_.back()->changes().begin(), drivers_.back()->changes().end());
    }
    period_starts_.assign(starts.begin(), starts.end());
}

Errand StreetRoads::errand_of(std::span<const model::Mode> modes) const {
    Errand errand{location(modes.front().entry)};
    for (const model::Mode mode : modes) {
        std::vector<network::Arc>& arcs = errand.choices.emplace_back(1, position(mode.entry).arc);
        for (const network::Stretch& stretch : places_[mode.entry].pass)
            arcs.push_back(stretch.arc);
    }
    return errand;
}

void StreetRoads::focus_on(std::span<const model::Site> sites, std::span<const model::Task> passes,
                           std::span<const network::StopSite> stops) {
    std::vector<Errand> bases;
    for (const model::Site& site : sites) {
        std::vector<model::Mode> modes;
        modes.reserve(site.places.size());
        for (const model::Place place : site.places) modes.push_back({place, place});
        bases.push_back(errand_of(modes));
    }
    std::set<double> hours;
    const SharedGraphs strict = graphs_for(vehicles_, [&](std::size_t group) -> SharedGraph {
        const StreetDriver& own = *drivers_[group];
        if (!own.graph().varies()) return own.streets()->graph();
        auto graph = std::make_shared<network::Graph>(network_, own.vehicle().vehicle,
                                                      network::Schedule{occasion_});
        const TimedStreets streets{index_, own.graph(), *graph, own.share_for_time()};
        std::vector<Errand> work;
        for (const model::Task& pass : passes) work.push_back(errand_of(pass.modes));
        for (const network::StopSite& stop : stops) work.push_back(errand_at(stop, streets));
        hours.merge(worthwhile_hours(streets, bases, work));
        return graph;
    });
    if (hours.empty()) return make_drivers(strict);

    const network::Schedule schedule{occasion_, {hours.begin(), hours.end()}};
    make_drivers(graphs_for(vehicles_, [&](std::size_t group) -> SharedGraph {
        if (!drivers_[group]->graph().varies()) return strict[group];
        return std::make_shared<network::Graph>(network_, vehicles_[group].vehicle, schedule);
    }));
}

StreetRoads::~StreetRoads() = default;

const network::Graph& StreetRoads::graph(int vehicle_type) const {
    return driver(vehicle_type).graph();
}

std::vector<const network::Graph*> StreetRoads::graphs(std::span<const int> types) const {
    std::vector<const network::Graph*> distinct;
    for (int type = 0; type < std::ssize(groups_); ++type) {
        if (!types.empty() && std::ranges::count(types, type) == 0) continue;
        if (std::ranges::count(distinct, &graph(type)) == 0) distinct.push_back(&graph(type));
    }
    return distinct;
}

model::Point StreetRoads::point(network::LonLat at) const {
    const network::Scale scale = network::scale_at(centre_.lat);
    return {(at.lon - centre_.lon) * scale.east, (at.lat - centre_.lat) * scale.north};
}

std::optional<network::Snap> StreetRoads::snap(network::LonLat at, std::span<const int> types,
                                               network::Side side) const {
    return network::snap(index_, graphs(types), at, side);
}

network::Standing StreetRoads::standing(const network::StopSite& stop, int vehicle_type) const {
    return find_standing(index_, graph(vehicle_type), stop);
}

void StreetRoads::reserve(model::Place place, std::span<const int> types) {
    for (const int type : types) places_[place].groups.push_back(groups_[type]);
}

bool StreetRoads::admits(model::Place place, int vehicle_type) const {
    const std::vector<int>& groups = places_[place].groups;
    return groups.empty() || std::ranges::count(groups, groups_[vehicle_type]) > 0;
}

model::Place StreetRoads::add_place(Spot spot) {
    places_.push_back(std::move(spot));
    return static_cast<model::Place>(places_.size()) - 1;
}

std::vector<model::Place> StreetRoads::add_places(const network::Snap& snap, bool is_depot) {
    std::vector<model::Place> places;
    places.reserve(snap.positions.size());
    for (const network::Position at : snap.positions) places.push_back(add_place({at, is_depot}));
    return places;
}

std::vector<model::Mode> StreetRoads::add_pass(const Pass& pass, std::span<const int> types) {
    if (pass.streets.empty()) return {};
    std::map<network::Arc, network::Path> paths;
    for (const network::Graph* own : graphs(types)) {
        bool can_serve = false;
        for (const network::Arc arc : own->arcs_of(pass.streets.front())) {
            network::Path path = follow(*own, pass, arc);
            if (path.empty()) continue;
            paths[arc] = std::move(path);
            can_serve = true;
        }
        if (!can_serve) return {};
    }
    std::vector<model::Mode> modes;
    for (const auto& [arc, path] : paths) {
        const model::Place entry = add_place({{arc, path.front().from}, false, path, pass.kmh});
        modes.push_back({entry, add_place({{path.back().arc, path.back().to}})});
    }
    return modes;
}

network::Directed StreetRoads::street(model::Place place) const {
    return graph(0).street(position(place).arc);
}

network::LonLat StreetRoads::location(model::Place place) const {
    return network::point_at(*network_, street(place), position(place).offset);
}

bool StreetRoads::starts_route(model::Place from, model::Place to) const {
    return places_[from].is_depot && !places_[to].is_depot;
}

std::vector<network::Endpoint> StreetRoads::endpoints(std::span<const model::Place> places) const {
    std::vector<network::Endpoint> all;
    all.reserve(places.size());
    for (const model::Place place : places) all.push_back({position(place)});
    return all;
}

model::LegTable StreetRoads::table(int vehicle_type, int period, std::span<const model::Place> from,
                                   std::span<const model::Place> to, int threads) const {
    const StreetDriver& own = driver(vehicle_type);
    std::vector<network::Endpoint> ends = endpoints(to);
    for (std::size_t column = 0; column < to.size(); ++column) {
        if (!admits(to[column], vehicle_type)) ends[column].clear();
    }
    model::LegTable legs = own.table(period_starts_[period], endpoints(from), ends, threads);
    model::Drive setting_off;
    own.burn(litres_per_route(own.vehicle().fuel), setting_off);
    std::size_t leg = 0;
    for (const model::Place start : from) {
        for (const model::Place end : to) {
            // Staying put is possible even where the street is closed.
            if (start == end) legs.cost[leg] = legs.seconds[leg] = 0;
            if (starts_route(start, end)) legs.cost[leg] += static_cast<float>(setting_off.cost);
            ++leg;
        }
    }
    return legs;
}

std::vector<float> StreetRoads::metres(int vehicle_type, int period,
                                       std::span<const model::Place> from,
                                       std::span<const model::Place> to, int threads) const {
    return driver(vehicle_type)
        .metres(period_starts_[period], endpoints(from), endpoints(to), threads);
}

model::Drive StreetRoads::drive(int vehicle_type, model::Place from, model::Place to, double depart,
                                double load_share) const {
    if (from == to) return {};
    if (!admits(to, vehicle_type)) return drive_of(std::nullopt);
    const StreetDriver& own = driver(vehicle_type);
    model::Drive drive = drive_of(own.drive(position(from), position(to), depart, load_share));
    if (starts_route(from, to) && drive.seconds != model::never) {
        own.burn(litres_per_route(own.vehicle().fuel), drive);
    }
    return drive;
}

model::HaltedDrive StreetRoads::drive_with_halt(int vehicle_type, model::Place from,
                                                model::Place to, double depart, double load_share,
                                                model::Halt halt) const {
    const StreetDriver& own = driver(vehicle_type);
    const auto whole = own.drive(position(from), position(to), depart, load_share);
    if (from == to || !whole) return {};
    auto [before, after] = own.halt(*whole, load_share, halt);
    if (starts_route(from, to)) own.burn(litres_per_route(own.vehicle().fuel), before.drive);
    return {before.drive, drive_of(after)};
}

model::Drive StreetRoads::serve(int vehicle_type, model::Place entry, model::Place exit,
                                double start, double load_share) const {
    if (entry == exit) return {};
    const Spot& spot = places_[entry];
    return drive_of(driver(vehicle_type).serve(spot.pass, spot.service_kmh, start, load_share));
}

network::Trace StreetRoads::trace_drive(int vehicle_type, model::Place from, model::Place to,
                                        double depart, double load_share) const {
    const StreetDriver& own = driver(vehicle_type);
    return trace_of(own, own.drive(position(from), position(to), depart, load_share));
}

std::pair<network::Trace, network::Trace> StreetRoads::trace_with_halt(
    int vehicle_type, model::Place from, model::Place to, double depart, double load_share,
    model::Halt halt) const {
    const StreetDriver& own = driver(vehicle_type);
    const auto whole = own.drive(position(from), position(to), depart, load_share);
    if (!whole) return {};
    const auto [before, after] = own.halt(*whole, load_share, halt);
    return {trace_of(own, before), trace_of(own, after)};
}

network::Trace StreetRoads::trace_service(int vehicle_type, model::Place entry, model::Place exit,
                                          double start, double load_share) const {
    if (entry == exit) return trace_drive(vehicle_type, entry, exit, start, load_share);
    const StreetDriver& own = driver(vehicle_type);
    const Spot& spot = places_[entry];
    return trace_of(own, own.serve(spot.pass, spot.service_kmh, start, load_share));
}

}  // namespace rahyab::travel

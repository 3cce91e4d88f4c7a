#include "routing/travel/street_driver.hpp"

#include <algorithm>
#include <cmath>

#include "routing/base/parallel.hpp"
#include "routing/network/store/shape.hpp"

namespace rahyab::travel {
namespace {

using network::kmh_per_metre_a_second;

constexpr double ordinary_metres_a_second = ordinary_kmh / kmh_per_metre_a_second;

/// About 24 MB of paths are remembered.
constexpr std::size_t most_known_stretches = 1'000'000;

}  // namespace

const std::shared_ptr<const network::Hierarchy>& DrivableStreets::hierarchy() const {
    std::call_once(built_, [this] { hierarchy_ = std::make_shared<network::Hierarchy>(graph_); });
    return hierarchy_;
}

StreetDriver::StreetDriver(std::shared_ptr<const DrivableStreets> streets, StreetVehicle vehicle,
                           const network::Traffic& traffic, double first_time, double last_time)
    : streets_(std::move(streets)),
      vehicle_(std::move(vehicle)),
      pace_(streets_->graph(), traffic, vehicle_.speed) {
    const Prices& prices = vehicle_.prices;
    cost_per_litre_ = prices.per_litre + prices.per_kg_co2 * co2_kg_per_litre(vehicle_.fuel);
    cost_per_metre_ = cost(1, 1 / ordinary_metres_a_second,
                           litres_per_km(vehicle_.fuel, ordinary_kmh, 0, 0) / 1000);

    const bool load_costs = cost_per_litre_ > 0 && vehicle_.fuel.kind != FuelKind::none;
    std::optional<network::Regime> previous;
    double time = first_time;
    do {
        const network::Period period = pace_.period_at(time);
        if (previous && period.regime != previous) changes_.push_back(time);
        if (std::ranges::find(variants_, period.regime, &Variant::regime) == variants_.end()) {
            variants_.emplace_back(period.regime, 0.0, time);
            if (load_costs) variants_.emplace_back(period.regime, 1.0, time);
        }
        previous = period.regime;
        time = period.end;
    } while (time < last_time);
}

double StreetDriver::cost(double metres, double seconds, double litres) const {
    return vehicle_.prices.per_km * metres / 1000 + vehicle_.prices.per_hour * seconds / 3600 +
           cost_per_litre_ * litres;
}

double StreetDriver::share_for_time() const {
    if (vehicle_.hurries) return 1;
    return cost_per_metre_ > 0 ? cost(0, 1 / ordinary_metres_a_second, 0) / cost_per_metre_ : 1;
}

/// In metres of ordinary driving. Where nothing has a price, time counts.
double StreetDriver::effort(double cost, double seconds) const {
    return cost_per_metre_ > 0 && !vehicle_.hurries ? cost / cost_per_metre_
                                                    : seconds * ordinary_metres_a_second;
}

double StreetDriver::choose_kmh(network::SpeedRange range, double grade, double load_share) const {
    if (vehicle_.hurries) return range.top_kmh;
    return cheapest_kmh(vehicle_.fuel, {vehicle_.prices.per_hour, cost_per_litre_}, range.least_kmh,
                        range.top_kmh, grade, load_share);
}

network::Step StreetDriver::along(const Variant& variant, const network::Stretch& stretch) const {
    const std::optional<network::SpeedRange> range = pace_.speeds(stretch.arc, variant.regime);
    if (!range) return {};
    double seconds = 0;
    double litres = 0;
    const auto add_slope = [&](double from, double to, double grade) {
        const double kmh = choose_kmh(*range, grade, variant.load_share);
        seconds += (to - from) / kmh * kmh_per_metre_a_second;
        if (cost_per_litre_ == 0) return;
        litres += (to - from) / 1000 *
                  litres_per_km(vehicle_.fuel, kmh, grade, variant.load_share, variant.time);
    };
    network::for_each_slope(graph().network(), graph().street(stretch.arc), stretch.from,
                            stretch.to, add_slope);
    const double money = cost(stretch.to - stretch.from, seconds, litres);
    return {network::weight_of(effort(money, seconds), seconds), static_cast<float>(money),
            static_cast<float>(seconds)};
}

network::Metric StreetDriver::metric(const Variant& variant) const {
    const auto turning = [this, &variant](const network::Turn& any) -> network::Step {
        const std::optional<network::Turn> taken = graph().turn_in(any, variant.regime.phase);
        if (!taken) return {};
        const network::Turn& turn = *taken;
        const double seconds = pace_.seconds(turn);
        const double money = cost(0, seconds, 0);
        const double penalty = turn.kind == network::TurnKind::u_turn ? vehicle_.u_turn_metres : 0;
        return {network::weight_of(turn, effort(money, seconds) + penalty, seconds),
                static_cast<float>(money + penalty * cost_per_metre_), static_cast<float>(seconds)};
    };
    return {[this, &variant](const network::Stretch& stretch) { return along(variant, stretch); },
            turning};
}

const network::Router& StreetDriver::router(const Variant& variant) const {
    std::call_once(variant.built,
                   [&] { variant.router.emplace(streets_->hierarchy(), metric(variant)); });
    return *variant.router;
}

model::LegTable StreetDriver::table(double time, std::span<const network::Endpoint> from,
                                    std::span<const network::Endpoint> to, int threads) const {
    parallel_for(variants_.size(), threads,
                 [this](std::size_t index, int) { router(variants_[index]); });
    model::LegTable legs;
    for (const Variant& variant : variants_) {
        if (variant.regime != pace_.period_at(time).regime) continue;
        network::Table found = router(variant).table(from, to, threads);
        if (variant.load_share == 0) {
            legs.cost = std::move(found.amounts);
            legs.seconds = std::move(found.seconds);
            continue;
        }
        legs.full_cost = std::move(found.amounts);
        for (std::size_t leg = 0; leg < legs.cost.size(); ++leg) {
            const float empty = legs.cost[leg];
            legs.full_cost[leg] = std::isfinite(empty) ? legs.full_cost[leg] - empty : 0;
        }
    }
    return legs;
}

std::vector<float> StreetDriver::metres(double time, std::span<const network::Endpoint> from,
                                        std::span<const network::Endpoint> to, int threads) const {
    const Variant& empty =
        *std::ranges::find(variants_, pace_.period_at(time).regime, &Variant::regime);
    std::call_once(empty.ruler_built, [&] {
        const network::Metric priced = metric(empty);
        const auto along = [priced](const network::Stretch& stretch) {
            return network::Step{priced.along(stretch).weight,
                                 static_cast<float>(stretch.to - stretch.from)};
        };
        const auto turning = [priced](const network::Turn& turn) {
            return network::Step{priced.turning(turn).weight};
        };
        empty.ruler.emplace(streets_->hierarchy(), network::Metric{along, turning});
    });
    return empty.ruler->table(from, to, threads).amounts;
}

void StreetDriver::burn(double litres, model::Drive& drive) const {
    drive.litres += litres;
    drive.co2_kg += litres * co2_kg_per_litre(vehicle_.fuel);
    drive.cost += litres * cost_per_litre_;
}

MeasuredJourney StreetDriver::measure(network::Journey journey, double load_share) const {
    const double seconds = journey.arrive - journey.depart;
    model::Drive drive{
        .metres = journey.metres,
        .seconds = seconds,
        .cost = cost(journey.metres, seconds, 0),
        .penalty = journey.junction_u_turns * vehicle_.u_turn_metres * cost_per_metre_,
        .u_turns = journey.u_turns};
    double litres = 0;
    for (const network::Piece& piece : journey.pieces) {
        litres += (piece.to - piece.from) / 1000 *
                  litres_per_km(vehicle_.fuel, piece.kmh, piece.grade, load_share, piece.start);
    }
    burn(litres, drive);
    return {std::move(journey), drive};
}

/// As the metric weighs it, but a wait counts as ordinary driving even where hours are free.
double StreetDriver::weight(const MeasuredJourney& measured) const {
    const auto& [journey, drive] = measured;
    const double unpaid_wait = vehicle_.prices.per_hour > 0 ? 0 : journey.waiting_seconds;
    const double total = effort(drive.cost, drive.seconds) +
                         journey.junction_u_turns * vehicle_.u_turn_metres +
                         unpaid_wait * ordinary_metres_a_second;
    return network::weight_of(total, drive.seconds) +
           journey.intrusions * network::intrusion_weight;
}

std::shared_ptr<const StreetDriver::Paths> StreetDriver::paths(network::Position from,
                                                               network::Position to) const {
    const Leg leg{from.arc, from.offset, to.arc, to.offset};
    {
        const std::scoped_lock lock(known_mutex_);
        if (const auto found = known_.find(leg); found != known_.end()) return found->second;
    }
    auto distinct = std::make_shared<Paths>();
    std::size_t stretches = 1;
    for (const Variant& variant : variants_) {
        std::optional<network::Path> path = router(variant).path({&from, 1}, {&to, 1});
        if (!path || std::ranges::find(*distinct, *path) != distinct->end()) continue;
        stretches += path->size();
        distinct->push_back(std::move(*path));
    }
    const std::scoped_lock lock(known_mutex_);
    known_stretches_ += stretches;
    if (known_stretches_ > most_known_stretches) {
        known_.clear();
        known_stretches_ = stretches;
    }
    return known_[leg] = std::move(distinct);
}

// The same paths are tried at every hour, so that the least of their times, like each of them,
// never lets a later start arrive earlier.
std::optional<MeasuredJourney> StreetDriver::drive(network::Position from, network::Position to,
                                                   double depart, double load_share) const {
    const network::SpeedChoice choose = [&](network::SpeedRange range, double grade) {
        return choose_kmh(range, grade, load_share);
    };
    std::optional<MeasuredJourney> best;
    const std::shared_ptr<const Paths> candidates = paths(from, to);
    for (const network::Path& path : *candidates) {
        std::optional<network::Journey> journey = pace_.travel(path, depart, choose);
        if (!journey) continue;
        MeasuredJourney measured = measure(std::move(*journey), load_share);
        if (!best || weight(measured) < weight(*best)) best = std::move(measured);
    }
    return best;
}

std::pair<MeasuredJourney, std::optional<MeasuredJourney>> StreetDriver::halt(
    const MeasuredJourney& whole, double load_share, model::Halt halt) const {
    const network::Path& path = whole.journey.path;
    const double resumes = halt.time + halt.seconds;
    if (whole.journey.arrive <= halt.time) {
        const network::Stretch spot{path.back().arc, path.back().to, path.back().to};
        return {whole, measure({.path = {spot}, .depart = resumes, .arrive = resumes}, load_share)};
    }
    int stretch = 0;
    double offset = path.front().from;
    for (const network::Piece& piece : whole.journey.pieces) {
        if (piece.start >= halt.time) break;
        stretch = piece.stretch;
        offset = std::lerp(piece.from, piece.to,
                           std::min(1.0, (halt.time - piece.start) / (piece.end - piece.start)));
    }
    network::Path first(path.begin(), path.begin() + stretch + 1);
    network::Path rest(path.begin() + stretch, path.end());
    first.back().to = rest.front().from = offset;

    const network::SpeedChoice choose = [&](network::SpeedRange range, double grade) {
        return choose_kmh(range, grade, load_share);
    };
    auto before = pace_.travel(std::move(first), whole.journey.depart, choose);
    auto after = pace_.travel(std::move(rest), resumes, choose);
    if (!before) return {whole, std::nullopt};
    return {measure(std::move(*before), load_share),
            after ? std::optional(measure(std::move(*after), load_share)) : std::nullopt};
}

std::optional<MeasuredJourney> StreetDriver::serve(const network::Path& pass,
                                                   std::optional<double> kmh, double start,
                                                   double load_share) const {
    if (pass.empty() || !network::is_drivable(graph(), pass)) return std::nullopt;
    const double working_kmh = kmh.value_or(vehicle_.service_kmh);
    std::optional<network::Journey> journey = pace_.travel(
        pass, start,
        [&](network::SpeedRange range, double) { return std::min(working_kmh, range.top_kmh); });
    if (!journey) return std::nullopt;
    return measure(std::move(*journey), load_share);
}

}  // namespace rahyab::travel

#include "routing/travel/fuel.hpp"

#include <fmt/core.h>
#include <boost/math/tools/minima.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "geodata/base/language.hpp"
#include "routing/base/error.hpp"

namespace rahyab::travel {
namespace {

constexpr double meet_grams_per_litre = 2320;
constexpr double meet_cold_start_grams = 200;
constexpr double meet_steepest_percent = 6;
constexpr double meet_largest_slope_factor = 4;
/// Below this the load factor's 1/v term would turn it negative.
constexpr double meet_slowest_load_kmh = 5;
constexpr double vapour_pressure_kpa = 60;

constexpr double diesel_co2_kg_per_litre = 2.68;
constexpr double diesel_kj_per_litre = 44 * 737;
constexpr double engine_friction_kj = 0.2;  // A revolution and a litre of displacement.
constexpr double engine_revolutions_per_second = 33;
constexpr double engine_and_drivetrain_efficiency = 0.9 * 0.4;
constexpr double gravity = 9.81;
constexpr double rolling_resistance = 0.01;
constexpr double air_kg_per_m3 = 1.2041;

double cmem_litres_per_km(const Body& body, double kmh, double grade, double load_share) {
    const double speed = kmh / 3.6;
    const double weight_newtons = (body.empty_kg + load_share * body.payload_kg) * gravity;
    const double cosine = 1 / std::sqrt(1 + grade * grade);
    const double pull_newtons = weight_newtons * (grade + rolling_resistance) * cosine +
                                0.5 * body.drag * air_kg_per_m3 * body.frontal_m2 * speed * speed;
    const double idle_kw = engine_friction_kj * engine_revolutions_per_second * body.engine_litres;
    const double kj_per_km =
        1000 * idle_kw / speed + std::max(0.0, pull_newtons) / engine_and_drivetrain_efficiency;
    return kj_per_km / diesel_kj_per_litre;
}

double celsius_at(const std::vector<Temperature>& temperatures, double time) {
    const auto after = std::ranges::upper_bound(temperatures, time, {}, &Temperature::time);
    if (after == temperatures.begin()) return after->celsius;
    const auto before = after - 1;
    if (after == temperatures.end()) return before->celsius;
    return std::lerp(before->celsius, after->celsius,
                     (time - before->time) / (after->time - before->time));
}

double meet_litres_per_km(const FuelModel& model, double kmh, double grade, double load_share,
                          double time) {
    double grams = meet_hot_grams_per_km(kmh, 100 * grade, load_share);
    if (!model.temperatures.empty()) {
        grams += meet_evaporation_grams_per_km(celsius_at(model.temperatures, time));
    }
    return grams / meet_grams_per_litre;
}

double mean(std::span<const double> values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

/// The sum of the products of two series' departures from their means.
double covariation(std::span<const double> first, std::span<const double> second) {
    const double first_mean = mean(first);
    const double second_mean = mean(second);
    double sum = 0;
    for (std::size_t index = 0; index < first.size(); ++index) {
        sum += (first[index] - first_mean) * (second[index] - second_mean);
    }
    return sum;
}

}  // namespace

double meet_hot_grams_per_km(double kmh, double slope_percent, double load_share) {
    const double slope = std::clamp(slope_percent, -meet_steepest_percent, meet_steepest_percent);
    const double level = 110 + 0.000375 * kmh * kmh * kmh + 8702 / kmh;
    const double slope_factor =
        std::clamp(std::exp((0.0059 * kmh * kmh - 0.0775 * kmh + 11.936) * slope / 100),
                   1 / meet_largest_slope_factor, meet_largest_slope_factor);
    const double full_load = 0.27 + 0.0614 * slope - 0.0011 * slope * slope * slope -
                             0.00235 * kmh - 1.33 / std::max(kmh, meet_slowest_load_kmh);
    return level * slope_factor * (1 + load_share * full_load);
}

double meet_evaporation_grams_per_km(double celsius) {
    return 0.136 * std::exp(-5.967 + 0.04259 * vapour_pressure_kpa + 0.1773 * celsius);
}

double litres_per_km(const FuelModel& model, double kmh, double grade, double load_share,
                     double time) {
    if (model.kind == FuelKind::none) return 0;
    const double litres = model.kind == FuelKind::meet
                              ? meet_litres_per_km(model, kmh, grade, load_share, time)
                              : cmem_litres_per_km(model.body, kmh, grade, load_share);
    return model.calibration.slope * litres;
}

double litres_per_route(const FuelModel& model) {
    const double cold_start =
        model.kind == FuelKind::meet ? meet_cold_start_grams / meet_grams_per_litre : 0;
    return model.calibration.slope * cold_start + model.calibration.litres_per_route;
}

double co2_kg_per_litre(const FuelModel& model) {
    return model.co2_kg_per_litre.value_or(
        model.kind == FuelKind::meet ? meet_grams_per_litre / 1000 : diesel_co2_kg_per_litre);
}

double cheapest_kmh(const FuelModel& model, SpeedPrices prices, double least_kmh, double top_kmh,
                    double grade, double load_share) {
    if (prices.per_litre <= 0 || least_kmh >= top_kmh) return top_kmh;
    const auto cost = [&](double kmh) {
        return prices.per_hour / kmh +
               prices.per_litre * litres_per_km(model, kmh, grade, load_share);
    };
    // On most city streets the cost still falls at the top speed. That settles it, except on a
    // climb under MEET, whose capped slope factor can give the curve a second dip.
    constexpr double one_dip_below_kmh = 45;
    const double at_top = cost(top_kmh);
    const bool has_one_dip = model.kind != FuelKind::meet || top_kmh < one_dip_below_kmh;
    if (has_one_dip && at_top <= cost(0.999 * top_kmh)) return top_kmh;

    constexpr int precision_bits = 14;
    std::pair best{top_kmh, at_top};
    const auto try_between = [&](double low, double high) {
        const auto found = boost::math::tools::brent_find_minima(cost, low, high, precision_bits);
        if (found.second < best.second) best = found;
    };
    const double split = has_one_dip ? top_kmh : std::max(least_kmh, one_dip_below_kmh);
    if (least_kmh < split) try_between(least_kmh, split);
    if (split < top_kmh) try_between(split, top_kmh);
    return cost(least_kmh) < best.second ? least_kmh : best.first;
}

CalibrationFit fit_calibration(std::span<const double> model_litres,
                               std::span<const double> logged_litres) {
    if (model_litres.size() < 3 || model_litres.size() != logged_litres.size()) {
        throw InputError(
            tr("a fuel log needs the model's and the logged litres of three routes or more, not {}",
               std::min(model_litres.size(), logged_litres.size())));
    }
    const double together = covariation(model_litres, logged_litres);
    if (together <= 0) {
        throw InputError(tr(
            "the logged litres do not rise with the model's, so no line fits; log routes of more "
            "varied length"));
    }
    const double slope = together / covariation(model_litres, model_litres);
    return {{slope, mean(logged_litres) - slope * mean(model_litres)},
            slope * together / covariation(logged_litres, logged_litres)};
}

}  // namespace rahyab::travel

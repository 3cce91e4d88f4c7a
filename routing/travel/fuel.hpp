// Fuel and CO2 by speed, slope and load: the MEET curves and the physical CMEM model.
#pragma once

#include <optional>
#include <span>
#include <vector>

namespace rahyab::travel {

enum class FuelKind {
    cmem,  ///< Any vehicle and slope (Demir, Bektas and Laporte, 2012).
    meet,  ///< Trucks of 3.5 to 7.5 t (Hickman et al., 1999).
    none,
};

/// What CMEM needs to know. The defaults are those of Demir et al.
struct Body {
    double empty_kg = 6350;
    double payload_kg = 3650;  ///< At a load share of 1.
    double engine_litres = 5;
    double frontal_m2 = 3.912;
    double drag = 0.7;

    bool operator==(const Body&) const = default;
};

/// Logged litres = slope x model litres + litres_per_route.
struct Calibration {
    double slope = 1;
    double litres_per_route = 0;

    bool operator==(const Calibration&) const = default;
};

struct Temperature {
    double time = 0;  ///< Seconds from the plan's midnight.
    double celsius = 0;

    bool operator==(const Temperature&) const = default;
};

struct FuelModel {
    FuelKind kind = FuelKind::cmem;
    Body body;
    Calibration calibration;
    /// When not given: 2.68 (diesel) for CMEM, and 2.32 as published for MEET.
    std::optional<double> co2_kg_per_litre;
    /// For MEET's evaporation: ascending in time, linear between. With none it is left out.
    std::vector<Temperature> temperatures;

    bool operator==(const FuelModel&) const = default;
};

/// Grams of CO2 a kilometre from a warm engine. The curves hold for slopes within 6% and overshoot
/// on fast climbs, so the slope is clamped to that and its factor kept between 1/4 and 4.
double meet_hot_grams_per_km(double kmh, double slope_percent, double load_share);
double meet_evaporation_grams_per_km(double celsius);

/// Calibrated. `grade` is the rise over the run; `time` matters only to evaporation.
double litres_per_km(const FuelModel& model, double kmh, double grade, double load_share,
                     double time = 0);

/// What a route burns whatever its length: MEET's cold start and the calibration's constant.
double litres_per_route(const FuelModel& model);

double co2_kg_per_litre(const FuelModel& model);

struct SpeedPrices {
    double per_hour = 0;
    double per_litre = 0;  ///< With the price of its CO2.
};

/// The speed within the bounds at which a kilometre costs least; the top if fuel is free.
double cheapest_kmh(const FuelModel& model, SpeedPrices prices, double least_kmh, double top_kmh,
                    double grade, double load_share);

struct CalibrationFit {
    Calibration line;
    double r_squared = 0;
};

/// The least-squares line through one pair for each route. Throws InputError if there are fewer
/// than three, or if logged litres do not rise with the model's.
CalibrationFit fit_calibration(std::span<const double> model_litres,
                               std::span<const double> logged_litres);

}  // namespace rahyab::travel

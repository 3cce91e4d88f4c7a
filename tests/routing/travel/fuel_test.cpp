// The values are those published by Alinaghian and Naderipour (2016) for MEET, and worked out on
// paper from the formula of Demir et al. (2012) for CMEM.
#include "routing/travel/fuel.hpp"

#include <algorithm>
#include <array>

#include "routing/base/random.hpp"
#include "tests/support/catch.hpp"

namespace rahyab::travel {

TEST_CASE("MEET gives its published values") {
    CHECK(meet_hot_grams_per_km(20, 0, 0) == Approx(548.10).margin(0.005));
    CHECK(meet_hot_grams_per_km(50, 0, 1) == Approx(372.58).margin(0.005));
    CHECK(meet_hot_grams_per_km(30, 4, 0.5) == Approx(868.13).margin(0.005));
    CHECK(meet_hot_grams_per_km(30, -4, 0.5) == Approx(223.57).margin(0.005));
    const FuelModel meet{.kind = FuelKind::meet};
    CHECK(litres_per_km(meet, 30, 0.04, 0.5) == Approx(868.13 / 2320).epsilon(1e-5));
    CHECK(litres_per_route(meet) * co2_kg_per_litre(meet) == Approx(0.2));
}

TEST_CASE("MEET is least at 52.74 km/h, or at the nearest speed allowed") {
    const FuelModel meet{.kind = FuelKind::meet};
    CHECK(cheapest_kmh(meet, {0, 1}, 20, 90, 0, 0) == Approx(52.74).margin(0.01));
    CHECK(cheapest_kmh(meet, {0, 1}, 20, 40, 0, 0) == 40);
    CHECK(cheapest_kmh(meet, {0, 1}, 60, 70, 0, 0) == 60);
    CHECK(cheapest_kmh(meet, {1, 0}, 20, 90, 0, 0) == 90);
}

TEST_CASE("MEET's evaporation follows the temperature between the times given") {
    const FuelModel dry{.kind = FuelKind::meet};
    const FuelModel warm{.kind = FuelKind::meet, .temperatures = {{0, 20}, {100, 40}}};
    // 0.136 exp(-5.967 + 0.04259 x 60 + 0.1773 x 30)
    CHECK(2320 * (litres_per_km(warm, 30, 0, 0, 50) - litres_per_km(dry, 30, 0, 0)) ==
          Approx(0.9160).margin(1e-3));
}

TEST_CASE("CMEM gives the values of its formula, and only idles down a steep hill") {
    // At 10 m/s: 3.3 kJ/m for the engine, and 622.9 N rolling and 164.9 N of air over 360.
    CHECK(litres_per_km({}, 36, 0, 0) == Approx(0.16925).margin(1e-4));
    // 10 t up 5%: 5,878.7 N and the same air.
    CHECK(litres_per_km({}, 36, 0.05, 1) == Approx(0.61945).margin(1e-4));
    CHECK(litres_per_km({}, 36, -0.1, 1) == Approx(0.10176).margin(1e-4));
}

TEST_CASE("the cheapest speed is as good as the best of a fine scan, and fuel is never negative") {
    const FuelModel model{.kind = GENERATE(FuelKind::meet, FuelKind::cmem)};
    Random random(1);
    for (int trial = 0; trial < 500; ++trial) {
        const SpeedPrices prices{random.chance(0.5) ? 0 : random.uniform(0, 60), 1};
        const double top = random.uniform(5, 110);
        const double least = random.uniform(1, top);
        const double grade = random.uniform(-0.15, 0.15);
        const double load = random.uniform();
        const auto cost = [&](double kmh) {
            return prices.per_hour / kmh + litres_per_km(model, kmh, grade, load);
        };
        double best = cost(top);
        for (int step = 0; step < 200; ++step)
            best = std::min(best, cost(least + (top - least) * step / 200));
        const double chosen = cheapest_kmh(model, prices, least, top, grade, load);
        CAPTURE(prices.per_hour, least, top, grade, load, chosen);
        REQUIRE((best > 0 && least <= chosen && chosen <= top));
        REQUIRE(cost(chosen) <= best * 1.001);
    }
}

TEST_CASE("the dairy's fuel log gives the published line") {
    const std::array model{33.6, 8.6, 19.8, 34.9, 26.7, 9.5, 20.7, 25.4, 19.4};
    const std::array logged{22.0, 11.0, 13.0, 16.0, 15.0, 9.0, 15.0, 16.0, 15.0};
    const CalibrationFit fit = fit_calibration(model, logged);
    CHECK(fit.line.slope == Approx(0.337).margin(5e-4));
    CHECK(fit.line.litres_per_route == Approx(7.221).margin(5e-4));
    CHECK(fit.r_squared == Approx(0.734).margin(5e-4));
    CHECK_THROWS_WITH(fit_calibration(std::array{5.0, 5.0, 5.0}, std::array{1.0, 2.0, 3.0}),
                      mentions("no line fits"));
}

}  // namespace rahyab::travel

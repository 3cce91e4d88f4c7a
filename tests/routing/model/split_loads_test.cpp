#include "routing/model/split_loads.hpp"

#include <numeric>

#include "routing/base/random.hpp"
#include "tests/support/catch.hpp"

using namespace rahyab;
using namespace rahyab::model;

TEST_CASE("work is divided into the fewest loads that fit, and none of it is lost") {
    Random random(1);
    for (int trial = 0; trial < 2000; ++trial) {
        // Small whole numbers often give exact multiples, where rounding could overfill a load.
        const std::array capacity{random.between(1, 12), random.between(1, 12)};
        const std::array demand{random.between(1, 60), random.between(0, 60)};
        int fewest = 1;
        while (fewest * capacity[0] < demand[0] || fewest * capacity[1] < demand[1]) ++fewest;

        const std::array fleet{VehicleType{.capacity = {1.0 * capacity[0], 1.0 * capacity[1]}}};
        const double loads = loads_needed({1.0 * demand[0], 1.0 * demand[1]}, fleet, std::array{0});
        const auto fits = [&](double share) {
            return share * demand[0] <= capacity[0] && share * demand[1] <= capacity[1];
        };
        const std::vector<double> shares = load_shares(loads);
        CAPTURE(capacity, demand);
        REQUIRE(std::ssize(shares) == fewest);
        REQUIRE(std::ranges::all_of(shares, fits));
        REQUIRE(std::accumulate(shares.begin(), shares.end(), 0.0) == Approx(1).margin(1e-9));
        REQUIRE(fits(1.0 / equal_parts(loads)));
        REQUIRE(equal_parts(loads) <= fewest + 1);
    }
}

TEST_CASE("loads are cut for the largest vehicle that may serve the work and exists") {
    const std::array fleet{VehicleType{.capacity = {10}}, VehicleType{.capacity = {40}},
                           VehicleType{.count = 0, .capacity = {100}}};
    CHECK(loads_needed({100}, fleet, std::array{0, 1, 2}) == 2.5);
    CHECK(loads_needed({100}, fleet, std::array{0}) == 10);
}

TEST_CASE("an amount that no sensible number of loads holds is left whole, to be reported") {
    const std::array fleet{VehicleType{.capacity = {10}}, VehicleType{.capacity = {0}}};
    CHECK(loads_needed({1e6}, fleet, std::array{0}) == 1);
    CHECK(loads_needed({5}, fleet, std::array{1}) == 1);
}

#include "routing/model/fuzzy.hpp"

#include <algorithm>

#include "routing/base/random.hpp"
#include "tests/support/catch.hpp"

using namespace rahyab;
using model::Fuzzy;

namespace {

double membership(Fuzzy amount, double value) {
    if (value < amount.low || value > amount.high) return 0;
    return value <= amount.likely ? (value - amount.low) / (amount.likely - amount.low)
                                  : (amount.high - value) / (amount.high - amount.likely);
}

/// Liu's definition, by scanning: the mean of the possibility and the necessity of fitting.
double credibility_of_fitting(Fuzzy amount, double capacity) {
    constexpr int steps = 4000;
    double possible_within = 0;
    double possible_beyond = 0;
    for (int step = 0; step <= steps; ++step) {
        const double value = amount.low + (amount.high - amount.low) * step / steps;
        double& possible = value <= capacity ? possible_within : possible_beyond;
        possible = std::max(possible, membership(amount, value));
    }
    return (possible_within + 1 - possible_beyond) / 2;
}

Fuzzy random_amount(Random& random) {
    const double low = random.uniform(1, 4);
    const double likely = low + random.uniform(2, 4);
    return {low, likely, likely + random.uniform(2, 4)};
}

}  // namespace

TEST_CASE("a trip whose planned amounts just fit has the credibility that was asked for") {
    Random random(1);
    for (int trial = 0; trial < 100; ++trial) {
        const double level = (trial % 11) / 10.0;
        Fuzzy trip;
        double planned = 0;
        for (int task = random.between(1, 5); task > 0; --task) {
            const Fuzzy amount = random_amount(random);
            trip = trip + amount;
            planned += model::planned_amount(amount, level);
        }
        CHECK(credibility_of_fitting(trip, planned) == Approx(level).margin(0.002));
    }
}

TEST_CASE("quantiles cut the triangle's area at their share") {
    Random random(2);
    for (int trial = 0; trial < 20; ++trial) {
        const Fuzzy amount = random_amount(random);
        const double share = random.uniform();
        constexpr int slices = 2000;
        const double slice = (model::quantile(amount, share) - amount.low) / slices;
        double area = 0;
        for (int step = 0; step < slices; ++step) {
            area += slice * membership(amount, amount.low + (step + 0.5) * slice);
        }
        CHECK(area / ((amount.high - amount.low) / 2) == Approx(share).margin(1e-4));
    }
}

TEST_CASE("a certain amount stays itself, and a one-sided one within its ends") {
    for (const double share : {0.0, 0.3, 1.0}) {
        CHECK(model::quantile({7, 7, 7}, share) == 7);
        CHECK(model::planned_amount({7, 7, 7}, share) == 7);
    }
    CHECK(model::quantile({2, 2, 6}, 0.75) == Approx(4));
    CHECK(model::quantile({2, 6, 6}, 0.25) == Approx(4));
}

#include "routing/dispatch/week/days/hauls.hpp"

#include <algorithm>
#include <cmath>

#include "routing/base/random.hpp"
#include "tests/support/catch.hpp"

namespace rahyab::dispatch {
namespace {

/// Bins all over a unit square. The site is at one corner, and the depot in the middle.
Survey square_town(Random& random, double hop) {
    Survey survey{std::vector<ChoreFacts>(400)};
    for (ChoreFacts& bin : survey.chores) {
        bin.point = {random.uniform(), random.uniform()};
        bin.hop = hop;
        bin.loads = 0.05;
        bin.to_site = std::hypot(bin.point.x, bin.point.y);
        bin.head_start = bin.to_site - std::hypot(bin.point.x - 0.5, bin.point.y - 0.5);
    }
    return survey;
}

template <typename IsDue>
double saving_of(const Survey& survey, double vehicles, IsDue is_due) {
    const HaulSavings savings(survey);
    Hauls day;
    for (const ChoreFacts& bin : survey.chores) {
        if (is_due(bin.point)) day.add(savings.of(bin), 1, 1);
    }
    return savings.saving(day, vehicles);
}

TEST_CASE("first trips save about what the loads with the best head starts do") {
    Random random(GENERATE(range(0, 10)));
    Survey survey = square_town(random, 0);
    const int vehicles = random.between(2, 15);
    const double estimate = saving_of(survey, vehicles, [](model::Point) { return true; });
    std::ranges::sort(survey.chores, std::greater{}, &ChoreFacts::head_start);
    double exact = 0;
    for (int bin = 0; bin < 20 * vehicles; ++bin) exact += 0.05 * survey.chores[bin].head_start;
    CHECK(estimate >= exact - 1e-9);
    CHECK(estimate <= 1.05 * exact);
}

TEST_CASE("two wedges from the site save more than a near and a far district") {
    Random random(GENERATE(range(0, 10)));
    const Survey survey = square_town(random, 0.03);
    const auto both = [&](auto is_first) {
        return saving_of(survey, 3, is_first) +
               saving_of(survey, 3, [&](model::Point at) { return !is_first(at); });
    };
    const double wedges = both([](model::Point at) { return at.x < at.y; });
    CHECK(wedges > both([](model::Point at) { return at.x + at.y < 1; }));
    CHECK(wedges > both([](model::Point at) { return at.x < 0.5; }));
}

}  // namespace
}  // namespace rahyab::dispatch

#include "routing/dispatch/week/days/districts.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "tests/routing/dispatch/week/weeks.hpp"

namespace rahyab::dispatch {
namespace {

constexpr Pattern even_days{0b0010101};
constexpr Pattern odd_days{0b0101010};

/// A square of 30 by 30 bins, 20 apart, around the depot.
std::vector<model::Point> grid_town() {
    std::vector<model::Point> points;
    for (int row = 0; row < 30; ++row) {
        for (int column = 0; column < 30; ++column)
            points.push_back({20.0 * column - 290, 20.0 * row - 290});
    }
    return points;
}

Week thrice_a_week(const std::vector<model::Point>& points) {
    return week_of(bins_at(points, 300, 8000), friday_off, std::vector(points.size(), 3));
}

Strain with_room(const Week& week) {
    Strain strain(week);
    strain.set_fleet(4);
    return strain;
}

TEST_CASE("a hamlet gets the days of the part of the town that it lies beside") {
    const int side = GENERATE(range(0, 8));
    CAPTURE(side);
    std::vector<model::Point> points = grid_town();
    const double bearing = side * std::numbers::pi / 4;
    const model::Point hamlet{800 * std::cos(bearing), 800 * std::sin(bearing)};
    const auto edge =
        std::ranges::min_element(
            points, {}, [&](model::Point point) { return straight_distance(point, hamlet); }) -
        points.begin();
    for (int bin = 0; bin < 6; ++bin) points.push_back({hamlet.x + 5 * bin, hamlet.y});
    const Week week = thrice_a_week(points);
    const Survey facts = survey(week, 1);
    REQUIRE(facts.tour.villages() == 2);
    const Strain strain = with_room(week);
    const Drawing rough = draw_districts(week, facts, strain, side, 2).front();
    const Drawing fine = refine_districts(week, facts, strain, side, rough.patterns);
    CHECK(fine.patterns.back() == fine.patterns[edge]);
}

TEST_CASE("among many bins, a ragged border along a river moves onto it bin by bin") {
    Random random(GENERATE(range(0, 6)));
    std::vector<model::Point> points = grid_town();
    std::vector<Pattern> ragged;
    std::vector<Pattern> by_bank;
    for (model::Point& point : points) {
        by_bank.push_back(point.x < 0 ? even_days : odd_days);
        ragged.push_back(point.x < random.uniform(-13, 13) ? even_days : odd_days);
        point.x += std::copysign(15, point.x);
    }
    const auto on_wrong_bank = [&](const std::vector<Pattern>& patterns) {
        return std::transform_reduce(patterns.begin(), patterns.end(), by_bank.begin(), 0,
                                     std::plus{}, std::not_equal_to{});
    };
    REQUIRE(on_wrong_bank(ragged) > 0);
    const Week week = thrice_a_week(points);
    const Survey facts = survey(week, 1);
    REQUIRE(facts.tour.villages() == 1);
    CHECK(on_wrong_bank(refine_districts(week, facts, with_room(week), 1, ragged).patterns) == 0);
}

}  // namespace
}  // namespace rahyab::dispatch

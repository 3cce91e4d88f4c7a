#include "tests/bench/studies/families.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "routing/base/random.hpp"
#include "routing/instances/school.hpp"
#include "routing/search/drivers/search.hpp"
#include "routing/travel/fuel.hpp"

namespace rahyab::studies {
namespace {

using model::Drive;
using model::never;
using model::Place;
using model::Point;

constexpr double hour = 3600;

/// Roads given by formulas. A drive that runs into the next period does its rest at that pace.
class FormulaRoads : public model::Roads {
public:
    using Steady = std::function<Drive(int period, Place from, Place to, double load_share)>;

    explicit FormulaRoads(Steady driving, std::vector<double> starts = {0}, Steady serving = {})
        : driving_(std::move(driving)), serving_(std::move(serving)), starts_(std::move(starts)) {}

    int table_group(int /*vehicle_type*/) const override { return 0; }
    std::vector<double> period_starts() const override { return starts_; }

    model::LegTable table(int /*vehicle_type*/, int period, std::span<const Place> from,
                          std::span<const Place> to, int /*threads*/) const override {
        model::LegTable table;
        for (const Place origin : from) {
            for (const Place destination : to) {
                const Drive empty = driving_(period, origin, destination, 0);
                table.cost.push_back(static_cast<float>(empty.cost));
                table.seconds.push_back(static_cast<float>(empty.seconds));
                table.full_cost.push_back(
                    static_cast<float>(driving_(period, origin, destination, 1).cost - empty.cost));
            }
        }
        if (std::ranges::count(table.full_cost, 0) == std::ssize(table.cost))
            table.full_cost.clear();
        return table;
    }

    Drive drive(int /*vehicle_type*/, Place from, Place to, double depart,
                double load_share) const override {
        int period = static_cast<int>(std::upper_bound(starts_.begin() + 1, starts_.end(), depart) -
                                      starts_.begin()) -
                     1;
        Drive sum;
        for (double rest = 1; rest > 0; ++period) {
            const Drive steady = driving_(period, from, to, load_share);
            const double left = period + 1 < std::ssize(starts_)
                                    ? starts_[period + 1] - depart - sum.seconds
                                    : never;
            const double share = steady.seconds * rest <= left ? rest : left / steady.seconds;
            sum.metres += share * steady.metres;
            sum.seconds += share * steady.seconds;
            sum.litres += share * steady.litres;
            sum.cost += share * steady.cost;
            rest -= share;
        }
        return sum;
    }

    Drive serve(int /*vehicle_type*/, Place entry, Place exit, double /*start*/,
                double load_share) const override {
        return serving_(0, entry, exit, load_share);
    }

private:
    Steady driving_;
    Steady serving_;
    std::vector<double> starts_;
};

using Matrix = std::vector<std::vector<double>>;

double distance(Point one, Point other) {
    return std::hypot(one.x - other.x, one.y - other.y);
}

Drive at_speed(double km, double kmh) {
    return {.metres = 1000 * km, .seconds = km / kmh * hour, .cost = km};
}

std::vector<Point> random_points(int count, double side, Random& random) {
    std::vector<Point> points(count);
    for (Point& point : points) point = {random.uniform(0, side), random.uniform(0, side)};
    return points;
}

/// The depot's, then each task's, as the benchmark readers number their places.
std::vector<Point> points_of(const model::Problem& problem) {
    std::vector<Point> points{problem.sites[0].point};
    for (const model::Task& task : problem.tasks) points.push_back(task.point);
    return points;
}

/// A grid that grows row by row, so that any number of its first edges is connected.
std::vector<std::pair<int, int>> grid_edges(int count, int columns) {
    std::vector<std::pair<int, int>> edges;
    for (int vertex = 1; std::ssize(edges) < count; ++vertex) {
        if (vertex % columns > 0) edges.emplace_back(vertex - 1, vertex);
        if (vertex >= columns) edges.emplace_back(vertex - columns, vertex);
    }
    edges.resize(count);
    return edges;
}

Matrix shortest_paths(Matrix lengths) {
    for (std::size_t via = 0; via < lengths.size(); ++via) {
        lengths[via][via] = 0;
        for (std::vector<double>& row : lengths) {
            for (std::size_t to = 0; to < row.size(); ++to) {
                row[to] = std::min(row[to], row[via] + lengths[via][to]);
            }
        }
    }
    return lengths;
}

double longest_tour(const model::Problem& plain) {
    const model::Evaluation result = evaluate(plain, search::solve(plain, {.iterations = 2000}));
    double longest = 0;
    for (const model::RouteResult& route : result.routes)
        longest = std::max(longest, route.totals.metres);
    return longest;
}

}  // namespace

model::Problem bin_case(int nodes, double truck_kg, std::uint64_t seed) {
    Random random(seed);
    const std::vector<Point> points = random_points(nodes, 5000, random);
    model::Problem problem = instances::single_depot_problem(0, points[0], truck_kg, 4);
    problem.flow = model::Flow::collection;
    problem.vehicle_types[0].shift = {0, 8 * hour};
    problem.vehicle_types[0].transfer_sites = {0};
    for (int node = 1; node < nodes; ++node) {
        problem.tasks.push_back(
            {std::to_string(node), points[node], {{node, node}}, {random.normal(138.97, 18.78)}});
    }
    for (int bin = 0; bin < std::max(1, nodes / 100); ++bin) {
        model::Task again = problem.tasks[bin];
        again.follows = bin;
        again.window = {4 * hour, 8 * hour};
        problem.tasks[bin].window = {0, 2 * hour};
        problem.tasks.push_back(again);
    }
    problem.roads = std::make_shared<FormulaRoads>([points](int, Place from, Place to, double) {
        return at_speed(distance(points[from], points[to]) / 1000, 15);
    });
    return problem;
}

model::Problem StreetCase::at_credibility(double level) const {
    model::Problem planned = problem;
    for (std::size_t task = 0; task < demands.size(); ++task) {
        planned.tasks[task].demand = {model::planned_amount(demands[task][0], level)};
    }
    return planned;
}

StreetCase street_case(int edges, int trucks, std::uint64_t seed) {
    Random random(seed);
    const int columns = 1 + static_cast<int>(std::ceil(std::sqrt(edges / 2.0)));
    const auto point_of = [&](int vertex) {
        const int row = vertex / columns;
        return Point{500.0 * (vertex % columns), 500.0 * row};
    };
    const std::vector<std::pair<int, int>> grid = grid_edges(edges, columns);
    const int last = grid.back().second;
    Matrix km(last + 1, std::vector(last + 1, never));

    StreetCase result{instances::single_depot_problem(0, {}, 0, 0), {}};
    model::Problem& problem = result.problem;
    problem.flow = model::Flow::collection;
    problem.sites.push_back({"disposal", point_of(last), {last}, false});
    for (const auto& [one, other] : grid) {
        km[one][other] = random.uniform(0.3, 0.7);
        km[other][one] = random.uniform(0.3, 0.7);
        if (!random.chance(0.7)) continue;
        problem.tasks.push_back({std::to_string(problem.tasks.size() + 1),
                                 point_of(one),
                                 {{one, other}, {other, one}}});
        const double low = random.uniform(1, 4);
        const double likely = low + random.uniform(2, 4);
        result.demands.push_back({{low, likely, likely + random.uniform(2, 4)}});
    }

    // Each small truck would need about three trips if all shared the work.
    const double capacity = std::max(15.0, 6.0 * std::ssize(problem.tasks) / (3 * trucks));
    model::VehicleType small{"small", trucks - trucks / 2, {capacity}, {0, 5 * hour}};
    small.transfer_sites = {1};
    small.fixed_cost = 10;
    model::VehicleType large = small;
    large.id = "large";
    large.count = trucks / 2;
    large.capacity = {1.5 * capacity};
    large.fixed_cost = 15;
    problem.vehicle_types = {small, large};
    problem.roads = std::make_shared<FormulaRoads>(
        [paths = shortest_paths(km)](int, Place from, Place to, double) {
            return at_speed(paths[from][to], 30);
        },
        std::vector{0.0},
        [km](int, Place entry, Place exit, double) { return at_speed(km[entry][exit], 10); });
    return result;
}

model::Problem fuel_case(model::Problem plain, double per_gram, std::uint64_t seed,
                         double steepest) {
    constexpr int periods = 4;
    constexpr std::array<std::array<double, periods>, 2> top_kmh{
        {{60, 40, 50, 60}, {70, 60, 65, 70}}};
    constexpr std::array<double, periods> celsius{20, 30, 40, 30};
    constexpr double per_hour = 10'000;
    constexpr double grams_per_litre = 2320;
    const double third = longest_tour(plain) / 50 * hour / 3;

    // By period, origin and destination, when empty and when full.
    const std::vector<Point> points = points_of(plain);
    const std::size_t size = points.size();
    std::vector<std::array<Drive, 2>> drives(periods * size * size);
    const auto add_leg = [&](std::size_t from, std::size_t to, int zone, double grade) {
        const double km = distance(points[from], points[to]);
        for (int period = 0; period < periods; ++period) {
            const travel::FuelModel meet{.kind = travel::FuelKind::meet,
                                         .temperatures = {{0, celsius[period]}}};
            const double kmh = travel::cheapest_kmh(meet, {per_hour, per_gram * grams_per_litre},
                                                    20, top_kmh[zone][period], grade, 0.5);
            for (const int load : {0, 1}) {
                Drive& drive = drives[(period * size + from) * size + to][load] = at_speed(km, kmh);
                drive.litres = km * travel::litres_per_km(meet, kmh, grade, load) +
                               (from == 0 ? travel::litres_per_route(meet) : 0);
                drive.cost =
                    per_hour * drive.seconds / hour + per_gram * grams_per_litre * drive.litres;
            }
        }
    };
    Random random(seed);
    for (std::size_t from = 0; from < size; ++from) {
        for (std::size_t to = 0; to < from; ++to) {
            const int zone = random.below(2);
            const double grade = random.uniform(-steepest, steepest);
            add_leg(from, to, zone, grade);
            add_leg(to, from, zone, -grade);
        }
    }
    plain.vehicle_types[0].may_leave_late = false;
    plain.roads = std::make_shared<FormulaRoads>(
        [drives, size](int period, Place from, Place to, double load_share) {
            auto [drive, full] = drives[(period * size + from) * size + to];
            drive.litres += load_share * (full.litres - drive.litres);
            drive.cost += load_share * (full.cost - drive.cost);
            return drive;
        },
        std::vector{0.0, third, 2 * third, 3 * third});
    return plain;
}

model::Problem loading_case(model::Problem plain, int customers, std::uint64_t seed) {
    model::VehicleType& type = plain.vehicle_types[0];
    if (customers < std::ssize(plain.tasks)) {
        type.count = 1 + type.count * customers / static_cast<int>(plain.tasks.size());
        plain.tasks.resize(customers);
    }
    type.may_leave_late = false;
    type.cost_per_second = 1;
    plain.preferences.use_every_vehicle = true;

    Random random(seed);
    for (model::Task& task : plain.tasks) task.service_seconds = random.uniform(1, 5);
    const std::vector<Point> points = points_of(plain);
    std::vector<Matrix> times(3, Matrix(points.size(), std::vector(points.size(), 0.0)));
    double farthest = 0;
    for (std::size_t from = 0; from < points.size(); ++from) {
        farthest = std::max(farthest, distance(points[0], points[from]));
        for (std::size_t to = 0; to < points.size(); ++to) {
            if (from == to) continue;
            const double noise = random.uniform(1, 10);
            const double base = std::max(1.0, 2 * distance(points[from], points[to]) +
                                                  (random.chance(0.5) ? noise : -noise));
            times[0][from][to] = base;
            times[1][from][to] = base * random.uniform(1.01, 1.2);
            times[2][from][to] = base * random.uniform(1.01, 1.2);
        }
    }
    plain.roads = std::make_shared<FormulaRoads>(
        [times](int period, Place from, Place to, double) {
            return Drive{.seconds = times[period][from][to], .cost = times[period][from][to]};
        },
        std::vector{0.0, 2 * farthest, 4 * farthest});
    return plain;
}

model::SchoolProblem school_case(int buses, std::uint64_t seed) {
    constexpr std::array<int, 5> site_counts{4, 5, 7, 9, 12};
    constexpr int seats = 8;
    constexpr double longest_walk = 750;
    Random random(seed);
    const std::vector<Point> sites = random_points(site_counts.at(buses - 1), 3000, random);
    std::vector<Point> homes;
    while (std::ssize(homes) < seats * buses) {
        const Point home = random_points(1, 3000, random).front();
        const auto is_near = [&](Point stop) { return distance(home, stop) <= longest_walk; };
        if (std::any_of(sites.begin() + 1, sites.end(), is_near)) homes.push_back(home);
    }
    model::SchoolProblem problem =
        instances::plane_school_problem(sites, homes, buses, seats, longest_walk);
    for (model::BusStop& stop : problem.stops) stop.opening_cost = random.uniform(1000, 10'000);
    problem.fare = 6000;
    problem.left_out_cost = 6000;
    problem.cost_per_metre_walked = 0.02;
    return problem;
}

}  // namespace rahyab::studies

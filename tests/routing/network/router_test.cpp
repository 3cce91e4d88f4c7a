// The graph is held against the restrictions' own definition, and every search against Boost's
// plain Dijkstra.
#include "routing/network/hierarchy/router.hpp"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>

#include <algorithm>

#include "routing/network/queries/distances.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/city.hpp"

namespace rahyab::test {
namespace {

/// Whether the last street of `driven` breaks a restriction.
bool ends_unlawfully(const Network& network, Profile profile, const std::vector<Directed>& driven) {
    std::map<std::vector<Directed>, bool> is_allowed_after;
    for (const Restriction& rule : network.restrictions) {
        if ((rule.profiles & bit(profile)) == 0) continue;
        std::vector<Directed> whole = rule.approach;
        whole.push_back(rule.exits.front());
        for (int length = 1; length < std::min(std::ssize(whole), std::ssize(driven)); ++length) {
            const std::vector start(whole.begin(), whole.begin() + length);
            if (!std::equal(start.begin(), start.end(), driven.end() - 1 - length)) continue;
            const bool follows = whole[length] == driven.back();
            if (rule.only) is_allowed_after[start] = is_allowed_after[start] || follows;
            if (!rule.only && follows && length + 1 == std::ssize(whole)) return true;
        }
    }
    return std::ranges::any_of(is_allowed_after, [](const auto& rule) { return !rule.second; });
}

/// The least weight from one position to each of others, by way of one extra vertex for the start.
std::vector<double> dijkstra(const Graph& graph, const Metric& metric, Position from,
                             const std::vector<Endpoint>& targets) {
    std::vector<std::pair<int, int>> edges;
    std::vector<double> weights;
    const int start = graph.arc_count();
    for (int vertex = 0; vertex <= start; ++vertex) {
        const Position tail = vertex == start ? from : Position{vertex, 0};
        for (const Turn& turn : graph.turns(tail.arc)) {
            edges.emplace_back(vertex, turn.to);
            weights.push_back(metric.along({tail.arc, tail.offset, graph.metres(tail.arc)}).weight +
                              metric.turning(turn).weight);
        }
    }
    boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, double> plain(
        boost::edges_are_sorted, edges.begin(), edges.end(), weights.begin(), start + 1);
    std::vector<double> to_tails(start + 1);
    boost::dijkstra_shortest_paths_no_color_map(plain, start,
                                                boost::weight_map(get(boost::edge_bundle, plain))
                                                    .distance_map(to_tails.data())
                                                    .distance_inf(unreachable));
    std::vector<double> least;
    for (const Endpoint& target : targets) {
        const auto [arc, offset] = target.front();
        const bool is_ahead = arc == from.arc && offset >= from.offset;
        least.push_back(is_ahead ? metric.along({arc, from.offset, offset}).weight
                                 : to_tails[arc] + metric.along({arc, 0, offset}).weight);
    }
    return least;
}

/// Some of them share an arc.
std::vector<Endpoint> random_endpoints(const Graph& graph, Random& random, int count) {
    std::vector<Endpoint> endpoints;
    while (std::ssize(endpoints) < count) {
        const Position position = random_position(graph, random);
        endpoints.push_back({position});
        if (random.chance(0.2)) endpoints.push_back({{position.arc, position.offset / 2}});
    }
    return endpoints;
}

bool is_close(double first, double second) {
    return first == second || std::abs(first - second) <= 1e-2;
}

std::shared_ptr<const Graph> car_graph(const City& city) {
    return std::make_shared<Graph>(city.shared(), usual_vehicle(Profile::car));
}

std::optional<Journey> shortest(const City& city, Position from, Position to) {
    const Pace pace(car_graph(city), {});
    Reach reach(pace, {Measure::distance});
    reach.search({&from, 1}, 0);
    return reach.journey({&to, 1});
}

}  // namespace

TEST_CASE("the graph offers a turn exactly when no restriction bans it") {
    const auto profile = GENERATE(Profile::car, Profile::truck, Profile::bus, Profile::foot);
    const auto network = random_city(GENERATE(1, 2), 6).shared();
    const Vehicle vehicle = usual_vehicle(profile);
    const Graph graph(network, vehicle);
    REQUIRE(graph.arc_count() > 2 * std::ssize(network->segments));
    Random random(5);
    int banned = 0;
    for (int walk = 0; walk < 150; ++walk) {
        Arc arc = graph.street(random_position(graph, random).arc);
        std::vector<Directed> driven{arc};
        while (driven.size() < 10 && !graph.turns(arc).empty()) {
            const Directed last = driven.back();
            for (const Directed next : streets_after(*network, last)) {
                driven.push_back(next);
                const bool unlawful = ends_unlawfully(*network, profile, driven);
                driven.pop_back();
                const bool offered = std::ranges::any_of(
                    graph.turns(arc), [&](Turn turn) { return graph.street(turn.to) == next; });
                const bool passable =
                    graph.is_open(next) &&
                    access_through(*network, network->head(last), vehicle) != Access::closed;
                if (next != reversed(last) || unlawful) REQUIRE(offered == (passable && !unlawful));
                banned += unlawful ? 1 : 0;
            }
            arc = graph.turns(arc)[random.below(graph.turns(arc).size())].to;
            driven.push_back(graph.street(arc));
        }
    }
    CHECK((banned > 0) == (profile != Profile::foot));
}

TEST_CASE("the hierarchy's paths and tables, and the plain search, equal Dijkstra") {
    const auto profile = GENERATE(Profile::car, Profile::truck, Profile::bus, Profile::foot);
    const Goal goal{GENERATE(Measure::time, Measure::distance)};
    const int seed = GENERATE(1, 2, 3);
    const auto graph =
        std::make_shared<Graph>(random_city(seed, 12).shared(), usual_vehicle(profile));
    const Pace pace(graph, {});
    const Metric metric = goal_metric(pace, goal);
    const Router router(std::make_shared<Hierarchy>(graph), metric);
    Random random(seed);
    const std::vector<Endpoint> points = random_endpoints(*graph, random, 35);
    const std::span<const Endpoint> starts = std::span(points).first(19);
    const Table table = router.table(starts, points, 2);
    Reach reach(pace, goal);

    std::size_t cell = 0;
    for (const Endpoint& from : starts) {
        const std::vector<double> expected = dijkstra(*graph, metric, from.front(), points);
        reach.search(from, 0);
        for (std::size_t to = 0; to < points.size(); ++to, ++cell) {
            const std::optional<Path> path = router.path(from, points[to]);
            const std::optional<Reach::Progress> plain = reach.progress_at(points[to]);
            REQUIRE(path.has_value() == (expected[to] != unreachable));
            REQUIRE(plain.has_value() == path.has_value());
            REQUIRE(std::isfinite(table.seconds[cell]) == path.has_value());
            if (!path) continue;
            REQUIRE(is_drivable(*graph, *path));
            const Step step = router.measure(*path);
            REQUIRE(step.weight == expected[to]);
            REQUIRE(std::abs(plain->weight - expected[to]) < 100);
            REQUIRE(is_close(table.amounts[cell], step.amount));
            REQUIRE(is_close(table.seconds[cell], step.seconds));
        }
    }
}

TEST_CASE("in each phase of timed rules the hierarchy equals Dijkstra on that hour's own graph") {
    const int seed = GENERATE(1, 2, 3);
    // Room to turn round at a junction goes by the streets of all hours.
    Vehicle vehicle = usual_vehicle(GENERATE(Profile::car, Profile::truck));
    vehicle.turns_round_at_junctions = false;
    Random random(seed);
    City city = random_city(seed);
    add_random_hours(city.network, random);
    const auto network = city.shared();
    const auto graph = std::make_shared<Graph>(network, vehicle, by_the_clock(*network, {}));
    REQUIRE(graph->phases().all().size() > 4);
    const auto hierarchy = std::make_shared<Hierarchy>(graph);
    // Turns take no time at a fixed speed; how long they take goes by the streets of all hours.
    const SpeedSettings speed{.fixed_kmh = 30};
    const Pace pace(graph, {}, speed);
    const Goal goal{Measure::distance, 0};
    const std::vector<Endpoint> points = random_endpoints(*graph, random, 20);

    for (int hour = 5; hour < 12; ++hour) {
        const double time = (hour + 0.5) * 3600;
        const Router router(hierarchy, goal_metric(pace, goal, pace.period_at(time).regime));
        const Table table = router.table(points, points, 1);
        const Pace steady(std::make_shared<Graph>(network, vehicle, Schedule{{{}, time, time}}), {},
                          speed);
        Reach reach(pace, goal);
        std::size_t cell = 0;
        for (const Endpoint& from : points) {
            const std::vector<double> expected =
                dijkstra(steady.graph(), goal_metric(steady, goal), from.front(), points);
            reach.search(from, time);
            for (std::size_t to = 0; to < points.size(); ++to, ++cell) {
                const std::optional<Path> path = router.path(from, points[to]);
                REQUIRE((path ? router.measure(*path).weight : unreachable) == expected[to]);
                REQUIRE(std::isfinite(table.seconds[cell]) == path.has_value());
                REQUIRE(reach.progress_at(points[to]).has_value() == path.has_value());
                if (!path) continue;
                REQUIRE(is_close(table.amounts[cell], router.measure(*path).amount));
                REQUIRE(std::abs(reach.progress_at(points[to])->weight - expected[to]) < 100);
            }
        }
    }
}

TEST_CASE("a journey across a change of rules breaks none, with all borders or with none") {
    Random random(GENERATE(1, 2, 3));
    City city = random_city(4);
    add_random_hours(city.network, random);
    const auto network = city.shared();
    const Vehicle truck = usual_vehicle(Profile::truck);
    const Schedule schedule = GENERATE(false, true) ? by_the_clock(*network, {}) : Schedule{};
    const Pace pace(std::make_shared<Graph>(network, truck, schedule), {});
    Reach reach(pace, {});
    int journeys = 0;
    for (int trial = 0; trial < 100; ++trial) {
        reach.search(Endpoint{random_position(pace.graph(), random)},
                     3600 * random.between(6, 12) - random.uniform(0, 200));
        const auto journey = reach.journey(Endpoint{random_position(pace.graph(), random)});
        if (!journey) continue;
        ++journeys;
        for (const Piece& piece : journey->pieces) {
            const Directed street = pace.graph().street(journey->path[piece.stretch].arc);
            const Ruling ruling = ruling_on(*network, street, truck, {{}, piece.start, piece.end});
            REQUIRE(ruling.access != Access::closed);
            REQUIRE(piece.kmh <= ruling.limit_kmh);
        }
    }
    CHECK(journeys > 30);
}

TEST_CASE("a turn that is banned by the hour is gone round, or waited for if that is quicker") {
    City city;
    const Directed start = city.street(at(-100, 0), at(0, 0), one_way());
    const Directed through = city.street(at(0, 0), at(100, 0), one_way());
    const Directed end = city.street(at(100, 0), at(200, 0), one_way());
    city.street(at(0, 0), at(0, 1000), one_way());
    city.street(at(0, 1000), at(100, 0), one_way());
    city.network.restrictions = {
        {.approach = {start}, .exits = {through}, .rules = {timed_rule(7, 9)}}};
    const auto network = city.shared();
    const Pace pace(
        std::make_shared<Graph>(network, usual_vehicle(Profile::car), by_the_clock(*network, {})),
        {});
    const auto leave_at = [&](double time) {
        Reach reach(pace, {});
        reach.search(Endpoint{{start, 0}}, time);
        return reach.journey(Endpoint{{end, 100}}).value();
    };
    CHECK(leave_at(6 * 3600).metres == Approx(300).margin(0.1));
    CHECK(leave_at(7 * 3600 - 5).metres > 2000);
    CHECK(leave_at(9 * 3600 - 60).metres == Approx(300).margin(0.1));
    CHECK(leave_at(9 * 3600 - 60).waiting_seconds == Approx(60 - 14.4).margin(0.1));
}

TEST_CASE("two only-turns for different hours leave no way while the hour is unknown") {
    City city;
    const Directed start = city.street(at(-100, 0), at(0, 0), one_way());
    const Directed left = city.street(at(0, 0), at(0, 100));
    const Directed right = city.street(at(0, 0), at(0, -100));
    city.network.restrictions = {
        {.only = true, .approach = {start}, .exits = {left}, .rules = {timed_rule(7, 9)}},
        {.only = true, .approach = {start}, .exits = {right}, .rules = {timed_rule(16, 18)}}};
    CHECK(car_graph(city)->turns(start).empty());
}

TEST_CASE("a table in changing traffic is the same whether asked whole or row by row") {
    Random random(1);
    City city = random_city(4);
    if (GENERATE(false, true)) add_random_hours(city.network, random);
    const auto graph = std::make_shared<Graph>(city.shared(), usual_vehicle(Profile::car),
                                               by_the_clock(city.network, {}));
    const Pace pace(
        graph, {{.from = 7 * 3600, .to = 9 * 3600, .factor = 0.3},
                {.zone = 0, .from = 7 * 3600, .to = 8 * 3600, .closed = GENERATE(false, true)}});
    const std::vector<Endpoint> points = random_endpoints(*graph, random, 40);
    const double depart = GENERATE(3.0 * 3600, 7.0 * 3600 - 60, 7.5 * 3600);
    const Table whole = distances(pace, {.from = points, .to = points, .depart = depart});
    for (std::size_t row = 0; row < points.size(); ++row) {
        const Table one =
            distances(pace, {.from = {&points[row], 1}, .to = points, .depart = depart});
        for (std::size_t to = 0; to < points.size(); ++to) {
            REQUIRE(is_close(whole.seconds[row * points.size() + to], one.seconds[to]));
        }
    }
}

TEST_CASE("a private road or a locked gate is no short cut, but what lies there is reached") {
    const bool by_gate = GENERATE(false, true);
    const Way lane = by_gate ? Way{} : with_access(Access::private_road);
    City city;
    const Directed start = city.street(at(-100, 0), at(0, 0));
    city.street(at(0, 0), at(50, 0), lane);
    const Directed inside = city.street(at(50, 0), at(100, 0), lane);
    const Directed end = city.street(at(100, 0), at(200, 0));
    city.street(at(0, 0), at(0, 900));
    city.street(at(0, 900), at(100, 900));
    city.street(at(100, 900), at(100, 0));
    if (by_gate) city.block(at(50, 0), Access::private_road);

    CHECK(shortest(city, {start, 0}, {end, 0})->metres == Approx(2000).margin(0.1));
    CHECK(shortest(city, {start, 0}, {inside, 20}).has_value());

    // A search that ends before it gets round must not settle for the short cut.
    const Pace pace(car_graph(city), {});
    Reach reach(pace, {Measure::distance});
    reach.search(Endpoint{{start, 0}}, 0, 500);
    CHECK_FALSE(reach.progress_at(Endpoint{{end, 0}}));
}

TEST_CASE("a vehicle turns round at a dead end or a junction, never where two ways only join") {
    City city;
    const Directed street = city.street(at(0, 0), at(100, 0));
    city.street(at(100, 0), at(200, 0));
    const auto back = [&] { return shortest(city, {street, 50}, {reversed(street), 50}).value(); };
    CHECK(back().metres == Approx(300).margin(0.1));
    CHECK(back().junction_u_turns == 0);

    city.street(at(200, 0), at(5000, 0));
    city.street(at(200, 0), at(200, 5000));
    CHECK(back().metres == Approx(300).margin(0.1));
    CHECK(back().junction_u_turns == 1);
}

TEST_CASE("driving to and fro on a via way does not get round its restriction") {
    City city;
    const Directed from = city.street(at(-100, 0), at(0, 0), one_way());
    const Directed via = city.street(at(0, 0), at(0, 20));
    const Directed to = city.street(at(0, 20), at(-100, 20), one_way());
    city.street(at(0, 0), at(100, 0), one_way());
    city.street(at(100, 20), at(0, 20), one_way());
    REQUIRE(shortest(city, {from, 0}, {to, 50}));
    city.network.restrictions = {{.approach = {from, via}, .exits = {to}}};
    CHECK_FALSE(shortest(city, {from, 0}, {to, 50}));
}

TEST_CASE("a turn across the traffic takes longer, on whichever side that is") {
    CHECK(turn_seconds(Profile::car, DrivingSide::right, -90) >
          turn_seconds(Profile::car, DrivingSide::right, 90));
    CHECK(turn_seconds(Profile::car, DrivingSide::left, 90) ==
          turn_seconds(Profile::car, DrivingSide::right, -90));
    CHECK(turn_seconds(Profile::car, DrivingSide::right, 0) == 0);
}

}  // namespace rahyab::test

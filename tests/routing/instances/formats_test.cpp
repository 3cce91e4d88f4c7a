// Tiny instances whose best solutions can be seen by eye.
#include "routing/base/error.hpp"
#include "routing/base/random.hpp"
#include "routing/instances/carp.hpp"
#include "routing/instances/instance.hpp"
#include "routing/instances/vrplib.hpp"
#include "routing/instances/waste.hpp"
#include "routing/model/evaluator.hpp"
#include "routing/search/drivers/search.hpp"
#include "tests/support/catch.hpp"

using namespace rahyab;
using namespace rahyab::instances;

namespace {

const std::string capacitated = R"(NAME : tiny
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 8
4 -1 -1
DEMAND_SECTION
1 0
2 5
3 5
4 5
)";

const std::string windows = "TIME_WINDOW_SECTION\n1 0 100\n2 20 30\n3 0 10\n4 0 100\n";

const std::string arcs = R"( NOMBRE : tiny
 VERTICES : 4
 ARISTAS_REQ : 2
 CAPACIDAD : 5
 LISTA_ARISTAS_REQ :
 ( 2, 3)   coste 7   demanda 2
 ( 3, 4)   coste 20   demanda 2
 LISTA_ARISTAS_NOREQ :
 ( 1, 2)   coste 1
 ( 1, 4)   coste 2
 DEPOSITO :   1
)";

std::string solved(const Instance& instance) {
    const model::Plan plan = search::solve(instance.problem, {.iterations = 500});
    return route_lines(instance, plan) + cost_line(evaluate(instance.problem, plan).objective());
}

std::string replaced(std::string text, const std::string& old_text, const std::string& new_text) {
    return text.replace(text.find(old_text), old_text.size(), new_text);
}

}  // namespace

TEST_CASE("distances are rounded to whole numbers, or cut to tenths where there are windows") {
    CHECK_THAT(solved(read_vrplib(capacitated, "a.vrp")), mentions("Cost 22\n"));
    const std::string timed = solved(read_vrplib(capacitated + windows, "a.vrp"));
    CHECK_THAT(timed, mentions(": 2 1\n"));
    CHECK_THAT(timed, mentions("Cost 22.8\n"));
}

TEST_CASE("the dialects give each vehicle its own costs, depot and customers, and prizes") {
    // Customer 1 lies 5 from the depot, and customer 2 as far beyond it.
    const auto solve_as = [](const std::string& type, const std::string& keys,
                             const std::string& sections) {
        return solved(read_vrplib("TYPE : " + type +
                                      "\nDIMENSION : 3\nVEHICLES : 2\nCAPACITY : 10\n" + keys +
                                      "NODE_COORD_SECTION\n1 0 0\n2 3 4\n3 6 8\n"
                                      "DEMAND_SECTION\n1 0\n2 5\n3 5\n" +
                                      sections,
                                  "a.vrp"));
    };
    CHECK(solve_as("HFVRP", "",
                   "CAPACITY_SECTION\n1 10\n2 5\nVEHICLES_FIXED_COST_SECTION\n1 700\n2 100\n"
                   "VEHICLES_UNIT_DISTANCE_COST_SECTION\n1 300\n2 100\n") ==
          "Route #1: 1\nRoute #2: 2\nCost 58\n");
    CHECK(solve_as("MDVRPTW", "VEHICLES_MAX_DURATION : 12\n",
                   "VEHICLES_DEPOT_SECTION\n1 1\n2 2\nDEPOT_SECTION\n1\n2\n") ==
          "Route #2: 2\nCost 10\n");
    CHECK(solve_as("SDVRPTW", "", "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 3\n2 2\n") ==
          "Route #1: 2\nRoute #2: 1\nCost 30\n");
    CHECK(solve_as("PCVRPTW", "", "PRIZE_SECTION\n1 0\n2 50\n3 9\n") == "Route #1: 1\nCost 19\n");
    CHECK_THROWS_WITH(solve_as("CVRP", "", "PRIZE_SECTION\n1 0\n2 50\n3 9\n"),
                      mentions("needs a TYPE"));
}

TEST_CASE("a vehicle reloads for goods that are released after its first trip must leave") {
    const std::string text =
        "TYPE: MTVRPTWR\nDIMENSION: 3\nVEHICLES: 1\nCAPACITY: 10\n"
        "NODE_COORD_SECTION\n1 0 0\n2 3 4\n3 6 8\nDEMAND_SECTION\n1 0\n2 1\n3 1\n"
        "TIME_WINDOW_SECTION\n1 0 100\n2 0 20\n3 0 90\nRELEASE_TIME_SECTION\n1 0\n2 0\n3 50\n"
        "VEHICLES_RELOAD_DEPOT_SECTION\n1 1\n";
    CHECK(solved(read_vrplib(text, "a.vrp")) == "Route #1: 1 0 2\nCost 30\n");
}

TEST_CASE("a waste truck tips when full and before going home, and takes lunch at a stop") {
    // A mile is 5,280 feet and takes an hour. Stop 7 is done at 11:00.
    const std::string text =
        "10\n100\n500\n3600\n1\nStop_ID X Y\n0 0 0 0900 2400 0 0 0\n5 15840 0 0000 2400 0 0 2\n"
        "7 5280 0 1000 1000 3600 10 1\n8 5280 5280 0000 2400 0 10 1\n";
    CHECK(solved(read_waste(text, "a.txt")) == "Route #1: 7 L 5 8 5\nCost 12\n");
    CHECK_THROWS_WITH(read_waste(replaced(text, "8 5280", "7 5280"), "a.txt"),
                      mentions("line 10: this id is listed twice"));
}

TEST_CASE("a required edge costs its own length even where a shorter way joins its ends") {
    const std::string solution = solved(read_carp(arcs, "a.dat"));
    CHECK_THAT(solution, mentions("2-3 3-4\nCost 30\n") || mentions("4-3 3-2\nCost 30\n"));
}

TEST_CASE("a faulty instance is refused with its line") {
    const auto vrplib = [](const std::string& old_text, const std::string& new_text) {
        return read_vrplib(replaced(capacitated, old_text, new_text), "a.vrp");
    };
    CHECK_THROWS_WITH(vrplib("2 3 4", "2 3 x"), mentions("a.vrp, line 7: 'x' is not a number"));
    CHECK_THROWS_WITH(vrplib("4 5\n", ""), mentions("DEMAND_SECTION lacks node 4"));
    CHECK_THROWS_WITH(vrplib("3 6 8", "2 6 8"), mentions("line 8: this node is listed twice"));
    CHECK_THROWS_WITH(vrplib("2 5", "2 -5"), mentions("line 12: -5 is negative"));
    CHECK_THROWS_WITH(vrplib("EUC_2D", "GEO"), mentions("only EUC_2D"));
    CHECK_THROWS_WITH(vrplib("NAME : tiny", "DISTANCE : 50"), mentions("not supported"));
    CHECK_THROWS_WITH(read_carp(replaced(arcs, "( 1, 4)", "( 1, 9)"), "a.dat"),
                      mentions("line 10"));
    CHECK_THROWS_WITH(read_carp(replaced(arcs, "REQ : 2", "REQ : 3"), "a.dat"),
                      mentions("ARISTAS_REQ"));
}

TEST_CASE("a mangled instance is either refused or solved within its rules") {
    Random random(1);
    int refused = 0;
    for (int round = 0; round < 3000; ++round) {
        const bool is_arcs = round % 2 == 0;
        std::string text = is_arcs ? arcs : capacitated + windows;
        for (int change = random.between(1, 3); change > 0; --change) {
            const std::string letters = "0123456789-. \n:e";
            text.replace(random.below(text.size()), random.below(3), 1,
                         letters[random.below(letters.size())]);
        }
        try {
            const model::Problem problem =
                (is_arcs ? read_carp(text, "") : read_vrplib(text, "")).problem;
            REQUIRE(evaluate(problem, search::solve(problem, {.iterations = 20})).feasible());
        } catch (const InputError&) {
            ++refused;
        }
    }
    CHECK(refused > 1000);
    CHECK(refused < 2900);
}

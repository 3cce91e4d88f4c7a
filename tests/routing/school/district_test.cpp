// Two schools that share their buses, held against a brute force with a clock of its own.
#include <algorithm>
#include <cmath>

#include "routing/base/random.hpp"
#include "routing/school/school.hpp"
#include "routing/travel/plane_roads.hpp"
#include "tests/support/catch.hpp"

using namespace rahyab;
using model::never;
using model::Point;

namespace {

constexpr int stop_count = 5;
constexpr int bus_count = 3;
constexpr int seats = 4;
constexpr int depot = 2;
constexpr double stop_seconds = 30;
constexpr double school_seconds = 60;
constexpr double fixed_cost = 1500;
constexpr double loss = 1e6;

double distance(Point one, Point other) {
    return std::hypot(one.x - other.x, one.y - other.y);
}

/// The seed also decides between morning and afternoon, a depot or none, and the wait at school.
model::SchoolProblem two_schools(int seed) {
    Random random(seed);
    const bool is_morning = seed % 2 == 0;
    const bool has_depot = seed % 3 != 0;
    const double wait = seed % 4 < 2 ? 0 : 600;
    std::vector<Point> points(3 + stop_count);
    for (Point& point : points) point = {random.uniform(0, 1000), random.uniform(0, 1000)};

    model::SchoolProblem problem{
        {.dimensions = {"seats"},
         .flow = is_morning ? model::Flow::collection : model::Flow::delivery,
         .roads = std::make_shared<travel::PlaneRoads>(points, travel::Rounding::exact)}};
    for (int site = 0; site < 3; ++site)
        problem.buses.sites.push_back(
            {.point = points[site], .places = {site}, .service_seconds = school_seconds});
    const int far_site = has_depot ? depot : model::own_site;
    problem.buses.vehicle_types = {{.count = bus_count,
                                    .capacity = {seats},
                                    .start_site = is_morning ? far_site : model::own_site,
                                    .end_site = is_morning ? model::own_site : far_site,
                                    .transfer_sites = {0, 1},
                                    .fixed_cost = fixed_cost}};
    problem.schools.clear();
    for (const double bell : {27'000.0, 27'000 + random.uniform(0, 2000)}) {
        problem.schools.push_back(
            {static_cast<int>(problem.schools.size()),
             is_morning ? model::Window{bell - wait, bell} : model::Window{bell, bell + wait},
             1300});
    }
    for (int stop = 0; stop < stop_count; ++stop) {
        problem.buses.tasks.push_back({.point = points[3 + stop],
                                       .modes = {{3 + stop, 3 + stop}},
                                       .demand = {0},
                                       .service_seconds = stop_seconds,
                                       .skip_cost = 0});
        problem.stops.push_back({stop % 2, random.uniform(0, 100)});
    }
    for (int index = 0; index < 10; ++index) {
        model::Student& student = problem.students.emplace_back();
        const int nearest = index % stop_count;
        student.school = nearest % 2;
        student.walks = {{nearest, random.uniform(0, 300)}};
        const int other = (nearest + 2) % (nearest % 2 == 0 ? 6 : 4);
        if (random.chance(0.5)) student.walks.push_back({other, random.uniform(300, 600)});
    }
    problem.cost_per_metre_walked = 0.1;
    return problem;
}

class BruteForce {
public:
    explicit BruteForce(const model::SchoolProblem& problem) : problem_(problem) {}

    /// Tries every order of the stops, cut into days and runs; those after the last day are closed.
    double least_cost() {
        std::vector<int> genes{0, 1, 2, 3, 4, next_run, next_bus, next_bus, next_bus};
        do {
            run_of_.assign(stop_count, -1);
            free_seats_.clear();
            double cost = 0;
            auto first = genes.begin();
            for (int bus = 0; bus < bus_count; ++bus) {
                const auto end = std::find(first, genes.end(), next_bus);
                cost += day_cost({first, end});
                first = end + 1;
            }
            seat(0, cost);
        } while (std::ranges::next_permutation(genes).found);
        return least_;
    }

private:
    static constexpr int next_run = 8;
    static constexpr int next_bus = 9;

    /// The stops are listed away from the first bell in the afternoon, and back from the last in
    /// the morning, when the clock runs backwards.
    double day_cost(std::span<const int> genes) {
        const std::vector<model::Site>& sites = problem_.buses.sites;
        double cost = fixed_cost;
        double clock = -never;
        double at_school = 0;
        int school = -1;
        bool is_cut = true;
        Point here;
        const auto drive_to = [&](Point next) {
            cost += distance(here, next);
            clock += distance(here, next);
            here = next;
        };
        for (const int stop : genes) {
            if (stop == next_run) {
                is_cut = true;
                continue;
            }
            if (std::exchange(is_cut, false) || problem_.stops[stop].school != school) {
                if (school < 0) here = sites[problem_.stops[stop].school].point;
                school = problem_.stops[stop].school;
                drive_to(sites[school].point);
                model::Window bell = problem_.schools[school].at_site;
                if (problem_.is_to_school()) bell = {-bell.close, -bell.open};
                clock = at_school = std::max(clock + school_seconds, bell.open);
                if (clock > bell.close) return never;
                free_seats_.push_back(seats);
            }
            drive_to(problem_.buses.tasks[stop].point);
            if (clock - at_school > problem_.schools[school].longest_seconds) return never;
            clock += stop_seconds;
            cost += problem_.stops[stop].opening_cost;
            run_of_[stop] = static_cast<int>(free_seats_.size()) - 1;
        }
        if (school < 0) return 0;
        const model::VehicleType& type = problem_.buses.vehicle_types[0];
        drive_to(sites[type.start_site == depot || type.end_site == depot ? depot : school].point);
        return cost;
    }

    void seat(std::size_t student, double cost) {
        if (cost >= least_) return;
        if (student == problem_.students.size()) {
            least_ = cost;
            return;
        }
        for (const auto [stop, metres] : problem_.students[student].walks) {
            if (run_of_[stop] < 0 || free_seats_[run_of_[stop]] == 0) continue;
            --free_seats_[run_of_[stop]];
            seat(student + 1, cost + metres * problem_.cost_per_metre_walked);
            ++free_seats_[run_of_[stop]];
        }
        seat(student + 1, cost + loss);
    }

    const model::SchoolProblem& problem_;
    std::vector<int> run_of_;
    std::vector<int> free_seats_;
    double least_ = never;
};

}  // namespace

TEST_CASE("With two schools the search equals brute force, and often saves a bus by a second run") {
    int with_second_run = 0;
    for (int seed = 1; seed <= 12; ++seed) {
        CAPTURE(seed);
        const model::SchoolProblem problem = two_schools(seed);
        const model::SchoolEvaluation result =
            evaluate(problem, school::solve(problem, {.iterations = 3000}));
        REQUIRE(result.feasible());
        CHECK(loss * result.left_out - result.profit() ==
              Approx(BruteForce(problem).least_cost()).margin(0.01).epsilon(0));
        const auto has_second_run = [](const model::RouteResult& day) {
            return day.trips.size() > 1;
        };
        with_second_run += std::ranges::any_of(result.buses.routes, has_second_run) ? 1 : 0;
    }
    CHECK(with_second_run >= 6);
}

TEST_CASE("With boarding times and a price on rides, a search from a plan ends no worse") {
    for (int seed = 1; seed <= 12; ++seed) {
        CAPTURE(seed);
        model::SchoolProblem problem = two_schools(seed);
        problem.boarding_seconds = 20;
        problem.cost_per_second_ridden = 0.05;
        problem.breaks_ties = true;
        const model::SchoolPlan first = school::solve(problem, {.iterations = 500});
        const model::SchoolEvaluation before = evaluate(problem, first);
        const model::SchoolEvaluation after = evaluate(
            problem, school::solve(problem, {.iterations = 1, .seed = 2, .start = &first.routes}));
        REQUIRE((before.feasible() && after.feasible()));
        CHECK(after.profit() - loss * after.left_out >=
              before.profit() - loss * before.left_out - 0.1);
    }
}

#include "routing/school/choices.hpp"

#include <algorithm>

namespace rahyab::school {
namespace {

bool may_chain(const BusRoutes& routes) {
    return std::ranges::any_of(routes.fleet(),
                               [&](int type) { return routes.most_runs(type) > 1; });
}

void find_turns(const BusRoutes& routes, StopChoices& choices) {
    constexpr double shortest_run_seconds = 60;
    constexpr double tier_seconds = 10 * 60;
    const model::SchoolProblem& problem = routes.problem();
    const bool chains = may_chain(routes);
    std::vector<std::pair<double, int>> bells;
    std::vector<std::pair<double, int>> turns;
    for (int school = 0; school < std::ssize(problem.schools); ++school) {
        const model::Window hours = outward(problem, problem.schools[school].at_site);
        bells.emplace_back(hours.open, school);
        turns.emplace_back(hours.open, school);
        if (chains && hours.close - hours.open >= shortest_run_seconds)
            turns.emplace_back(hours.close, school);
    }
    std::ranges::sort(turns);
    for (const auto& [time, school] : turns) choices.turns.push_back(school);

    std::ranges::sort(bells, std::greater{});
    double tier_bell = 0;
    for (const auto& [bell, school] : bells) {
        if (choices.tiers.empty() || (chains && tier_bell - bell > tier_seconds)) {
            choices.tiers.emplace_back();
            tier_bell = bell;
        }
        choices.tiers.back().push_back(school);
    }
}

}  // namespace

double squared_distance(const model::Task& stop, const model::Task& other) {
    const double across = stop.point.x - other.point.x;
    const double along = stop.point.y - other.point.y;
    return across * across + along * along;
}

StopChoices::StopChoices(const BusRoutes& routes) {
    const model::SchoolProblem& problem = routes.problem();
    const std::vector<model::Task>& stops = problem.buses.tasks;
    std::vector<int> types = routes.fleet();
    types.erase(std::unique(types.begin(), types.end()), types.end());

    std::vector<std::vector<int>> types_in_time(stops.size());
    std::vector<std::vector<int>> usable_stops(problem.schools.size());
    for (int stop = 0; stop < std::ssize(stops); ++stop) {
        double dearest = 0;
        for (const int type : types) {
            const double price = routes.price(type, {&stop, 1});
            if (price == model::never) continue;
            types_in_time[stop].push_back(type);
            dearest = std::max(dearest, price);
        }
        price_of_single_runs += dearest;
        if (!types_in_time[stop].empty()) usable_stops[problem.stops[stop].school].push_back(stop);
    }
    for (const std::vector<int>& own : usable_stops) usable.push_back(static_cast<int>(own.size()));

    for (const model::Student& student : problem.students) {
        std::vector<int>& in_reach = of_student.emplace_back();
        const auto suits = [&](int type) { return student.may_ride(type); };
        for (const model::Walk& walk : student.walks) {
            if (std::ranges::any_of(types_in_time[walk.stop], suits)) in_reach.push_back(walk.stop);
        }
    }

    constexpr std::size_t most_neighbours = 20;
    for (std::size_t stop = 0; stop < stops.size(); ++stop) {
        std::vector<int>& others = usable_stops[problem.stops[stop].school];
        const auto end = others.begin() + std::min(others.size(), most_neighbours);
        std::ranges::partial_sort(others, end, {}, [&](int other) {
            return std::pair(squared_distance(stops[stop], stops[other]), other);
        });
        neighbours.emplace_back(others.begin(), end);
    }
    find_turns(routes, *this);
}

}  // namespace rahyab::school

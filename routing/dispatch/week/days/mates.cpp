#include "routing/dispatch/week/days/mates.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

namespace rahyab::dispatch {
namespace {

using Alike = std::map<std::pair<int, std::size_t>, std::vector<int>>;  ///< By village and visits.

/// Around each site, every chore gets the next one as the clock's hand passes over them.
void line_up(const model::Problem& problem, const std::vector<int>& chores,
             std::vector<ChoreFacts>& facts) {
    const std::vector<int> sites = sites_for_loads(problem.vehicle_types[usual_vehicle(problem)]);
    std::vector<std::tuple<int, double, int>> bearings;
    for (const int chore : chores) {
        const model::Point own = facts[chore].point;
        const int site = std::ranges::min(
            sites, {}, [&](int one) { return straight_distance(own, problem.sites[one].point); });
        const model::Point centre = problem.sites[site].point;
        bearings.emplace_back(site, std::atan2(own.y - centre.y, own.x - centre.x), chore);
    }
    std::ranges::sort(bearings);
    for (std::size_t at = 0; at + 1 < bearings.size(); ++at) {
        const auto& [site, bearing, chore] = bearings[at];
        const auto& [next_site, next_bearing, next] = bearings[at + 1];
        constexpr double widest = 0.05;  // Radians.
        if (site == next_site && next_bearing - bearing < widest) facts[chore].in_line = next;
    }
}

int nearest_of(const std::vector<int>& chores, model::Point to,
               const std::vector<ChoreFacts>& facts) {
    return std::ranges::min(chores, {},
                            [&](int chore) { return straight_distance(facts[chore].point, to); });
}

model::Point middle_of(const std::vector<int>& chores, const std::vector<ChoreFacts>& facts) {
    model::Point sum;
    for (const int chore : chores) {
        sum.x += facts[chore].point.x;
        sum.y += facts[chore].point.y;
    }
    const auto count = static_cast<double>(chores.size());
    return {sum.x / count, sum.y / count};
}

/// In vehicle days; 0 where there is no way, or a chore has no task on that day.
double drive_between(const Weekday& day, int one, int other) {
    const auto from = std::ranges::find(day.chore_of, one);
    const auto to = std::ranges::find(day.chore_of, other);
    if (from == day.chore_of.end() || to == day.chore_of.end()) return 0;
    const auto place = [&](auto task) {
        return day.problem.tasks[task - day.chore_of.begin()].modes.front().entry;
    };
    const int type = usual_vehicle(day.problem);
    const model::VehicleType& vehicle = day.problem.vehicle_types[type];
    const double seconds =
        day.problem.roads->drive(type, place(from), place(to), vehicle.shift.open, 0).seconds;
    return seconds == model::never ? 0 : seconds / working_seconds(vehicle);
}

/// The round through the villages takes a town for a point. But its districts have different days,
/// and a vehicle that comes from a far one must first cross the town.
void find_gates(const Weekday& day, const Alike& alike, std::vector<ChoreFacts>& facts) {
    std::vector<std::size_t> sizes(most_villages);
    for (const ChoreFacts& chore : facts) ++sizes[chore.village];
    const auto town = static_cast<int>(std::ranges::max_element(sizes) - sizes.begin());
    // A smaller one may well be served whole.
    if (2 * sizes[town] <= facts.size()) return;
    for (const auto& [key, chores] : alike) {
        const auto [village, visits] = key;
        const auto in_town = alike.find({town, visits});
        if (village == town || in_town == alike.end()) continue;
        const std::vector<int>& others = in_town->second;
        const int gate = nearest_of(others, middle_of(chores, facts), facts);
        const double crossing =
            drive_between(day, nearest_of(others, middle_of(others, facts), facts), gate);
        for (const int chore : chores) {
            facts[chore].gate = gate;
            facts[chore].crossing = crossing / static_cast<double>(sizes[village]);
        }
    }
}

}  // namespace

void find_mates(const Week& week, const Weekday& day, const std::vector<bool>& is_measured,
                std::vector<ChoreFacts>& facts) {
    Alike alike;
    for (int chore = 0; chore < std::ssize(facts); ++chore) {
        if (is_measured[chore])
            alike[{facts[chore].village, week.choices[chore].front().count()}].push_back(chore);
    }
    for (const auto& [key, chores] : alike) {
        std::vector<model::Point> points;
        for (const int chore : chores) points.push_back(facts[chore].point);
        constexpr int mates_kept = 6;
        const std::vector<std::vector<int>> nearest = nearest_points(points, mates_kept);
        for (std::size_t own = 0; own < chores.size(); ++own) {
            for (const int other : nearest[own]) facts[chores[own]].mates.push_back(chores[other]);
        }
        line_up(day.problem, chores, facts);
    }
    find_gates(day, alike, facts);
}

}  // namespace rahyab::dispatch

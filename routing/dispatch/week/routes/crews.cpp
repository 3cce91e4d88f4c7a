#include "routing/dispatch/week/routes/crews.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace rahyab::dispatch {
namespace {

using model::Place;

/// For each chore, the crew of each day on which it is served.
using Callers = std::vector<std::map<std::size_t, Crew>>;

std::set<int> chores_on(const Weekday& day, const model::Route& route) {
    std::set<int> chores;
    for (const model::Call& call : route.calls) {
        if (call.kind == model::CallKind::task) chores.insert(day.chore_of[call.index]);
    }
    return chores;
}

void note_callers(const Week& week, const WeekPlan& plan, const Roster& roster, std::size_t day,
                  Callers& callers) {
    for (std::size_t route = 0; route < roster[day].size(); ++route) {
        for (const int chore : chores_on(week.days[day], plan.plans[day].routes[route])) {
            callers[chore][day] = roster[day][route];
        }
    }
}

/// The largest overlaps are settled first.
std::vector<Crew> crews_of_day(const Week& week, const WeekPlan& plan, std::size_t day,
                               const Callers& callers) {
    const std::vector<model::Route>& routes = plan.plans[day].routes;
    std::map<std::pair<std::size_t, Crew>, int> overlaps;
    for (std::size_t route = 0; route < routes.size(); ++route) {
        for (const int chore : chores_on(week.days[day], routes[route])) {
            for (const auto& [other_day, crew] : callers[chore]) {
                if (other_day != day && crew.vehicle_type == routes[route].vehicle_type)
                    ++overlaps[{route, crew}];
            }
        }
    }
    std::vector<std::pair<std::pair<std::size_t, Crew>, int>> ranked(overlaps.begin(),
                                                                     overlaps.end());
    std::ranges::stable_sort(ranked, {}, [](const auto& entry) { return -entry.second; });
    std::vector<Crew> crews(routes.size());
    std::set<Crew> taken;
    for (const auto& [match, overlap] : ranked) {
        const auto& [route, crew] = match;
        if (crews[route] == Crew{} && taken.insert(crew).second) crews[route] = crew;
    }
    for (std::size_t route = 0; route < routes.size(); ++route) {
        for (Crew crew{routes[route].vehicle_type}; crews[route] == Crew{}; ++crew.number) {
            if (taken.insert(crew).second) crews[route] = crew;
        }
    }
    return crews;
}

/// The same roads for a fleet whose types have been cut up.
class CrewRoads : public model::Roads {
public:
    CrewRoads(std::shared_ptr<const Roads> roads, std::vector<int> first_types)
        : roads_(std::move(roads)), types_(std::move(first_types)) {}

    int table_group(int type) const override { return roads_->table_group(types_[type]); }
    std::vector<double> period_starts() const override { return roads_->period_starts(); }
    model::LegTable table(int type, int period, std::span<const Place> from,
                          std::span<const Place> to, int threads) const override {
        return roads_->table(types_[type], period, from, to, threads);
    }
    std::vector<float> metres(int type, int period, std::span<const Place> from,
                              std::span<const Place> to, int threads) const override {
        return roads_->metres(types_[type], period, from, to, threads);
    }
    model::Drive drive(int type, Place from, Place to, double depart, double share) const override {
        return roads_->drive(types_[type], from, to, depart, share);
    }
    model::HaltedDrive drive_with_halt(int type, Place from, Place to, double depart, double share,
                                       model::Halt halt) const override {
        return roads_->drive_with_halt(types_[type], from, to, depart, share, halt);
    }
    model::Drive serve(int type, Place entry, Place exit, double start,
                       double share) const override {
        return roads_->serve(types_[type], entry, exit, start, share);
    }

private:
    std::shared_ptr<const Roads> roads_;
    std::vector<int> types_;
};

/// Each crew is a type, or without wishes all crews of a type together. The other vehicles of each
/// type are one more.
struct CrewTypes {
    CrewTypes(const model::Problem& problem, const CrewWishes& wishes) {
        for (int type = 0; type < std::ssize(wishes.fleet); ++type) {
            const model::VehicleType& whole = problem.vehicle_types[type];
            const int crews = std::min(wishes.fleet[type], whole.count);
            for (int number = 0; number < crews; ++number) {
                if (number == 0 || !wishes.of_task.empty()) {
                    types.emplace_back(whole).count = 0;
                    types.back().fixed_cost += wishes.crew_prices[type];
                }
                ++types.back().count;
                of_crew[{type, number}] = static_cast<int>(types.size()) - 1;
            }
            if (crews == 0 || whole.count > crews) {
                types.emplace_back(whole).count -= crews;
                types.back().fixed_cost += wishes.spare_price;
            }
            origins.resize(types.size(), type);
        }
    }

    std::vector<int> parts_of(const std::vector<int>& first_types) const {
        std::vector<int> parts;
        for (int type = 0; type < std::ssize(origins); ++type) {
            if (std::ranges::count(first_types, origins[type]) > 0) parts.push_back(type);
        }
        return parts;
    }

    std::vector<model::VehicleType> types;
    std::vector<int> origins;  ///< By type, the one that it was cut from.
    std::map<Crew, int> of_crew;
};

}  // namespace

Roster name_crews(const Week& week, const WeekPlan& plan) {
    Roster roster(week.days.size());
    Callers callers(week.choices.size());
    // In the first round a day knows only of those before it.
    constexpr int rounds = 3;
    for (int round = 0; round < rounds; ++round) {
        for (std::size_t day = 0; day < roster.size(); ++day) {
            roster[day] = crews_of_day(week, plan, day, callers);
            note_callers(week, plan, roster, day, callers);
        }
    }
    return roster;
}

std::vector<Crew> usual_crews(const Week& week, const WeekPlan& plan, const Roster& roster) {
    Callers callers(week.choices.size());
    for (std::size_t day = 0; day < roster.size(); ++day) {
        note_callers(week, plan, roster, day, callers);
    }
    std::vector<Crew> usual(callers.size());
    for (std::size_t chore = 0; chore < callers.size(); ++chore) {
        std::map<Crew, int> visits;
        for (const auto& [day, crew] : callers[chore]) ++visits[crew];
        for (const auto& [day, crew] : callers[chore]) {
            if (visits[crew] > visits[usual[chore]]) usual[chore] = crew;
        }
    }
    return usual;
}

model::Plan search_with_crews(const model::Problem& problem, model::Plan start,
                              const CrewWishes& wishes, search::Options options) {
    const CrewTypes cut(problem, wishes);
    model::Problem crewed = problem;
    crewed.vehicle_types = cut.types;
    crewed.roads = std::make_shared<CrewRoads>(problem.roads, cut.origins);
    for (std::size_t index = 0; index < crewed.tasks.size(); ++index) {
        model::Task& task = crewed.tasks[index];
        task.vehicle_types = cut.parts_of(task.vehicle_types);
        for (model::Affinity& affinity : task.affinities)
            affinity.vehicle_types = cut.parts_of(affinity.vehicle_types);
        if (wishes.of_task.empty()) continue;
        const auto usual = cut.of_crew.find(wishes.of_task[index]);
        if (usual != cut.of_crew.end())
            task.affinities.push_back({{usual->second}, wishes.penalty});
    }
    for (std::size_t route = 0; route < start.routes.size(); ++route) {
        start.routes[route].vehicle_type = cut.of_crew.at(wishes.of_route[route]);
    }
    options.start = &start;
    model::Plan plan = search::solve(crewed, options);
    for (model::Route& route : plan.routes) route.vehicle_type = cut.origins[route.vehicle_type];
    return plan;
}

}  // namespace rahyab::dispatch

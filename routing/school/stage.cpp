#include "routing/school/stage.hpp"

#include <algorithm>
#include <cmath>

namespace rahyab::school {
namespace {

bool is_among(const std::vector<int>& schools, int school) {
    return std::ranges::count(schools, school) > 0;
}

std::vector<int> students_of(const Stage& stage) {
    const std::vector<model::Student>& all = stage.routes.problem().students;
    std::vector<int> students;
    for (int index = 0; index < std::ssize(all); ++index) {
        const bool has_choice = all[index].may_walk || !stage.choices.of_student[index].empty();
        if (has_choice && is_among(stage.schools, all[index].school)) students.push_back(index);
    }
    return students;
}

/// Where it matters who boards where, a tiny price makes the seating the one with the shortest
/// walks, so that the same stops always get the same riders.
double price_of_walking(const Stage& stage) {
    constexpr double share_of_tie = 0.2;
    const double price = stage.routes.problem().cost_per_metre_walked;
    return price == 0 && stage.counts_riders ? share_of_tie * stage.routes.tie_price() : price;
}

/// Where a tier's seats are short, the nearest students' claims are halved. The search then need
/// not price the rest beyond all reason to seat the right ones.
void cut_claims(const std::vector<int>& tier, Stage& stage) {
    const model::SchoolProblem& problem = stage.routes.problem();
    const auto is_in_tier = [&](int school) { return is_among(tier, school); };
    const bool has_second_turns = stage.choices.turns.size() > problem.schools.size();
    const auto turns =
        has_second_turns ? std::ranges::count_if(stage.choices.turns, is_in_tier) : 1;
    std::int64_t seats = 0;
    for (const int type : stage.routes.fleet())
        seats +=
            stage.routes.seats(type) * std::min<std::int64_t>(turns, stage.routes.most_runs(type));

    std::vector<std::int64_t>& claims = stage.catchments.claims;
    std::vector<int> riders = stage.catchments.students;
    std::erase_if(riders, [&](int student) {
        return problem.students[student].may_walk || !is_in_tier(problem.students[student].school);
    });
    std::ranges::stable_sort(riders, std::greater{}, [&](int student) { return claims[student]; });
    for (std::int64_t place = seats; place < std::ssize(riders); ++place) {
        std::int64_t& claim = claims[riders[place]];
        if (problem.are_all_to_ride() && claim < claims[riders[seats - 1]]) claim /= 2;
        stage.beyond_seats += claim;
        ++stage.students_beyond_seats;
    }
}

}  // namespace

Stage::Stage(const BusRoutes& routes, const StopChoices& choices, StageKind kind,
             std::vector<int> schools, const Roster& start)
    : routes(routes),
      choices(choices),
      kind(kind),
      schools(std::move(schools)),
      start(start),
      counts_riders(routes.depends_on_riders() || kind == StageKind::last),
      checks_days(kind == StageKind::last && !routes.is_exact()),
      catchments(routes.problem(), students_of(*this), price_of_walking(*this)) {
    const model::SchoolProblem& problem = routes.problem();
    for (const int school : this->schools) usable_stops += choices.usable[school];
    for (const model::Student& student : problem.students)
        beyond_reach += is_among(this->schools, student.school) ? 1 : 0;
    beyond_reach -= static_cast<int>(catchments.students.size());
    for (std::size_t stop = 0; stop < start.riders.size(); ++stop) {
        if (!is_among(this->schools, problem.stops[stop].school))
            catchments.other_riders[stop] = start.riders[stop];
    }
    int runs = 0;
    for (const BusDay& day : start.days) {
        runs += day.working_runs();
        for (const BusRun& run : day.runs) stops_per_run += static_cast<double>(run.stops.size());
    }
    stops_per_run /= std::max(runs, 1);
    constexpr double longest_ride_seconds = 4 * 3600;
    const double rides = problem.cost_per_second_ridden * longest_ride_seconds * routes.seats(0);
    full_loss = loss_per_student_left_out(catchments, choices.price_of_single_runs + rides);
    for (const std::vector<int>& tier : choices.tiers) cut_claims(tier, *this);
}

/// Each run bears a part of the fixed cost, so that a bus which happens to be free is not used up
/// lightly. And as that cost is saved only with a bus's last stop, a bus that the earlier tiers did
/// not need pays for every stop, the first ones most, which drains it into the others.
double Stage::steering_cost(const BusDay& day) const {
    constexpr double share_for_run = 0.2;
    if (kind != StageKind::tier) return 0;
    int runs = 0;
    double stops = 0;
    bool is_added = stops_per_run > 0;
    for (const BusRun& run : day.runs) {
        if (run.stops.empty()) continue;
        ++runs;
        stops += static_cast<double>(run.stops.size());
        is_added = is_added && is_among(schools, run.school);
    }
    return routes.problem().buses.vehicle_types[day.type].fixed_cost *
           (share_for_run * runs + (is_added ? std::sqrt(stops / stops_per_run) : 0));
}

double Stage::objective(double cost, int left_out) const {
    const model::SchoolProblem& problem = routes.problem();
    if (problem.are_all_to_ride()) return cost;
    return cost + (problem.fare + problem.left_out_cost) * (left_out + beyond_reach);
}

model::Rank Stage::rank(double cost, int left_out, std::int64_t unmet_claims) const {
    if (!routes.problem().are_all_to_ride()) return {{}, 0, objective(cost, left_out)};
    return {{left_out, unmet_claims}, 0, cost};
}

}  // namespace rahyab::school

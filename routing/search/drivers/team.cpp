#include "routing/search/drivers/team.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

#include "routing/base/parallel.hpp"
#include "routing/kernel/spatial.hpp"

namespace rahyab::search {
namespace {

using model::never;

model::Point centre_of(const Workspace& work, const Tour& tour) {
    model::Spread spread;
    for (const Visit& visit : tour.visits) {
        if (work.is_task(visit.stop)) spread = spread.with(work.problem.tasks[visit.stop].point);
    }
    return {spread.sum_x / spread.count, spread.sum_y / spread.count};
}

/// False if the other vehicles plainly lack the hours or the room for one vehicle's work.
bool may_spare_vehicle(const Workspace& work, const Solution& solution, double slack) {
    double spare_seconds = 0;
    double least_seconds = never;
    double room = 0;
    double least_capacity = never;
    for (const Tour& tour : solution.tours) {
        if (tour.tasks == 0) continue;
        const Fleet& fleet = work.fleets[tour.type];
        const double day = std::min(fleet.type->longest_day_seconds,
                                    fleet.type->shift.close - fleet.type->shift.open);
        double busy = tour.day.moving_seconds;
        for (const Visit& visit : tour.visits) busy += work.standing[visit.stop];
        spare_seconds += day - (1 - slack) * busy;
        least_seconds = std::min(least_seconds, day);
        if (work.dimensions == 0) continue;
        room += fleet.limits[0] * fleet.most_trips;
        for (std::size_t at = 0; at < tour.loads.size(); at += work.dimensions)
            room -= tour.loads[at];
        least_capacity = std::min(least_capacity, fleet.limits[0] * fleet.most_trips);
    }
    return spare_seconds >= least_seconds && (work.dimensions == 0 || room >= least_capacity);
}

}  // namespace

Team::Team(const Workspace& work, std::uint64_t seed, int threads)
    : work_(work), random_(seed), current_(work), best_(work) {
    for (int thread = 0; thread < threads; ++thread) {
        annealers_.push_back(std::make_unique<Annealer>(work, random_.next()));
    }
}

void Team::build(const Solution& start) {
    Annealer& builder = *annealers_.front();
    builder.adopt(start);
    builder.build();
    current_ = best_ = builder.current();
}

void Team::snap_departures() {
    Annealer& annealer = *annealers_.front();
    annealer.adopt(best_);
    annealer.snap_departures();
    best_ = annealer.current();
}

std::int64_t Team::run(const Budget& budget, const Stage& stage, double good_enough) {
    const std::vector<Solution> parts = split();
    const std::size_t workers = parts.empty() ? annealers_.size() : parts.size();
    std::vector<std::int64_t> steps(workers);
    parallel_for(workers, static_cast<int>(workers), [&](std::size_t index, int) {
        annealers_[index]->adopt(parts.empty() ? current_ : parts[index]);
        steps[index] = annealers_[index]->run(budget, stage, parts.empty() ? good_enough : -never);
    });

    std::vector<const Solution*> currents;
    std::vector<const Solution*> bests;
    for (std::size_t index = 0; index < workers; ++index) {
        currents.push_back(&annealers_[index]->current());
        if (annealers_[index]->best()) bests.push_back(&*annealers_[index]->best());
    }
    if (parts.empty()) {
        for (const Solution* best : bests) consider(*best);
        current_ =
            **std::ranges::min_element(currents, [](const Solution* one, const Solution* other) {
                const Score& a = one->score;
                const Score& b = other->score;
                return a.is_feasible() == b.is_feasible() ? a.beats(b) : a.is_feasible();
            });
    } else {
        current_ = merged(currents);
        if (bests.size() == workers) consider(merged(bests));
    }
    return std::reduce(steps.begin(), steps.end()) / static_cast<std::int64_t>(workers);
}

std::int64_t Team::shrink_fleet(const Budget& budget, const Stage& stage, double slack) {
    if (!work_.uses.fixed_costs || work_.problem.preferences.use_every_vehicle) return 0;
    Annealer& annealer = *annealers_.front();
    Solution start = current_.score.is_feasible() ? current_ : best_;
    std::int64_t steps = 0;
    while (start.score.missing == 0 && budget.used(steps) < 1 &&
           may_spare_vehicle(work_, start, slack)) {
        annealer.adopt(start);
        if (!annealer.retire_vehicle()) break;
        steps += annealer.run(budget.slice(budget.used(steps), 1), stage, never);
        if (annealer.best()->score.missing > 0) break;

        // The squeezed plan is rough, so it is polished before it is compared.
        const auto polish = static_cast<std::int64_t>(20 * start.tasks.size());
        steps += annealer.run(budget.portion(0.5).capped(polish), stage);
        Solution smaller = *annealer.best();
        for (std::size_t type = 0; type < work_.fleets.size(); ++type) {
            const auto of_type = [&](const Tour& tour) {
                return tour.tasks > 0 && tour.type == static_cast<int>(type);
            };
            smaller.idle_vehicles[type] =
                work_.fleets[type].count -
                static_cast<int>(std::ranges::count_if(smaller.tours, of_type));
        }
        consider(smaller);
        if (!smaller.score.beats(start.score)) break;
        current_ = start = smaller;
    }
    return steps;
}

/// Empty if the solution is too small to split.
std::vector<Solution> Team::split() {
    constexpr int least_tours = 3;
    constexpr int least_tasks = 100;
    std::vector<model::Point> centres;
    std::vector<double> sizes;
    std::vector<const Tour*> tours;
    for (const Tour& tour : current_.tours) {
        if (tour.tasks == 0) continue;
        centres.push_back(centre_of(work_, tour));
        sizes.push_back(tour.tasks);
        tours.push_back(&tour);
    }
    const auto count = static_cast<int>(std::min(
        {annealers_.size(), tours.size() / least_tours, current_.tasks.size() / least_tasks}));
    if (count < 2 || work_.uses.gaps || current_.score.missing > 0) return {};

    Solution blank = current_;
    blank.tours.clear();
    blank.tasks.clear();
    std::vector<Solution> parts;
    const double angle = random_.uniform(0, std::numbers::pi);
    for (const std::vector<int>& group : split_evenly(centres, sizes, count, angle)) {
        Solution& part = parts.emplace_back(blank);
        for (const int member : group) {
            part.tours.push_back(*tours[member]);
            for (const Visit& visit : tours[member]->visits) {
                if (work_.is_task(visit.stop)) part.tasks.push_back(visit.stop);
            }
        }
    }
    const int made = static_cast<int>(parts.size());
    for (const int task : current_.absent_tasks) parts[random_.below(made)].tasks.push_back(task);
    const int lucky = random_.below(made);
    for (int index = 0; index < made; ++index) {
        for (int& idle : parts[index].idle_vehicles) idle = (idle + (index + lucky) % made) / made;
        parts[index].recount(work_);
    }
    return parts;
}

Solution Team::merged(const std::vector<const Solution*>& parts) const {
    Solution whole = current_;
    whole.tours.clear();
    std::ranges::fill(whole.idle_vehicles, 0);
    for (const Solution* part : parts) {
        for (const Tour& tour : part->tours) {
            if (tour.tasks > 0) whole.tours.push_back(tour);
        }
        std::ranges::transform(whole.idle_vehicles, part->idle_vehicles,
                               whole.idle_vehicles.begin(), std::plus{});
    }
    whole.recount(work_);
    return whole;
}

void Team::consider(const Solution& solution) {
    if (solution.score.beats(best_.score)) best_ = solution;
}

}  // namespace rahyab::search

#include "routing/search/drivers/team.hpp"

#include <algorithm>
#include <atomic>
#include <numbers>
#include <numeric>
#include <utility>

#include "routing/base/lockstep.hpp"
#include "routing/base/parallel.hpp"
#include "routing/kernel/days/edits.hpp"
#include "routing/kernel/tables/spatial.hpp"
#include "routing/search/drivers/scouting.hpp"

namespace rahyab::search {
namespace {

using kernel::DayDraft;
using kernel::Draft;

constexpr int no_part = -1;

void consider(Course& course, const Goal& goal, const Draft& draft) {
    if (!course.best || goal.prefers(draft.score, course.best->score)) course.best = draft;
}

/// What one thread does until the threads meet again.
struct Turn {
    const Budget& budget;
    const Stage& stage;
    std::int64_t earlier_steps;
    std::int64_t most_steps;
    /// Against the clock nobody waits for a slower thread. By steps, waiting keeps runs alike.
    std::atomic<bool>& is_over;
    bool sees_whole;
};

bool is_good_enough(const Annealer& annealer, const Stage& stage) {
    const Draft* best = annealer.best();
    return best != nullptr && best->score.missing == 0 &&
           best->score.rank.objective <= stage.good_enough;
}

/// Returns the steps made.
std::int64_t anneal(Annealer& annealer, const Turn& turn) {
    const Stage& stage = turn.stage;
    // A stage at one temperature counts as a tenth of a cycle.
    const double length = stage.to > stage.from ? stage.to - stage.from : 0.1;
    std::int64_t own = 0;
    for (; own < turn.most_steps && !turn.is_over; own += Annealer::batch_size) {
        const std::int64_t steps = turn.earlier_steps + own;
        const double used = turn.budget.used(steps);
        if (used >= 1 || (turn.sees_whole && is_good_enough(annealer, stage))) break;
        const double share = std::max(used, 0.0);
        const double pace = length * share * Annealer::batch_size / static_cast<double>(steps + 1);
        annealer.run_batch(stage.at(share), pace);
    }
    if (turn.budget.has_clock()) turn.is_over = true;
    return own;
}

}  // namespace

Team::Team(const kernel::Workspace& work, std::uint64_t seed, int threads)
    : work_(work), neighbours_(work, threads), random_(seed), viewed_(work) {
    for (int thread = 0; thread < threads; ++thread) {
        annealers_.push_back(std::make_unique<Annealer>(work, neighbours_, random_.next()));
    }
}

Draft Team::build(const Draft& start) {
    leader().adopt(start);
    leader().build();
    return leader().current().draft();
}

const kernel::Solution& Team::view(const Draft& draft) {
    load(viewed_, draft);
    return viewed_;
}

void Team::forget_penalties() {
    for (const auto& annealer : annealers_) annealer->forget_penalties();
}

std::int64_t Team::run(Course& course, const Budget& budget, const Stage& stage) {
    std::int64_t steps = 0;
    if (course.current.tasks.empty()) return 0;
    do {
        // A cap on the objective can be kept only by one who sees the whole.
        const std::vector<Draft> parts =
            stage.goal.most_objective ? std::vector<Draft>() : split(course.current);
        const bool is_split = !parts.empty();
        if (!is_split && can_scout(course.current, stage.goal))
            return steps + run_with_scouts(course, budget, stage, steps);
        const std::size_t workers = is_split ? parts.size() : annealers_.size();
        const std::int64_t turn = is_split ? 1000 + 3 * work_.task_count : INT64_MAX;
        std::vector<std::int64_t> made(workers);
        std::atomic<bool> is_over = false;
        parallel_for(workers, static_cast<int>(workers), [&](std::size_t index, int) {
            Annealer& annealer = *annealers_[index];
            annealer.adopt(is_split ? parts[index] : course.current, stage.goal);
            annealer.begin(stage.cost_scale);
            made[index] = anneal(annealer, {budget, stage, steps, turn, is_over, !is_split});
        });
        collect(course, stage.goal, workers, is_split);
        steps += std::reduce(made.begin(), made.end()) / static_cast<std::int64_t>(workers);
    } while (budget.used(steps) < 1 && !course.has_reached(stage.good_enough));
    return steps;
}

bool Team::can_scout(const Draft& draft, const Goal& goal) {
    // In a smaller problem, competing gains more.
    constexpr std::size_t least_tasks = 100;
    return annealers_.size() > 1 && draft.tasks.size() >= least_tasks && draft.score.missing == 0 &&
           !goal.most_objective && !work_.uses.turns && !work_.uses.optional_tasks &&
           Patch::deal(view(draft), 2, random_).size() > 1;
}

std::int64_t Team::run_with_scouts(Course& course, const Budget& budget, const Stage& stage,
                                   std::int64_t earlier_steps) {
    // Long enough to pay for copying the solution, and too short for the threads to spend the same
    // spare hours.
    const std::int64_t turn = 150 + std::ssize(course.current.tasks) / 4;
    const int workers = static_cast<int>(annealers_.size());
    std::vector<Patch> patches;
    std::int64_t steps = 0;
    std::vector<std::int64_t> made(workers);
    std::vector<char> has_begun(workers);
    std::atomic<bool> is_over = false;
    leader().adopt(course.current, stage.goal);
    Lockstep threads(workers, [&](int index) {
        if (index >= std::ssize(patches)) return;
        Annealer& annealer = *annealers_[index];
        const bool is_scout = index > 0;
        if (is_scout) annealer.adopt(course.current, stage.goal);
        if (std::exchange(has_begun[index], 1) == 0) annealer.begin(stage.cost_scale);
        annealer.confine(patches[index].tasks(), is_scout);
        patches[index].begin(annealer.current());
        made[index] =
            anneal(annealer, {budget, stage, earlier_steps + steps, turn, is_over, !is_scout});
    });
    do {
        is_over = false;
        patches = Patch::deal(leader().current(), workers, random_);
        threads.turn();
        for (std::size_t index = 1; index < patches.size(); ++index)
            patches[index].hand_in(annealers_[index]->current(), leader());
        course.current = leader().current().draft();
        steps +=
            std::reduce(made.begin(), made.begin() + std::ssize(patches)) / std::ssize(patches);
    } while (budget.used(earlier_steps + steps) < 1 && !is_good_enough(leader(), stage));
    if (leader().best() != nullptr) consider(course, stage.goal, *leader().best());
    return steps;
}

void Team::collect(Course& course, const Goal& goal, std::size_t workers, bool is_split) {
    std::vector<Draft> currents;
    std::vector<const Draft*> bests;
    for (std::size_t index = 0; index < workers; ++index) {
        currents.push_back(annealers_[index]->current().draft());
        if (annealers_[index]->best() != nullptr) bests.push_back(annealers_[index]->best());
    }
    if (is_split) {
        if (bests.size() == workers) consider(course, goal, merged(course.current, bests));
        std::vector<const Draft*> parts;
        parts.reserve(workers);
        for (const Draft& part : currents) parts.push_back(&part);
        course.current = merged(course.current, parts);
        return;
    }
    for (const Draft* best : bests) consider(course, goal, *best);
    course.current = std::ranges::min(currents, [&](const Draft& one, const Draft& other) {
        const bool is_feasible = one.score.is_feasible();
        return is_feasible == other.score.is_feasible() ? goal.prefers(one.score, other.score)
                                                        : is_feasible;
    });
}

/// Empty if the solution is too small to split.
std::vector<Draft> Team::split(const Draft& whole) {
    constexpr std::size_t least_tasks = 50;
    if (annealers_.size() == 1) return {};
    // A day is placed by its centre or by one of its tasks, so that days that merely cross also
    // meet.
    const bool by_centre = random_.chance(0.5);
    std::vector<model::Point> points;
    std::vector<double> sizes;
    std::vector<const DayDraft*> days;
    std::vector<int> idle = whole.vehicles;
    for (const DayDraft& day : whole.days) {
        model::Spread spread;
        model::Point sample;
        for (const int node : day.nodes) {
            if (!work_.is_task(node)) continue;
            const model::Point point = work_.problem.tasks[work_.nodes[node].task].point;
            spread = spread.with(point);
            if (random_.below(spread.count) == 0) sample = point;
        }
        if (spread.count == 0) continue;
        points.push_back(by_centre ? spread.centre() : sample);
        sizes.push_back(spread.count);
        days.push_back(&day);
        --idle[day.type];
    }
    // Work moves between vehicles only inside a part, which costs more than it gains in a small
    // one.
    constexpr std::size_t least_days = 4;
    const std::size_t count =
        std::min({annealers_.size(), days.size() / least_days, whole.tasks.size() / least_tasks});
    if (count < 2) return {};

    std::vector<Draft> parts;
    std::vector<int> part_of(work_.task_count, no_part);
    const double angle = random_.uniform(0, std::numbers::pi);
    for (const std::vector<int>& group :
         kernel::split_evenly(points, sizes, static_cast<int>(count), angle)) {
        Draft& part = parts.emplace_back();
        part.windows = whole.windows;
        part.vehicles.resize(idle.size());
        for (const int member : group) {
            part.days.push_back(*days[member]);
            ++part.vehicles[days[member]->type];
            for (const int node : days[member]->nodes) {
                if (work_.is_task(node))
                    part_of[work_.nodes[node].task] = static_cast<int>(parts.size()) - 1;
            }
        }
    }
    const int made = static_cast<int>(parts.size());
    share_absent_tasks(whole, part_of, made);
    for (const int task : whole.tasks) parts[part_of[task]].tasks.push_back(task);
    for (std::size_t type = 0; type < idle.size(); ++type) {
        const int lucky = random_.below(made);
        for (int index = 0; index < made; ++index)
            parts[index].vehicles[type] += (idle[type] + (index + lucky) % made) / made;
    }
    return parts;
}

/// An absent task goes to the part of its other visits, or else of a task near it.
void Team::share_absent_tasks(const Draft& whole, std::vector<int>& part_of, int parts) {
    for (const int task : whole.tasks) {
        if (part_of[task] != no_part) continue;
        const int first = first_visit(work_.problem, task);
        for (int visit = first; visit >= 0 && part_of[task] == no_part;
             visit = work_.next_visits[visit]) {
            part_of[task] = part_of[visit];
        }
        for (const int near : neighbours_.of(task)) {
            if (part_of[task] != no_part) break;
            if (random_.chance(0.5)) part_of[task] = part_of[near];
        }
        if (part_of[task] == no_part) part_of[task] = random_.below(parts);
    }
}

Draft Team::merged(const Draft& whole, const std::vector<const Draft*>& parts) {
    Draft sum = whole;
    sum.days.clear();
    sum.score = {work_.levels.empty_rank()};
    for (const Draft* part : parts) {
        for (const DayDraft& day : part->days) {
            if (!day.nodes.empty()) sum.days.push_back(day);
        }
        for (const int task : part->tasks) sum.windows[task] = part->windows[task];
        sum.score += part->score;
    }
    return sum;
}

}  // namespace rahyab::search

#include "routing/school/school.hpp"

#include <algorithm>
#include <numeric>

#include "routing/base/parallel.hpp"
#include "routing/school/annealer.hpp"
#include "routing/school/gate.hpp"

namespace rahyab::school {
namespace {

/// Shares of the search: for the tiers one by one, and for the last stage.
constexpr double tiers_share = 0.7;
constexpr double checking_share = 0.1;
constexpr double ties_share = 0.04;

/// As much of a plan as the fleet and the turns of a day have room for.
Roster roster_of(const BusRoutes& routes, const StopChoices& choices, const model::Plan& plan) {
    Roster roster;
    for (const int type : routes.fleet()) {
        BusDay& day = roster.days.emplace_back(BusDay{type});
        for (const int school : choices.turns) day.runs.push_back({school});
    }
    std::vector<char> is_open(routes.problem().stops.size());
    for (const model::Route& route : plan.routes) {
        const auto idle = std::ranges::find_if(roster.days, [&](const BusDay& day) {
            return day.type == route.vehicle_type && day.working_runs() == 0;
        });
        if (idle == roster.days.end()) continue;
        auto next = idle->runs.begin();
        for (const BusRun& run : day_of(routes.problem(), route).runs) {
            const auto turn =
                std::ranges::find(next, idle->runs.end(), run.school, &BusRun::school);
            if (turn == idle->runs.end()) continue;
            for (const int stop : run.stops) {
                const bool is_usable = routes.price(idle->type, {&stop, 1}) != model::never;
                if (is_usable && std::exchange(is_open[stop], 1) == 0) turn->stops.push_back(stop);
            }
            next = turn + 1;
        }
    }
    return roster;
}

/// Runs the stages in turn. In each, the threads search on their own and the best plan goes on.
class StagedSearch {
public:
    StagedSearch(const BusRoutes& routes, const StopChoices& choices,
                 const search::Options& options, const search::Budget& budget)
        : routes_(routes), choices_(choices), options_(options), budget_(budget) {}

    std::vector<BusDay> run() {
        const model::SchoolProblem& problem = routes_.problem();
        const double last_share = !routes_.is_exact()   ? checking_share
                                  : problem.breaks_ties ? ties_share
                                                        : 0;
        std::vector<int> all(problem.schools.size());
        std::iota(all.begin(), all.end(), 0);
        const bool has_tiers = choices_.tiers.size() > 1;
        if (options_.start != nullptr) {
            roster_ = roster_of(routes_, choices_, *options_.start);
        } else if (has_tiers) {
            plan_tiers();
        }
        run_stage(has_tiers ? StageKind::blend : StageKind::whole, all, 1 - last_share);
        if (last_share > 0) run_stage(StageKind::last, all, 1);
        return roster_.days;
    }

private:
    /// The outermost runs are free to take their time; each further tier must fit around them.
    void plan_tiers() {
        const std::vector<model::Student>& students = routes_.problem().students;
        double planned = 0;
        for (const std::vector<int>& tier : choices_.tiers) {
            for (const int school : tier)
                planned += std::ranges::count(students, school, &model::Student::school);
            run_stage(StageKind::tier, tier, tiers_share * planned / students.size());
        }
    }

    void run_stage(StageKind kind, const std::vector<int>& schools, double end) {
        const Stage stage(routes_, choices_, kind, schools, roster_);
        const double begin = std::exchange(spent_, end);
        if (stage.usable_stops == 0) return;
        const auto report = [&](search::Progress progress) {
            progress.share = begin + (end - begin) * progress.share;
            if (options_.on_progress) options_.on_progress(progress);
        };
        std::vector<Roster> results(thread_count(options_.threads));
        parallel_for(results.size(), options_.threads, [&](std::size_t number, int) {
            AnnealingLimits limits{budget_.slice(begin, end), {}, on_target_, {}};
            if (kind != StageKind::tier) limits.target = options_.target;
            if (number == 0) limits.on_progress = report;
            results[number] = anneal(stage, limits, options_.seed + 0x10000ULL * number);
        });
        roster_ = *std::ranges::min_element(results, [&](const Roster& one, const Roster& other) {
            return stage.rank(one).beats(stage.rank(other));
        });
    }

    const BusRoutes& routes_;
    const StopChoices& choices_;
    const search::Options& options_;
    search::Budget budget_;
    double spent_ = 0;
    std::atomic<bool> on_target_ = false;
    Roster roster_;
};

}  // namespace

model::SchoolPlan solve(const model::SchoolProblem& problem, const search::Options& options) {
    const search::Budget whole(options);
    const BusRoutes routes(problem, options.threads);
    const StopChoices choices(routes);
    return finish_plan(routes, StagedSearch(routes, choices, options, whole.portion(1)).run(),
                       options.threads);
}

}  // namespace rahyab::school

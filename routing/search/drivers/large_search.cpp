#include "routing/search/drivers/large_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "routing/base/parallel.hpp"
#include "routing/search/drivers/partition.hpp"

namespace rahyab::search {
namespace {

using model::Route;

class LargeSearch {
public:
    LargeSearch(const model::Problem& problem, const Options& options, const Budget& budget,
                int part_modes)
        : problem_(problem),
          options_(options),
          budget_(budget),
          part_modes_(part_modes),
          threads_(thread_count(options.threads)),
          random_(options.seed),
          next_visits_(next_visits(problem)) {}

    void build() {
        if (options_.start != nullptr) plan_ = within_fleet(problem_, *options_.start);
        employ_idle_vehicles();
        const bool is_short = 50 * absent_tasks(problem_, plan_).size() > problem_.tasks.size();
        if (is_short && !options_.iterations)
            budget_ = budget_.slice(0, 1 - options_.spare_if_short);
    }

    /// Plans the absent tasks, one region after another. Each may use every vehicle that is still
    /// idle, and takes over the emptiest route of the one before, so that no region ends with a
    /// half-used vehicle.
    void employ_idle_vehicles() {
        const std::vector<std::vector<int>> regions = absent_regions(problem_, plan_, part_modes_);
        std::vector<Route> carried;
        double scarcity_price = 0;
        for (std::size_t index = 0; index < regions.size(); ++index) {
            std::vector<int> idle = idle_vehicles(problem_, plan_.routes);
            const auto regions_left = static_cast<double>(regions.size() - index);
            const double fair_share =
                std::ceil(std::reduce(idle.begin(), idle.end(), 0.0) / regions_left);
            for (const Route& route : carried) --idle[route.vehicle_type];
            if (carried.empty() && std::ranges::max(idle) == 0) break;
            Part part(problem_, carried, regions[index], idle);
            if (index + 1 < regions.size()) part.problem.preferences.use_every_vehicle = false;

            // A short polish keeps the first regions from taking more vehicles than they need.
            const double share = 0.15 / static_cast<double>(regions.size());
            Result outcome = plan_region(part, share, scarcity_price);
            // Vehicles that cost little to send out would all be gone before the last region.
            const auto taken = static_cast<double>(outcome.plan.routes.size());
            if (scarcity_price == 0 && taken > fair_share + 1) {
                scarcity_price = outcome.objective / taken;
                outcome = plan_region(part, share, scarcity_price);
            }
            std::vector<Route> routes = part.in_whole(outcome.plan);
            carried = take_emptiest(routes);
            plan_.routes.insert(plan_.routes.end(), routes.begin(), routes.end());
        }
        plan_.routes.insert(plan_.routes.end(), carried.begin(), carried.end());
    }

    void improve() {
        // There are too few steps for each task to start hot.
        const double first_heat = options_.is_warm ? warm_start : 0.35;
        constexpr double drains_until = 0.7;
        const double begin = std::min(budget_.used(0), 1.0);
        // A given start has not been checked yet, so it gets one round even if time is short.
        bool is_due = options_.start != nullptr;
        for (double from = begin; is_due || (from < 1 && budget_.used(0) < 1); is_due = false) {
            const double rounds = std::max(1.0, std::floor((1 - from) / round_share()));
            const double to = rounds == 1 ? 1 : from + (1 - from) / rounds;
            const auto heat = [&](double share) {
                return share >= 1 ? 1
                                  : first_heat + (1 - first_heat) * (share - begin) / (1 - begin);
            };
            const Result score = run_round(budget_.slice(from, to),
                                           {heat(from), heat(to), to < drains_until, to >= 1});
            if (score.missing > 0 && to < 1) employ_idle_vehicles();
            from = std::max(to, budget_.used(0));
            report(from, score.objective, static_cast<int>(absent_tasks(problem_, plan_).size()));
            if (options_.target && score.missing == 0 && score.objective <= *options_.target) break;
        }
    }

    Result outcome() const { return {.plan = plan_, .steps = steps_}; }

private:
    /// With `scarcity_price` added to the fixed cost of every vehicle.
    Result plan_region(Part part, double share, double scarcity_price) {
        for (model::VehicleType& type : part.problem.vehicle_types)
            type.fixed_cost += scarcity_price;
        const Budget polish = budget_.portion(share).capped(20 * std::ssize(part.tasks));
        Result outcome = search_part(part.problem, options_for(part, threads_), polish,
                                     {.from = 0.7, .saves_vehicles = true});
        steps_ += outcome.steps;
        if (!has_run_) setup_seconds_ += outcome.setup_seconds;
        return outcome;
    }

    /// Many rounds let work cross more borders, but each has to make its tables anew.
    double round_share() const {
        constexpr int most_rounds = 40;
        constexpr double steps_to_setup = 5;
        if (options_.iterations) return 0.2;
        return std::max(1.0 / most_rounds, steps_to_setup * setup_seconds_ / *options_.seconds);
    }

    /// Returns the sums of the parts' figures.
    Result run_round(const Budget& budget, const Stretch& stretch) {
        std::vector<Part> parts = partition(problem_, plan_, part_modes_, threads_, random_);
        std::vector<Options> options;
        double tasks = 0;
        for (const Part& part : parts) {
            options.push_back(options_for(part, 1));
            tasks += static_cast<double>(part.tasks.size());
        }
        const double workers = std::min<double>(threads_, static_cast<double>(parts.size()));
        std::vector<Result> outcomes(parts.size());
        parallel_for(parts.size(), threads_, [&](std::size_t index, int) {
            const Part& part = parts[index];
            const Budget own =
                budget.portion(workers * static_cast<double>(part.tasks.size()) / tasks);
            const bool is_checked = options_.start == nullptr || has_run_;
            if (budget_.used(0) >= 1 && is_checked) {
                outcomes[index].plan = part.plan;
                outcomes[index].objective = model::never;
            } else {
                outcomes[index] = search_part(part.problem, options[index], own, stretch);
            }
        });

        has_run_ = true;
        plan_.routes.clear();
        setup_seconds_ = 0;
        Result score;
        for (std::size_t index = 0; index < parts.size(); ++index) {
            for (Route& route : parts[index].in_whole(outcomes[index].plan))
                plan_.routes.push_back(std::move(route));
            setup_seconds_ += outcomes[index].setup_seconds / workers;
            score.objective += outcomes[index].objective;
            score.missing += outcomes[index].missing;
            steps_ += outcomes[index].steps;
        }
        return score;
    }

    Options options_for(const Part& part, int threads) {
        return {
            .seed = random_.next(), .threads = threads, .start = &part.plan, .stop = options_.stop};
    }

    std::vector<Route> take_emptiest(std::vector<Route>& routes) const {
        const auto emptiest = std::ranges::min_element(
            routes, {}, [](const Route& route) { return route.calls.size(); });
        if (emptiest == routes.end() ||
            mode_count(problem_, *emptiest) > most_part_modes - part_modes_ ||
            has_repeat_visits(*emptiest))
            return {};
        std::vector<Route> taken{std::move(*emptiest)};
        routes.erase(emptiest);
        return taken;
    }

    /// Such a route must stay as it is, or its gaps to the routes left behind could break.
    bool has_repeat_visits(const Route& route) const {
        return std::ranges::any_of(route.calls, [&](const model::Call& call) {
            return call.kind == model::CallKind::task &&
                   (problem_.tasks[call.index].follows >= 0 || next_visits_[call.index] >= 0);
        });
    }

    void report(double share, double cost, int unserved) const {
        if (options_.on_progress && cost != model::never) {
            options_.on_progress({std::min(std::max(share, budget_.used(0)), 1.0), cost, unserved});
        }
    }

    const model::Problem& problem_;
    const Options& options_;
    Budget budget_;
    int part_modes_;
    int threads_;
    Random random_;
    std::vector<int> next_visits_;  ///< By task.
    std::int64_t steps_ = 0;
    model::Plan plan_;
    double setup_seconds_ = 0;  ///< Of the last round.
    bool has_run_ = false;
};

}  // namespace

std::optional<int> part_size(const model::Problem& problem) {
    std::set<int> groups;
    for (int type = 0; type < std::ssize(problem.vehicle_types); ++type) {
        groups.insert(problem.roads->table_group(type));
    }
    // Each group has up to three numbers for each period, and the least of them over the periods.
    const auto periods = static_cast<double>(problem.roads->period_starts().size());
    const double tables = static_cast<double>(groups.size()) * 3 * (periods > 1 ? periods + 1 : 1);
    constexpr double affordable_bytes = 500e6;
    const double affordable_modes = std::sqrt(affordable_bytes / sizeof(float) / tables);

    // Beyond this, parts win even where memory allows, because their tables stay in the cache.
    constexpr double most_tasks = 2500;
    constexpr double part_tasks = 1000;
    const double modes = mode_count(problem);
    const auto tasks = static_cast<double>(problem.tasks.size());
    if (modes <= affordable_modes && tasks <= most_tasks) return std::nullopt;
    return static_cast<int>(std::min(affordable_modes / 2, part_tasks * modes / tasks));
}

Result search_large(const model::Problem& problem, const Options& options, const Budget& budget,
                    int part_modes) {
    LargeSearch search(problem, options, budget, part_modes);
    search.build();
    search.improve();
    // The last round may have freed vehicles far from the tasks that are still absent.
    search.employ_idle_vehicles();
    return search.outcome();
}

}  // namespace rahyab::search

#include "routing/dispatch/shortfall.hpp"

#include <algorithm>
#include <cmath>

#include "routing/model/evaluator.hpp"
#include "routing/search/drivers/large_search.hpp"
#include "routing/search/drivers/part.hpp"
#include "routing/search/drivers/partition.hpp"

namespace rahyab::dispatch {
namespace {

constexpr double quarter_hour = 900;
constexpr int most_tries = 3;

double in_quarters(double seconds) {
    return std::max(1.0, std::ceil(seconds / quarter_hour - 1e-4)) * quarter_hour;
}

/// A plan that serves all of the part, if one is found.
std::optional<model::Plan> whole_plan(const search::Part& part, search::Options options) {
    options.start = &part.plan;
    options.is_warm = true;
    model::Plan plan = search::solve(part.problem, options);
    if (!search::absent_tasks(part.problem, plan).empty()) return std::nullopt;
    return plan;
}

std::vector<int> more_vehicles(search::Part part, const model::Problem& whole, double dear,
                               const search::Options& options) {
    std::vector<int> added;
    for (std::size_t index = 0; index < whole.vehicle_types.size(); ++index) {
        model::VehicleType& type = part.problem.vehicle_types[index];
        added.push_back(-type.count);
        if (whole.vehicle_types[index].count > 0) type.count += static_cast<int>(part.tasks.size());
        type.fixed_cost += dear;
    }
    const std::optional<model::Plan> plan = whole_plan(part, options);
    if (!plan) return {};
    for (const model::Route& route : plan->routes) ++added[route.vehicle_type];
    for (int& count : added) count = std::max(count, 0);
    return added;
}

/// Overtime is dear, so that a plan takes no more of what it is given than it needs.
std::optional<double> more_seconds(const search::Part& part, double first_guess, double dear,
                                   int tries, const search::Options& options) {
    constexpr double most = 12 * 3600;
    for (double more = std::min(in_quarters(first_guess), most); tries > 0; --tries) {
        search::Part longer = part;
        for (model::VehicleType& type : longer.problem.vehicle_types) {
            type.shift.close += more;
            type.longest_day_seconds += more;
            type.overtime = {more, dear / 3600};
        }
        if (const std::optional<model::Plan> plan = whole_plan(longer, options)) {
            double needed = 0;
            for (const model::RouteResult& route : evaluate(longer.problem, *plan).routes)
                needed = std::max(needed, route.totals.overtime_seconds);
            return in_quarters(needed);
        }
        if (more >= most) break;
        more = std::min(in_quarters(2 * more), most);
    }
    return std::nullopt;
}

}  // namespace

Shortfall find_shortfall(const model::Problem& problem, const model::Plan& plan,
                         const std::vector<int>& missing, const search::Options& options) {
    const model::Totals totals = evaluate(problem, plan, options.threads).totals;
    if (missing.empty() || totals.tasks == 0) return {};
    const std::vector<int> idle = search::idle_vehicles(problem, plan.routes);
    search::Part all(problem, plan.routes, missing, idle);
    search::Part rest(problem, {}, missing, idle);
    for (search::Part* part : {&all, &rest}) {
        part->problem.preferences = {};
        for (model::Task& task : part->problem.tasks) {
            task.skip_cost = model::never;
            task.priority = 0;
            task.worth = 1;
        }
    }
    // In a large problem the other routes stay as they are, and there is time for one guess.
    const bool is_large = search::part_size(problem).has_value();
    const int tries = is_large ? 1 : most_tries;
    search::Options each = options;
    if (each.seconds) *each.seconds /= tries + 1;
    const auto days = static_cast<double>(plan.routes.size());
    const double dear = 3 * totals.cost / days;
    const double guess = (is_large ? 2 : 1.3) * totals.seconds / totals.tasks *
                         static_cast<double>(missing.size()) / days;
    return {more_vehicles(is_large ? rest : all, problem, dear, each),
            more_seconds(all, guess, dear, tries, each)};
}

}  // namespace rahyab::dispatch

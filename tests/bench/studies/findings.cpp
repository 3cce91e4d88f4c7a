#include "tests/bench/studies/findings.hpp"

#include <fmt/core.h>

#include "routing/methods/exact/exact.hpp"
#include "tests/bench/studies/families.hpp"

namespace rahyab::studies {

void print_best_credibility() {
    double sum = 0;
    for (const auto& [edges, trucks] : street_sizes) {
        const StreetCase streets = street_case(edges, trucks, 1);
        double best_level = 0;
        double least = model::never;
        fmt::print("{:3} edges, planned + added from level 1 down:", edges);
        // A plan that fits at one level fits at all lower ones, so each starts from the last.
        model::Plan plan;
        for (int tenths = 10; tenths >= 0; --tenths) {
            const model::Problem problem = streets.at_credibility(tenths / 10.0);
            plan = search::solve(problem, {.iterations = 100 * edges, .start = &plan});
            const model::Evaluation result = evaluate(problem, plan);
            const double added = replay(problem, plan, result, streets.demands, {}).added_cost;
            fmt::print(" {:.0f}+{:.1f}", result.totals.cost, added);
            if (!result.unserved.empty() || result.totals.cost + added >= least) continue;
            least = result.totals.cost + added;
            best_level = tenths / 10.0;
        }
        fmt::print("; best level {}\n", best_level);
        sum += best_level;
    }
    fmt::print("mean best credibility level {:.2f}\n", sum / std::ssize(street_sizes));
}

void print_fuel_saving(const std::vector<model::Problem>& plain_problems, double steepest) {
    const auto totals_of = [steepest](const model::Problem& plain, double per_gram) {
        const model::Problem problem = fuel_case(plain, per_gram, 1, steepest);
        return evaluate(problem, search::solve(problem, {.iterations = 3000})).totals;
    };
    double litres = 0;
    double hours = 0;
    for (const model::Problem& plain : plain_problems) {
        const model::Totals quickest = totals_of(plain, 0);
        const model::Totals weighted = totals_of(plain, 1.29);
        litres += 100 * (weighted.litres / quickest.litres - 1) / std::ssize(plain_problems);
        hours += 100 * (weighted.seconds / quickest.seconds - 1) / std::ssize(plain_problems);
    }
    fmt::print("slopes up to {:g}%, against least time: fuel {:+.1f}%, time {:+.1f}%\n",
               100 * steepest, litres, hours);
}

void print_school_sensitivities() {
    constexpr int seeds = 10;
    const auto vary = [](const char* name, double model::SchoolProblem::*term,
                         const std::vector<double>& values) {
        for (const double value : values) {
            double profit = 0;
            double stops = 0;
            for (int seed = 1; seed <= seeds; ++seed) {
                model::SchoolProblem problem = school_case(4, seed);
                problem.*term = value;
                const model::SchoolEvaluation result =
                    evaluate(problem, methods::solve_exactly(problem, {}));
                profit += result.profit();
                stops += result.buses.totals.tasks;
            }
            fmt::print("{} {}: mean profit {:.0f}, {:.1f} stops\n", name, value, profit / seeds,
                       stops / seeds);
        }
    };
    vary("fare", &model::SchoolProblem::fare, {3000, 6000, 9000});
    vary("walking cost", &model::SchoolProblem::cost_per_metre_walked, {0.02, 0.2, 2});
    vary("left-out cost", &model::SchoolProblem::left_out_cost, {0, 6000, 12'000});
}

}  // namespace rahyab::studies

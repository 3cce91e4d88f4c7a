// Generates each study's test family and sets its method beside the default search, given the same
// time, and beside the optimum where one can be proved.
//
//     reproduce_studies INSTANCES SECONDS [STUDY...]
//
// INSTANCES holds augerat/ and loading/. SECONDS limits each run of a published method.
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "routing/base/error.hpp"
#include "routing/instances/loading.hpp"
#include "routing/instances/vrplib.hpp"
#include "routing/methods/methods.hpp"
#include "tests/bench/studies/families.hpp"
#include "tests/bench/studies/findings.hpp"

namespace rahyab::studies {
namespace {

namespace fs = std::filesystem;

constexpr double proof_seconds = 10;
/// What the default search gets to match a proved optimum.
constexpr double match_seconds = 0.3;

struct Run {
    double value = 0;  ///< A cost, or a profit with its sign turned.
    int unserved = 0;
    double seconds = 0;
};

Run measure(const model::Problem& problem, const model::Plan& plan) {
    const model::Evaluation result = evaluate(problem, plan);
    if (!result.feasible()) throw std::logic_error("a method returned an illegal plan");
    return {result.objective(), static_cast<int>(result.unserved.size())};
}

Run measure(const model::SchoolProblem& problem, const model::SchoolPlan& plan) {
    const model::SchoolEvaluation result = evaluate(problem, plan);
    if (!result.feasible()) throw std::logic_error("a method returned an illegal plan");
    return {-result.profit()};
}

template <typename Problem>
Run run(const std::string& method, const Problem& problem, double seconds) {
    const auto start = std::chrono::steady_clock::now();
    const auto plan = methods::solve(methods::choose_method(method), problem, {.seconds = seconds});
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
    Run result = measure(problem, plan);
    result.seconds = spent.count();
    return result;
}

double percent_over(const Run& run, const Run& base) {
    return 100 * (run.value - base.value) / std::abs(base.value);
}

/// One family's table.
class Comparison {
public:
    Comparison(const std::vector<std::string>& methods, double seconds) : seconds_(seconds) {
        for (const std::string& name : methods) tallies_.push_back({name});
    }

    template <typename Problem>
    void add(const std::string& name, const Problem& problem, bool is_small) {
        fmt::print("{:14}", name);
        const std::optional<Run> optimum = is_small ? prove(problem) : std::nullopt;
        std::vector<Run> runs;
        for (Tally& tally : tallies_) {
            const Run theirs = runs.emplace_back(run(tally.name, problem, seconds_));
            const Run ours = run("default", problem, theirs.seconds);
            fmt::print(" | {} {:.2f} in {:.3f} s, default {:.2f}", tally.name, theirs.value,
                       theirs.seconds, ours.value);
            if (theirs.unserved + ours.unserved > 0) {
                fmt::print(" (unserved: {}, default {})", theirs.unserved, ours.unserved);
            }
            tally.add(theirs, ours, optimum);
        }
        fmt::print("\n");
        std::fflush(stdout);
        if (runs.size() == 2 && runs[0].unserved + runs[1].unserved == 0) {
            first_over_second_.push_back(percent_over(runs[0], runs[1]));
        }
    }

    void print_summary() const {
        fmt::print("the default search matches {} of {} proved optima\n", matched_, proved_);
        for (const Tally& tally : tallies_) {
            fmt::print(
                "{}: {:+.2f}% against the default on {} cases that both complete; better on {} and "
                "worse on {}; optimal on {} of {} proved\n",
                tally.name, mean(tally.gaps), tally.gaps.size(), tally.wins, tally.losses,
                tally.optimal, proved_);
        }
        if (first_over_second_.empty()) return;
        fmt::print("{} against {}: {:+.2f}% on {} cases\n", tallies_[0].name, tallies_[1].name,
                   mean(first_over_second_), first_over_second_.size());
    }

private:
    struct Tally {
        std::string name;
        std::vector<double> gaps = {};
        int wins = 0;
        int losses = 0;

        int optimal = 0;

        void add(const Run& theirs, const Run& ours, const std::optional<Run>& optimum) {
            if (theirs.unserved + ours.unserved == 0) gaps.push_back(percent_over(theirs, ours));
            wins += beats(theirs, ours) ? 1 : 0;
            losses += beats(ours, theirs) ? 1 : 0;
            if (!optimum) return;
            if (beats(theirs, *optimum) || beats(ours, *optimum))
                throw std::logic_error("a proved optimum was beaten");

            optimal += beats(*optimum, theirs) ? 0 : 1;
        }
    };

    static bool beats(const Run& one, const Run& other) {
        return one.unserved != other.unserved ? one.unserved < other.unserved
                                              : percent_over(one, other) < -1e-4;
    }

    static double mean(const std::vector<double>& values) {
        double sum = 0;
        for (const double value : values) sum += value / std::ssize(values);
        return sum;
    }

    template <typename Problem>
    std::optional<Run> prove(const Problem& problem) {
        try {
            const Run optimum = run("exact", problem, proof_seconds);
            fmt::print(" | optimum {:.2f} in {:.3f} s", optimum.value, optimum.seconds);
            const Run ours = run("default", problem, match_seconds);
            ++proved_;
            matched_ += beats(optimum, ours) ? 0 : 1;
            if (beats(optimum, ours)) fmt::print(", default {:.2f}", ours.value);
            return optimum;
        } catch (const InputError& error) {
            fmt::print(" | {}", error.what());
            return std::nullopt;
        }
    }

    double seconds_;
    int proved_ = 0;
    int matched_ = 0;
    std::vector<Tally> tallies_;
    std::vector<double> first_over_second_;
};

std::string text_of(const fs::path& file) {
    std::ifstream stream(file);
    if (!stream) throw InputError(fmt::format("cannot read {}", file.string()));
    std::ostringstream text;
    text << stream.rdbuf();
    return text.str();
}

void bins(const fs::path& /*data*/, double seconds) {
    Comparison table({"annealing"}, seconds);
    for (const int nodes : {11, 13, 16}) {
        for (const int truck_kg : {750, 5000}) {
            table.add(fmt::format("{} nodes {}", nodes, truck_kg), bin_case(nodes, truck_kg, 1),
                      true);
        }
    }
    for (const int nodes : {101, 401})
        table.add(fmt::format("{} nodes", nodes), bin_case(nodes, 5000, 1), false);
    table.print_summary();
}

void streets(const fs::path& /*data*/, double seconds) {
    Comparison table({"hybrid-genetic"}, seconds);
    for (const auto& [edges, trucks] : street_sizes) {
        table.add(fmt::format("{} edges", edges), street_case(edges, trucks, 1).at_credibility(0.7),
                  edges <= 18);
    }
    table.print_summary();
    print_best_credibility();
}

void fuel(const fs::path& data, double seconds) {
    std::vector<fs::path> files;
    for (const fs::directory_entry& entry : fs::directory_iterator(data / "augerat")) {
        if (entry.path().filename().string().starts_with("P-")) files.push_back(entry.path());
    }
    std::ranges::sort(files);
    Comparison table({"firefly", "improved-firefly"}, seconds);
    std::vector<model::Problem> problems;
    for (const fs::path& file : files) {
        const model::Problem& plain =
            problems.emplace_back(instances::read_vrplib(text_of(file), file.string()).problem);
        table.add(file.stem().string(), fuel_case(plain, 1.29, 1), plain.tasks.size() <= 15);
    }
    table.print_summary();
    for (const double steepest : {0.1, 0.02, 0.0}) print_fuel_saving(problems, steepest);
}

void loading(const fs::path& data, double seconds) {
    // The instance, in class 3, and how many of its customers are taken.
    const std::vector<std::pair<int, int>> cases{{1, 5},   {2, 6},   {3, 7},   {4, 8},   {7, 9},
                                                 {6, 10},  {1, 15},  {3, 20},  {9, 25},  {12, 30},
                                                 {17, 40}, {19, 50}, {21, 75}, {25, 100}};
    Comparison table({"annealing", "genetic"}, seconds);
    for (const auto& [number, customers] : cases) {
        const fs::path file = data / "loading" / fmt::format("2l_cvrp{:02}03.txt", number);
        const model::Problem plain = instances::read_loading(text_of(file), file.string()).problem;
        table.add(fmt::format("{} customers", customers), loading_case(plain, customers, 1),
                  customers <= 10);
    }
    table.print_summary();
}

void school(const fs::path& /*data*/, double seconds) {
    Comparison table({"tabu"}, seconds);
    for (int buses = 1; buses <= 5; ++buses) {
        for (int seed = 1; seed <= 4; ++seed) {
            table.add(fmt::format("{} buses #{}", buses, seed), school_case(buses, seed), true);
        }
    }
    table.print_summary();
    print_school_sensitivities();
}

}  // namespace
}  // namespace rahyab::studies

int main(int count, char** words) try {
    using namespace rahyab::studies;
    if (count < 3)
        throw rahyab::InputError("usage: reproduce_studies INSTANCES SECONDS [STUDY...]");
    const std::vector families{bins, streets, fuel, loading, school};
    std::vector<std::string> wanted(words + 3, words + count);
    if (wanted.empty()) wanted = {"1", "2", "3", "4", "5"};
    for (const std::string& study : wanted) {
        fmt::print("Study {}\n", study);
        families.at(std::stoul(study) - 1)(words[1], std::stod(words[2]));
    }
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}

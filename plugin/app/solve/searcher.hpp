// Runs the searches of one job within one time limit, and shows their progress as one.
#pragma once

#include <chrono>
#include <string>
#include <string_view>

#include "routing/methods/methods.hpp"

namespace rahyab::solve {

/// How the plan came about.
struct RunFacts {
    std::string method = "default";  ///< "given" for an evaluated plan.
    std::uint64_t seed = 1;
    double seconds = 0;
    bool interrupted = false;
};

struct SearchSettings {
    /// `seconds` covers the whole job, reading included; `iterations` is for each search. With
    /// neither, the time follows the size of the work.
    search::Options options;
    methods::Method method = {};
    std::chrono::steady_clock::time_point started = std::chrono::steady_clock::now();

    bool stopped() const { return options.stop != nullptr && *options.stop; }
    bool uses_default_method() const { return method.name == "default"; }
    double elapsed_seconds() const;
    RunFacts facts() const;
};

/// Enough for a plan that longer searches seldom improve by more than a percent or so.
double usual_search_seconds(std::size_t tasks);

/// The warning for a search that Searcher::was_cut_short.
std::string cut_short_text();

/// The weight of a search that starts from a plan made for nearly the same problem.
constexpr double follow_up_weight = 0.3;

class Searcher {
public:
    /// `total_weight` is the sum of the weights of all searches to come; a main search weighs 1.
    Searcher(SearchSettings settings, std::size_t tasks, double total_weight);

    /// Searches for this weight's share of the time that is left. `start` may be null, and only
    /// the default method uses it.
    model::Plan solve(const model::Problem& problem, double weight, const model::Plan* start,
                      std::string_view what);

    /// The limits and the progress display for the next search. `what` must outlive them.
    search::Options options_for(double weight, std::string_view what);

    /// After a search that was run with `options_for`.
    void spend(double weight) { spent_weight_ += weight; }

    const SearchSettings& settings() const { return settings_; }
    int threads() const { return settings_.options.threads; }
    bool stopped() const { return settings_.stopped(); }
    /// Whether the clock ended a main search before it could do much.
    bool was_cut_short() const { return was_cut_short_; }

private:
    SearchSettings settings_;
    double total_weight_;
    double spent_weight_ = 0;
    bool was_cut_short_ = false;
};

}  // namespace rahyab::solve

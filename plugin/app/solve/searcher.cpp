#include "plugin/app/solve/searcher.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/language.hpp"
#include "plugin/app/base/console.hpp"

namespace rahyab::solve {

double SearchSettings::elapsed_seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
}

RunFacts SearchSettings::facts() const {
    return {method.name, options.seed, elapsed_seconds(), stopped()};
}

double usual_search_seconds(std::size_t tasks) {
    constexpr double seconds_per_task = 0.015;
    return std::clamp(seconds_per_task * tasks, 1.0, 60.0);
}

std::string cut_short_text() {
    return tr(
        "the time limit left the search very little time for this much work; a longer "
        "--time-limit should give a cheaper plan");
}

Searcher::Searcher(SearchSettings settings, std::size_t tasks, double total_weight)
    : settings_(std::move(settings)), total_weight_(total_weight) {
    search::Options& options = settings_.options;
    if (!options.seconds && !options.iterations) {
        // The other methods end by their own rules, so their limit is only a safety net.
        constexpr double safety_net_seconds = 120;
        const double each =
            settings_.uses_default_method() ? usual_search_seconds(tasks) : safety_net_seconds;
        options.seconds = settings_.elapsed_seconds() + each * total_weight;
    }
}

search::Options Searcher::options_for(double weight, std::string_view what) {
    // Even when importing the map has used up the limit, the search must get a little time.
    constexpr double least_share = 0.2;
    search::Options options = settings_.options;
    if (const std::optional<double> limit = options.seconds) {
        const double weight_left = std::max(weight, total_weight_ - spent_weight_);
        options.seconds = std::max((*limit - settings_.elapsed_seconds()) * weight / weight_left,
                                   least_share * *limit * weight / total_weight_);
    }
    constexpr double for_shortfall = 0.15;
    if (weight >= 1) options.spare_if_short = for_shortfall;
    options.on_progress = [this, weight, what](const search::Progress& progress) {
        was_cut_short_ |= progress.is_cut_short && weight >= 1;
        const std::string left_out =
            progress.unserved > 0 ? tr(", {} unserved", progress.unserved) : "";
        show_progress((spent_weight_ + weight * progress.share) / total_weight_,
                      tr("{}: best so far {:.1f}{}", what, progress.objective, left_out));
    };
    show_progress(spent_weight_ / total_weight_, what);
    return options;
}

model::Plan Searcher::solve(const model::Problem& problem, double weight, const model::Plan* start,
                            std::string_view what) {
    search::Options options = options_for(weight, what);
    options.start = settings_.uses_default_method() ? start : nullptr;
    model::Plan plan = methods::solve(settings_.method, problem, options);
    spent_weight_ += weight;
    return plan;
}

}  // namespace rahyab::solve

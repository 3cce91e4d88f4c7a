#include "plugin/app/studies/shortfall.hpp"

#include <algorithm>
#include <map>

#include "routing/dispatch/shortfall.hpp"

namespace rahyab::studies {
namespace {

/// What the main search has left of the time, or a little more.
search::Options limits_for_shortfall(const solve::SearchSettings& settings, std::size_t tasks) {
    search::Options options = settings.options;
    const auto steps = static_cast<std::int64_t>(2000 + 30 * tasks);
    options.iterations = std::min(options.iterations.value_or(steps), steps);
    constexpr double least_share = 0.03;
    if (const std::optional<double> limit = options.seconds)
        options.seconds = std::max(*limit - settings.elapsed_seconds(), least_share * *limit);
    return options;
}

}  // namespace

std::optional<output::Layer> study_shortfall(const solve::Outcome& outcome,
                                             const solve::SearchSettings& settings,
                                             Warnings& warnings) {
    if (outcome.crowded_out.empty() || settings.stopped()) return std::nullopt;
    const model::Problem& problem = outcome.job.problem;
    show_progress(1, tr("finding what would serve everything"));
    const dispatch::Shortfall shortfall =
        dispatch::find_shortfall(problem, outcome.plan, outcome.crowded_out,
                                 limits_for_shortfall(settings, problem.tasks.size()));
    std::map<std::string, int> by_kind;
    int vehicles = 0;
    for (std::size_t type = 0; type < shortfall.more_vehicles.size(); ++type) {
        const int more = shortfall.more_vehicles[type];
        if (more > 0) by_kind[problem.vehicle_types[type].id] += more;
        vehicles += more;
    }
    Names kinds;
    for (const auto& [id, more] : by_kind) kinds.push_back(tr("{} like '{}'", more, id));

    const std::string more_vehicles =
        tr("{} ({})", counted(vehicles, "{} more vehicle", "{} more vehicles"), list_words(kinds));
    const std::string more_hours =
        tr("{} more in every shift", duration_text(shortfall.more_seconds.value_or(0)));
    if (vehicles > 0 || shortfall.more_seconds) {
        warnings.add(vehicles > 0 && shortfall.more_seconds
                         ? tr("the fleet is short: {}, or {}, would serve the rest", more_vehicles,
                              more_hours)
                         : tr("the fleet is short: {} would serve the rest",
                              vehicles > 0 ? more_vehicles : more_hours));
    } else if (!shortfall.more_vehicles.empty()) {
        warnings.add(tr("a longer --time-limit should serve the rest with this fleet"));
    }
    using output::no_value;
    using output::Unit;
    return output::one_row(
        "shortfall", tr("Either would serve everything"),
        {{"more_vehicles", Unit::whole, shortfall.more_vehicles.empty() ? no_value : vehicles,
          tr("More vehicles")},
         {"more_s", Unit::seconds, shortfall.more_seconds.value_or(no_value),
          tr("More hours in every shift")}});
}

}  // namespace rahyab::studies

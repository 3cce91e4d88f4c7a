#include "routing/dispatch/week/days/kept_days.hpp"

#include <algorithm>

#include "routing/dispatch/week/days/districts.hpp"

namespace rahyab::dispatch {

std::vector<Pattern> keep_days(Week week, const std::vector<Pattern>& earlier, int fleet,
                               int threads) {
    std::vector<Pattern> patterns;
    bool has_choice = false;
    for (std::size_t chore = 0; chore < week.choices.size(); ++chore) {
        std::vector<Pattern>& choices = week.choices[chore];
        const auto kept = [&](Pattern days) { return (days & earlier[chore]).count(); };
        const std::size_t most = kept(std::ranges::max(choices, {}, kept));
        std::erase_if(choices, [&](Pattern days) { return kept(days) < most; });
        patterns.push_back(choices.front());
        has_choice |= choices.size() > 1;
    }
    if (!has_choice) return patterns;

    const Survey facts = survey(week, threads);
    Strain strain(week);
    strain.set_fleet(fleet, strain.peak(estimate(facts, earlier)) / nearly_full);
    return refine_districts(week, facts, strain, 1, std::move(patterns)).patterns;
}

}  // namespace rahyab::dispatch

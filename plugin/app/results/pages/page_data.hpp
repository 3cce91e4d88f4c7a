// What the report and the phones' pages share, made once: each vehicle's day, and the streets.
#pragma once

#include <nlohmann/json.hpp>

#include "plugin/app/results/pages/backdrop.hpp"
#include "plugin/app/results/results.hpp"
#include "plugin/app/results/steps.hpp"

namespace rahyab::results {

struct PageData {
    PageData(const Results& plan, const std::vector<TracedRoute>& traced);

    /// What every page says of the plan as a whole: its name, date and dimensions.
    nlohmann::json heading() const;
    /// A vehicle's line, visits and steps.
    nlohmann::json vehicle(std::size_t route) const;

    const Results& results;
    const std::vector<TracedRoute>& routes;
    Backdrop backdrop;
    /// The children of a school bus, by vehicle and the number of its visit.
    std::map<std::pair<std::string, int>, Names> riders;
};

/// Rounded to what a page shows.
nlohmann::json load_json(const model::Load& load);

}  // namespace rahyab::results

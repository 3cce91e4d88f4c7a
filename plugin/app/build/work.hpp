// The day's tasks, made from stops and streets, beside what the user calls them.
#pragma once

#include <span>
#include <vector>

#include "plugin/app/build/outcome.hpp"
#include "plugin/app/scenario/work_table.hpp"
#include "routing/model/split_loads.hpp"
#include "routing/travel/street_roads.hpp"

namespace rahyab::app {

struct WorkItem {
    model::Task task;  ///< Without its demand, which depends on the credibility.
    Label label;
    model::FuzzyLoad demand;
    std::vector<LonLat> line = {};  ///< Of a street.
};

struct Work {
    std::vector<WorkItem> items;
    std::vector<UnservedWork> left_out;  ///< Before any search.
    std::vector<std::string> not_due;    ///< Ids of work for other days.
};

void add_stop_tasks(const TableContext& context, travel::StreetRoads& roads, Work& work);
void add_street_tasks(const TableContext& context, travel::StreetRoads& roads, Work& work);

/// For how many days the amounts have gathered; 0 for work that is not due.
int days_gathered(const ServiceRules& rules, const Scenario& scenario);

/// The indices of the vehicle kinds that the rules allow.
std::vector<int> allowed_types(const ServiceRules& rules, const Scenario& scenario);

/// How many loads of the best-suited of `types` the demand fills. 1 if it fits, and also if no
/// sensible number of loads would do.
double loads_needed(const model::FuzzyLoad& demand, std::span<const int> types,
                    const Scenario& scenario);

}  // namespace rahyab::app

// The stops of a scenario, with their items, as its tables give them.
#pragma once

#include "plugin/app/scenario/work_table.hpp"

namespace rahyab::app {

struct StopVisit {
    model::Window window;
    double gap_seconds = 0;  ///< The least time since the visit before.
};

struct Stop {
    std::string id;
    std::string name;
    LonLat at;
    std::vector<model::Fuzzy> demand;  ///< Of one day, by dimension.
    StopRules rules;
    std::vector<StopVisit> visits;
    std::vector<packing::Item> items;
    std::vector<std::string> item_names;
};

/// The rows of every [stops] section. All bad rows of a table are listed in one error.
std::vector<Stop> read_stops(const TableContext& context);

}  // namespace rahyab::app

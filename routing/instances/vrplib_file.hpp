// What a VRPLIB file says, checked but not yet interpreted.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string_view>
#include <vector>

#include "routing/instances/lines.hpp"
#include "routing/model/problem.hpp"
#include "routing/travel/plane_roads.hpp"

namespace rahyab::instances {

/// The conventions under which the best-known costs of a kind are published.
struct Dialect {
    std::string_view type;
    travel::Rounding rounding;
    double cost_unit = 1;  ///< Of the vehicles' costs in the file.
};

struct VrplibFile {
    const Dialect* dialect = nullptr;
    int size = 0;
    double capacity = -1;
    std::optional<int> vehicles;
    double service_time = 0;
    double longest_day = model::never;
    std::set<int> depots;  ///< From 0, like every node and vehicle here.
    /// By section, then by node or vehicle: the numbers after its own.
    std::map<std::string_view, std::vector<std::optional<std::vector<double>>>> sections;

    bool has(std::string_view section) const { return sections.contains(section); }
    const std::vector<double>& row(std::string_view section, int index) const {
        return *sections.at(section)[index];
    }
    double value(std::string_view section, int index, double otherwise) const {
        return has(section) ? row(section, index).front() : otherwise;
    }
    model::Window window(int node) const {
        if (!has("TIME_WINDOW_SECTION")) return {};
        return {row("TIME_WINDOW_SECTION", node)[0], row("TIME_WINDOW_SECTION", node)[1]};
    }
};

VrplibFile read_vrplib_file(Lines& lines);

}  // namespace rahyab::instances

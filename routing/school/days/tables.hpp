// The kernel's legs for school buses. A run never joins the stops of two schools, so each school
// has tables of its own, with its stops and all sites as nodes.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "routing/kernel/tables/legs.hpp"
#include "routing/model/school.hpp"

namespace rahyab::school {

/// A stop has two directions. A site's further ways in, inside a turn restriction, are left out.
constexpr int most_modes = 2;

class SchoolTables {
public:
    /// The nodes from `first` up to `second`.
    using Nodes = std::pair<int, int>;

    SchoolTables(const model::SchoolProblem& problem, int threads);

    const kernel::Legs& legs(int school, int type) const {
        return *schools_[school].legs[groups_[type]];
    }
    /// In the tables of its school.
    Nodes of_stop(int stop) const { return stop_nodes_[stop]; }
    Nodes of_site(int school, int site) const { return schools_[school].site_nodes[site]; }
    model::Place place(int school, int node) const { return schools_[school].modes[node].entry; }

    bool varies_by_hour() const { return varies_by_hour_; }
    bool prices_load() const { return prices_load_; }

private:
    struct OneSchool {
        std::vector<model::Mode> modes;  ///< By node.
        std::vector<Nodes> site_nodes;
        std::vector<std::unique_ptr<kernel::Legs>> legs;  ///< By table group.
    };

    void add_school(const model::SchoolProblem& problem, int school, int threads);

    std::vector<OneSchool> schools_;
    std::vector<Nodes> stop_nodes_;
    std::vector<int> groups_;  ///< By vehicle type.
    bool varies_by_hour_ = false;
    bool prices_load_ = false;
};

}  // namespace rahyab::school

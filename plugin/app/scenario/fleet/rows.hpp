// The rows of [fleet] and [sites] as sections, so that one table of keys reads both forms.
#pragma once

#include "plugin/app/scenario/keys/section.hpp"

namespace rahyab::scenario {

/// `keys` are those of [[vehicles]], and `dimensions` those that its sections name.
std::vector<Section> read_fleet_rows(const Section& fleet, const Names& keys,
                                     const Names& dimensions);

/// What rows of [fleet] share if they differ only in id, plate and driver.
std::string traits_of(const Section& row);

struct SiteSections {
    std::vector<Section> depots;
    std::vector<Section> disposal_sites;
};

/// Adds the rows to the sections.
void read_site_rows(const Section& sites, SiteSections& sections);

}  // namespace rahyab::scenario

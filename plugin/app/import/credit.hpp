// Whom a map of the streets must credit.
#pragma once

#include <algorithm>

#include "geodata/base/language.hpp"
#include "routing/network/store/network.hpp"

namespace rahyab::importer {

/// The name of way 1 tells the made-up sample town, which owes OpenStreetMap no credit.
constexpr const char* sample_town_first_way = "میدان آزادی";

inline std::string credit_for(const network::Network& network) {
    const bool is_sample_town = std::ranges::any_of(network.ways, [](const network::Way& way) {
        return way.osm_id == 1 && way.name == sample_town_first_way;
    });
    return is_sample_town ? tr("Synthetic sample town")
                          : tr("Streets © OpenStreetMap contributors, ODbL");
}

}  // namespace rahyab::importer

// The five case studies: where each took place, and how its synthetic data is drawn.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "geodata/base/geometry.hpp"
#include "plugin/app/examples/district.hpp"
#include "plugin/app/examples/town.hpp"

namespace rahyab::examples {

struct CaseData {
    std::vector<LonLat> sites;  ///< One for each position in the scenario, in order.
    std::vector<TextFile> files;
};

struct CaseStudy {
    std::string name;      ///< Its scenario is examples/NAME.toml.
    BoundingBox area;      ///< The real place, for `rahyab download`.
    double radius = 0;     ///< Of the district that the work lies in, in metres.
    int count = 0;         ///< Bins, customers or students; 0 where the work is streets.
    bool is_flat = false;  ///< The study has no slopes.
    CaseData (*draw)(const District& district, int count, Random& random) = nullptr;
    /// The fleet grows as the work to this power: above 1 where longer hauls leave fewer trips.
    double fleet_growth = 1;
};

const std::vector<CaseStudy>& case_studies();
std::vector<std::string> case_study_names();

/// Throws InputError for an unknown name.
const CaseStudy& case_study(std::string_view name);

}  // namespace rahyab::examples

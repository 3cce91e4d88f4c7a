// What the `stops` and `students` layers of an earlier school plan say.
#pragma once

#include <map>

#include "plugin/app/scenario/scenario.hpp"

namespace rahyab::build {

struct SchoolLayers {
    struct Stop {
        scenario::Label label;
        std::string school;  ///< Empty in a plan of an older release.
        bool needs_kerb = false;
    };

    struct Boarding {
        std::string stop;  ///< Empty for a student without a seat.
        std::string vehicle;
        bool walks = false;
    };

    std::vector<Stop> stops;
    std::map<std::string, Boarding> students;  ///< By id.
    /// By vehicle, the id in its first row of the `visits` layer.
    std::map<std::string, std::string> starts;
};

/// Reads them from the GeoPackage, or from the files beside a `visits` layer. A plan of the user's
/// own making has neither.
SchoolLayers read_school_layers(const scenario::Source& plan);

}  // namespace rahyab::build

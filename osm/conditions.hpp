// The values of a conditional tag, such as "no @ (07:00-19:00 AND weight>7.5); none @ destination".
#pragma once

#include <string_view>
#include <vector>

#include "routing/network/store/rules.hpp"

namespace rahyab::osm {

struct ConditionalValue {
    std::string_view value;
    network::Condition when;
    bool is_understood = true;  ///< Otherwise it is doubtful, at least at some hours.
};

/// In the order written, without those that can never hold.
std::vector<ConditionalValue> parse_conditional(std::string_view text);

}  // namespace rahyab::osm

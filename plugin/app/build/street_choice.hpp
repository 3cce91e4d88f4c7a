// Which streets each [streets] section picks, and how much they hold.
#pragma once

#include <array>
#include <vector>

#include "plugin/app/build/work.hpp"
#include "routing/network/matching/blocks.hpp"

namespace rahyab::app {

struct ChosenStreet {
    std::string id;  ///< The parts of one user's line share it.
    std::string name;
    network::BlockPart part;
    /// One day's amounts on the kerb of the forward pass, and on that of the backward one.
    std::array<model::FuzzyLoad, 2> demand;
    ServiceRules rules;
    bool each_side = false;
    const StreetsSpec* spec = nullptr;
};

/// A street that several sections pick belongs to the last of them. Lines and households that
/// find no street are added to `left_out`.
std::vector<ChosenStreet> choose_streets(const TableContext& context, const network::Blocks& blocks,
                                         const travel::StreetRoads& roads,
                                         std::vector<UnservedWork>& left_out);

}  // namespace rahyab::app

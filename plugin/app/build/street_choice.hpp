// Which streets each [streets] section picks, and how much they hold.
#pragma once

#include <array>
#include <vector>

#include "plugin/app/scenario/keys/work_table.hpp"
#include "routing/network/matching/blocks.hpp"
#include "routing/travel/street_roads.hpp"

namespace rahyab::build {

struct ChosenStreet {
    scenario::Work
        work;  ///< Its id, name and rules. The parts of one line of the user's share the id.
    network::BlockPart part;
    /// One day's amounts on the kerb of the forward pass, and on that of the backward one.
    std::array<model::FuzzyLoad, 2> demand;
    const scenario::StreetsSpec* spec = nullptr;
};

/// A street that several sections pick belongs to the last of them. Lines and households that
/// find no street are added to `left_out`.
std::vector<ChosenStreet> choose_streets(const scenario::TableContext& context,
                                         const network::Blocks& blocks,
                                         const travel::StreetRoads& roads,
                                         std::vector<scenario::Work>& left_out);

}  // namespace rahyab::build

// What runs between two neighbouring crossings of the sample town.
#pragma once

#include <compare>
#include <map>
#include <string>

namespace rahyab::examples::town {

using Tags = std::map<std::string, std::string>;

struct Crossing {
    int column = 0;
    int row = 0;
    auto operator<=>(const Crossing&) const = default;
};

struct Block {
    Tags tags;              ///< Empty where there is no street.
    bool dead_end = false;  ///< It stops short of the next crossing.
};

constexpr Crossing roundabout{5, 14};
constexpr int tunnel_row = 14;
constexpr int tunnel_west = 14;
constexpr int tunnel_east = 19;

Block block_east_of(Crossing crossing);
Block block_north_of(Crossing crossing);

}  // namespace rahyab::examples::town

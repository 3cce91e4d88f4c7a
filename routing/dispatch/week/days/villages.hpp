// Work that lies in clusters far apart, and the drive that a day takes from one to the next.
#pragma once

#include <bitset>
#include <span>
#include <vector>

#include "routing/model/roads.hpp"

namespace rahyab::dispatch {

constexpr int most_villages = 32;
using VillageSet = std::bitset<most_villages>;

/// By point, its village, from 0. `spacing` is the usual distance between near points, and a town
/// without much wider gaps is one village.
std::vector<int> find_villages(std::span<const model::Point> points, double spacing);

class VillageTour {
public:
    VillageTour() = default;
    /// `drives` has a row and a column for each village, and last for the depot.
    explicit VillageTour(std::vector<std::vector<double>> drives);

    int villages() const { return static_cast<int>(farthest_first_.size()); }

    /// Of a short round from the depot through these villages.
    double length(VillageSet due) const;

private:
    std::vector<std::vector<double>> drives_;
    std::vector<int> farthest_first_;
};

}  // namespace rahyab::dispatch

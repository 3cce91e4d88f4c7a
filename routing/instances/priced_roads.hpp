// A benchmark's plane, on which each vehicle type pays its own price for a unit of distance.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "routing/travel/plane_roads.hpp"

namespace rahyab::instances {

class PricedRoads : public model::Roads {
public:
    PricedRoads(travel::PlaneRoads plane, std::vector<double> prices)
        : plane_(std::move(plane)), prices_(std::move(prices)) {}

    int table_group(int vehicle_type) const override {
        return static_cast<int>(std::ranges::find(prices_, prices_[vehicle_type]) -
                                prices_.begin());
    }

    model::LegTable table(int vehicle_type, int period, std::span<const model::Place> from,
                          std::span<const model::Place> to, int threads) const override {
        model::LegTable table = plane_.table(vehicle_type, period, from, to, threads);
        for (float& cost : table.cost) cost = static_cast<float>(cost * prices_[vehicle_type]);
        return table;
    }

    model::Drive drive(int vehicle_type, model::Place from, model::Place to, double depart,
                       double load_share) const override {
        model::Drive drive = plane_.drive(vehicle_type, from, to, depart, load_share);
        drive.cost *= prices_[vehicle_type];
        return drive;
    }

    model::Drive serve(int vehicle_type, model::Place entry, model::Place exit, double start,
                       double load_share) const override {
        return drive(vehicle_type, entry, exit, start, load_share);
    }

private:
    travel::PlaneRoads plane_;
    std::vector<double> prices_;  ///< By vehicle type.
};

}  // namespace rahyab::instances

// Roads on which distance, time and cost are one number, as in the public benchmarks.
#pragma once

#include "routing/model/roads.hpp"

namespace rahyab::travel {

/// `Kind` supplies `double distance(Place from, Place to) const`.
template <typename Kind>
class UniformRoads : public model::Roads {
public:
    int table_group(int /*vehicle_type*/) const override { return 0; }

    model::LegTable table(int /*vehicle_type*/, int /*period*/, std::span<const model::Place> from,
                          std::span<const model::Place> to, int /*threads*/) const override {
        model::LegTable table;
        table.cost.reserve(from.size() * to.size());
        for (const model::Place origin : from) {
            for (const model::Place destination : to) {
                table.cost.push_back(static_cast<float>(kind().distance(origin, destination)));
            }
        }
        table.seconds = table.cost;
        return table;
    }

    model::Drive drive(int /*vehicle_type*/, model::Place from, model::Place to, double /*depart*/,
                       double /*load_share*/) const override {
        return drive_of(kind().distance(from, to));
    }

    model::Drive serve(int vehicle_type, model::Place entry, model::Place exit, double start,
                       double load_share) const override {
        return drive(vehicle_type, entry, exit, start, load_share);
    }

protected:
    static model::Drive drive_of(double length) {
        return {.metres = length, .seconds = length, .cost = length};
    }

private:
    friend Kind;
    UniformRoads() = default;

    const Kind& kind() const { return static_cast<const Kind&>(*this); }
};

}  // namespace rahyab::travel

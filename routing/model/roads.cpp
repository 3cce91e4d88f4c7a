#include "routing/model/roads.hpp"

#include "routing/base/parallel.hpp"

namespace rahyab::model {

std::vector<float> Roads::metres(int vehicle_type, int period, std::span<const Place> from,
                                 std::span<const Place> to, int threads) const {
    const double depart = period_starts()[period];
    std::vector<float> cells(from.size() * to.size());
    parallel_for(from.size(), threads, [&](std::size_t row, int) {
        for (std::size_t column = 0; column < to.size(); ++column) {
            cells[row * to.size() + column] =
                static_cast<float>(drive(vehicle_type, from[row], to[column], depart, 0).metres);
        }
    });
    return cells;
}

}  // namespace rahyab::model

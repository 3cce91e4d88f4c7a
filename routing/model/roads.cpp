#include "routing/model/roads.hpp"

#include <cmath>

#include "routing/base/parallel.hpp"

namespace rahyab::model {

double straight_distance(Point one, Point other) {
    return std::hypot(one.x - other.x, one.y - other.y);
}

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

HaltedDrive Roads::drive_with_halt(int vehicle_type, Place from, Place to, double depart,
                                   double load_share, Halt halt) const {
    const Drive whole = drive(vehicle_type, from, to, depart, load_share);
    if (depart + whole.seconds <= halt.time) return {whole, {}};
    const auto part = [&](double share) -> Drive {
        return {share * whole.metres, share * whole.seconds, share * whole.litres,
                share * whole.co2_kg, share * whole.cost,    share * whole.penalty};
    };
    const double share = (halt.time - depart) / whole.seconds;
    HaltedDrive halves{part(share), part(1 - share)};
    halves.after.u_turns = whole.u_turns;
    return halves;
}

}  // namespace rahyab::model

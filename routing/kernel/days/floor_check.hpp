// The search's questions to the floor packer, and how much packing each of them is worth.
#pragma once

#include <array>
#include <vector>

#include "routing/base/random.hpp"
#include "routing/kernel/days/trip.hpp"
#include "routing/packing/floor_packer.hpp"

namespace rahyab::kernel {

/// Packing is far dearer than routing, and most steps are rejected for their cost. So a load that
/// is likely to fit is taken on trust until its step is accepted. How likely that is, is learnt
/// from how full the floors were that did and did not pack.
class FloorCheck {
public:
    explicit FloorCheck(const Workspace& work);

    /// Asked of each trip before it is scanned, so it must be quick. False only if no position in
    /// the trip is worth trying.
    bool has_room(const Trip& trip, int task) const;

    /// Asked of the best position. It may be optimistic, because confirms() has the last word.
    bool admits(const Trip& trip, int position, int task);

    /// Asked of each changed trip once a change is otherwise accepted: is a layout proven?
    bool confirms(const Trip& trip);

    /// While set, admits() demands a proof too; for building a first solution.
    bool is_strict = true;

private:
    static constexpr int fill_bands = 100;

    struct Deck {
        packing::FloorPacker packer;
        double area = 0;  ///< 0 for a vehicle type without a floor.
        /// By how full the floor is: the share of new loads that were packed.
        std::array<float, fill_bands + 1> success{};
    };

    void list_orders(const Trip& trip, int position = -1, int task = 0);
    float& success_of(Deck& deck) const;
    bool pack(Deck& deck, packing::FloorPacker::Knowledge known, int effort);

    const Workspace& work_;
    Random random_{1};
    std::vector<Deck> decks_;    ///< By vehicle type.
    std::vector<double> areas_;  ///< By task.
    std::vector<packing::Order> orders_;
    double area_ = 0;  ///< Of `orders_`.
};

}  // namespace rahyab::kernel

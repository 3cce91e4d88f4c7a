#include "routing/kernel/days/floor_check.hpp"

#include <algorithm>

namespace rahyab::kernel {
namespace {

using packing::FloorPacker;

/// A load that is new gets this much; one that keeps coming back gets a step more each time.
constexpr int first_effort = 4;
constexpr int strict_effort = 2;
/// For the trips of a plan to start from, which another search may have packed with great effort.
constexpr int start_effort = 8;

/// The share of new loads that are tried however poor their chances look.
constexpr double curiosity = 0.05;

/// Keeps the mean work for a load that failed the same, whatever it has had already.
double retry_chance(double weight, int effort) {
    return weight / (1 << effort);
}

}  // namespace

FloorCheck::FloorCheck(const Workspace& work) : work_(work) {
    if (!work.uses.floors) return;
    for (const model::VehicleType& type : work.problem.vehicle_types) {
        const packing::Floor floor = type.floor.value_or(packing::Floor{});
        decks_.push_back(
            {FloorPacker(floor, work.problem.unload_in_order), 1.0 * floor.width * floor.length});
        decks_.back().success.fill(0.5F);
    }
    for (const model::Task& task : work.problem.tasks) {
        double area = 0;
        for (const packing::Item& item : task.items) area += 1.0 * item.width * item.length;
        areas_.push_back(area);
    }
}

bool FloorCheck::has_room(const Trip& trip, int task) const {
    if (decks_[trip.type].area == 0) return true;
    double area = areas_[task];
    for (int at = 1; at < trip.last(); ++at) area += areas_[trip.visits[at].task];
    return area <= decks_[trip.type].area;
}

bool FloorCheck::admits(const Trip& trip, int position, int task) {
    Deck& deck = decks_[trip.type];
    if (deck.area == 0) return true;
    list_orders(trip, position, task);
    const FloorPacker::Knowledge known = deck.packer.recall(orders_);
    if (known.fits || known.effort == FloorPacker::most_effort) return known.fits;
    if (is_strict) {
        // A wrong refusal would leave work unserved, so no new load is refused on a guess.
        return (known.effort == 0 || random_.chance(retry_chance(0.5, known.effort))) &&
               pack(deck, known, std::max(strict_effort, known.effort + 1));
    }
    return random_.chance(known.effort > 0 ? retry_chance(0.5, known.effort)
                                           : 2 * success_of(deck) + curiosity);
}

bool FloorCheck::confirms(const Trip& trip) {
    if (!work_.uses.floors || decks_[trip.type].area == 0) return true;
    Deck& deck = decks_[trip.type];
    list_orders(trip);
    if (orders_.empty()) return true;
    const FloorPacker::Knowledge known = deck.packer.recall(orders_);
    if (known.fits || known.effort == FloorPacker::most_effort) return known.fits;
    // An order is unserved if it fails alone, so that gets all the effort there is.
    if (orders_.size() == 1) return deck.packer.fits(orders_, FloorPacker::most_effort);
    return random_.chance(retry_chance(64, known.effort)) &&
           pack(deck, known, std::max(is_strict ? start_effort : first_effort, known.effort + 1));
}

bool FloorCheck::pack(Deck& deck, FloorPacker::Knowledge known, int effort) {
    constexpr float learning_rate = 0.03F;
    const bool fits = deck.packer.fits(orders_, effort);

    if (known.effort == 0) {
        float& success = success_of(deck);
        success += ((fits ? 1.0F : 0.0F) - success) * learning_rate;
    }
    return fits;
}

float& FloorCheck::success_of(Deck& deck) const {
    return deck.success[static_cast<std::size_t>(std::min(area_ / deck.area, 1.0) * fill_bands)];
}

/// With `task` before the visit at `position`, and nearest the door first.
void FloorCheck::list_orders(const Trip& trip, int position, int task) {
    orders_.clear();
    area_ = 0;
    const auto add = [&](int listed) {
        if (areas_[listed] > 0) orders_.emplace_back(work_.problem.tasks[listed].items);
        area_ += areas_[listed];
    };
    for (int at = 1; at <= trip.last(); ++at) {
        if (at == position) add(task);
        if (at < trip.last()) add(trip.visits[at].task);
    }
    if (work_.problem.flow == model::Flow::collection) std::ranges::reverse(orders_);
}

}  // namespace rahyab::kernel

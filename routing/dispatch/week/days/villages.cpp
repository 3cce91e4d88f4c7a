#include "routing/dispatch/week/days/villages.hpp"

#include <algorithm>
#include <boost/container/static_vector.hpp>
#include <cmath>
#include <map>
#include <numeric>

namespace rahyab::dispatch {
namespace {

/// Points in squares that touch are of one village.
std::vector<int> join_squares(std::span<const model::Point> points, double side) {
    using Square = std::pair<double, double>;
    const auto square_of = [&](model::Point point) {
        return Square{std::floor(point.x / side), std::floor(point.y / side)};
    };
    std::map<Square, int> village_of;
    for (const model::Point point : points) village_of[square_of(point)] = -1;
    int count = 0;
    for (const auto& [first, village] : village_of) {
        if (village >= 0) continue;
        for (std::vector<Square> open{first}; !open.empty();) {
            const auto found = village_of.find(open.back());
            open.pop_back();
            if (found == village_of.end() || found->second >= 0) continue;
            found->second = count;
            for (const int east : {-1, 0, 1}) {
                for (const int north : {-1, 0, 1}) {
                    open.emplace_back(found->first.first + east, found->first.second + north);
                }
            }
        }
        ++count;
    }
    std::vector<int> villages;
    villages.reserve(points.size());
    for (const model::Point point : points) villages.push_back(village_of[square_of(point)]);
    return villages;
}

}  // namespace

std::vector<int> find_villages(std::span<const model::Point> points, double spacing) {
    if (points.empty()) return {};
    constexpr double spacings_a_gap = 4;
    constexpr double growth = 1.5;
    double side = std::max(spacings_a_gap * spacing, 1.0);
    for (;; side *= growth) {
        std::vector<int> villages = join_squares(points, side);
        if (std::ranges::max(villages) < most_villages) return villages;
    }
}

VillageTour::VillageTour(std::vector<std::vector<double>> drives)
    : drives_(std::move(drives)), farthest_first_(drives_.size() - 1) {
    std::iota(farthest_first_.begin(), farthest_first_.end(), 0);
    std::ranges::stable_sort(farthest_first_, std::greater{},
                             [&](int village) { return drives_.back()[village]; });
}

double VillageTour::length(VillageSet due) const {
    const int depot = villages();
    boost::container::static_vector<int, most_villages + 2> round{depot, depot};
    double length = 0;
    for (const int village : farthest_first_) {
        if (!due[village]) continue;
        double least = model::never;
        auto place = round.begin() + 1;
        for (auto next = place; next != round.end(); ++next) {
            const std::vector<double>& from = drives_[*(next - 1)];
            const double detour = from[village] + drives_[village][*next] - from[*next];
            if (detour >= least) continue;
            least = detour;
            place = next;
        }
        round.insert(place, village);
        length += std::max(least, 0.0);
    }
    return length;
}

}  // namespace rahyab::dispatch

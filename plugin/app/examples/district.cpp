#include "plugin/app/examples/district.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "geodata/base/language.hpp"
#include "routing/base/error.hpp"
#include "routing/network/graph/graph.hpp"
#include "routing/network/matching/snap.hpp"
#include "routing/network/store/shape.hpp"

namespace rahyab::examples {
namespace {

using network::RoadClass;

bool is_ordinary(const network::Way& way) {
    return way.road_class >= RoadClass::primary && way.road_class <= RoadClass::living_street &&
           !way.no_stopping && !way.link && !way.roundabout;
}

bool can_work_on(const network::Graph& graph, int segment) {
    const auto suits = [&](bool backward) {
        const network::Arc arc = network::directed(segment, backward);
        return graph.access(arc) == network::Access::open && graph.is_connected(arc);
    };
    return suits(false) || suits(true);
}

LonLat moved(LonLat point, Offset offset) {
    const network::Scale scale = network::scale_at(point.lat);
    return {point.lon + offset.east / scale.east, point.lat + offset.north / scale.north};
}

}  // namespace

District::District(std::shared_ptr<const network::Network> network, LonLat preferred, double radius)
    : network_(std::move(network)), radius_(radius) {
    find_streets();
    constexpr double near_enough = 500;
    const bool is_there =
        network::metres_between(nearest(preferred).middle, preferred) < near_enough;
    middle_ = nearest(is_there ? preferred : densest_place()).middle;

    double farthest = 0;
    for (const Street& street : streets_) {
        const double away = network::metres_between(street.middle, middle_);
        if (away > radius) continue;
        farthest = std::max(farthest, away + street.metres / 2);
        segments_.push_back(street.segment);
        metres_so_far_.push_back(street.metres +
                                 (metres_so_far_.empty() ? 0 : metres_so_far_.back()));
    }
    radius_ = std::min(radius, farthest);
}

void District::find_streets() {
    const network::Graph trucks(network_, network::usual_vehicle(network::Profile::truck));
    const network::Graph buses(network_, network::usual_vehicle(network::Profile::bus));
    for (int index = 0; index < static_cast<int>(network_->segments.size()); ++index) {
        const network::Segment& segment = network_->segments[index];
        if (segment.metres > 0 && is_ordinary(network_->ways[segment.way]) &&
            can_work_on(trucks, index) && can_work_on(buses, index)) {
            const LonLat middle =
                point_at(*network_, network::directed(index, false), segment.metres / 2);
            streets_.push_back({index, middle, segment.metres});
        }
    }
    if (streets_.empty()) {
        throw InputError(tr(
            "the network has no street where a truck can stop and drive on; give an extract of a "
            "whole town or district"));
    }
}

/// The middle of the streets in the best block of cells, about as wide as the district.
LonLat District::densest_place() const {
    constexpr int reach = 2;
    const double cell_metres = std::min(radius_, 2000.0) / reach;
    const network::Scale scale = network::scale_at(streets_.front().middle.lat);
    struct Mass {
        double metres = 0;
        double lon = 0;
        double lat = 0;
    };
    std::map<std::pair<long, long>, Mass> blocks;
    for (const auto& [segment, middle, metres] : streets_) {
        const long column = std::lround(middle.lon * scale.east / cell_metres);
        const long row = std::lround(middle.lat * scale.north / cell_metres);
        for (int east = -reach; east <= reach; ++east) {
            for (int north = -reach; north <= reach; ++north) {
                Mass& mass = blocks[{column + east, row + north}];
                mass = {mass.metres + metres, mass.lon + metres * middle.lon,
                        mass.lat + metres * middle.lat};
            }
        }
    }
    const Mass& best = std::ranges::max_element(blocks, {}, [](const auto& block) {
                           return block.second.metres;
                       })->second;
    return {best.lon / best.metres, best.lat / best.metres};
}

const District::Street& District::nearest(LonLat point) const {
    return *std::ranges::min_element(streets_, {}, [&](const Street& street) {
        return network::metres_between(street.middle, point);
    });
}

LonLat District::at(Offset offset) const {
    return moved(middle_, offset);
}

LonLat District::street_near(Offset offset) const {
    return project(*network_, nearest(at(offset)).segment, at(offset)).at;
}

LonLat District::kerbside(Random& random) const {
    const auto drawn =
        std::ranges::lower_bound(metres_so_far_, random.uniform(0, metres_so_far_.back()));
    const network::Directed street =
        network::directed(segments_[drawn - metres_so_far_.begin()], random.chance(0.5));
    const double metres = network_->segment(street).metres;
    const double along = metres * random.uniform(0.1, 0.9);
    const LonLat point = point_at(*network_, street, along);
    const LonLat ahead = point_at(*network_, street, std::min(along + 1, metres));
    const double rightward = (network::bearing(point, ahead) + 90) * std::numbers::pi / 180;
    // A one-way street has one kerb that a vehicle's door faces.
    const bool is_legal =
        access_to(*network_, street, network::usual_vehicle(network::Profile::bus)) !=
        network::Access::closed;
    const bool keeps_right = network_->driving_side == network::DrivingSide::right;
    const double aside = random.uniform(3, 7) * (is_legal == keeps_right ? 1 : -1);
    return moved(point, {aside * std::sin(rightward), aside * std::cos(rightward)});
}

}  // namespace rahyab::examples

#include "routing/network/walking/walk_search.hpp"

#include <algorithm>

#include "routing/network/store/shape.hpp"

namespace rahyab::network {
namespace {

/// Entering private ground weighs as much as this, so that it is no short cut.
constexpr double trespass_metres = 10'000;

std::size_t side_index(Arc arc, bool on_left) {
    return 2 * static_cast<std::size_t>(arc) + (on_left ? 1 : 0);
}

}  // namespace

WalkSearch::WalkSearch(const Footways& footways)
    : footways_(footways),
      graph_(footways.graph()),
      best_stride_(side_index(graph_.arc_count(), false), -1) {}

bool WalkSearch::has_sides(int segment) const {
    return crossing_ == Crossing::none &&
           is_main_road(graph_.network().way(directed(segment, false)));
}

std::vector<bool> WalkSearch::sides_of(const Doorstep& door) const {
    if (!has_sides(door.place.segment)) return {false};
    if (door.is_on_both_sides) return {false, true};
    return {door.place.on_left};
}

double WalkSearch::offset_on(Arc arc, const Projection& place) const {
    return is_backward(graph_.street(arc)) ? graph_.metres(arc) - place.offset : place.offset;
}

void WalkSearch::search(const Doorstep& from, Crossing crossing, double most_metres) {
    for (const Stride& stride : strides_) best_stride_[side_index(stride.arc, stride.on_left)] = -1;
    strides_.clear();
    crossing_ = crossing;
    most_metres_ = most_metres;
    origin_ = from.at;
    for (const bool backward : {false, true}) {
        const Arc arc = directed(from.place.segment, backward);
        if (!footways_.is_walkable(arc)) continue;
        for (const bool on_left : sides_of(from))
            strides_.push_back({arc, on_left, offset_on(arc, from.place), from.place.metres_away});
    }
    start_count_ = static_cast<int>(strides_.size());
    for (int start = 0; start < start_count_; ++start) go_on(start);
    while (!queue_.empty()) {
        std::ranges::pop_heap(queue_, std::greater{});
        const int next = queue_.back().second;
        queue_.pop_back();
        if (best_stride_[side_index(strides_[next].arc, strides_[next].on_left)] == next)
            go_on(next);
    }
}

void WalkSearch::go_on(int from) {
    const Stride stride = strides_[from];
    const double metres = stride.metres + graph_.metres(stride.arc) - stride.offset;
    const int corner =
        footways_.corner(reversed(graph_.street(stride.arc)), stride.on_left, crossing_);
    if (metres > most_metres_ || corner == Footways::no_corner) return;
    for (const Turn& turn : graph_.turns(stride.arc)) {
        if (!footways_.is_walkable(turn.to)) continue;
        const Directed street = graph_.street(turn.to);
        const double penalty = stride.penalty + (turn.intrudes ? trespass_metres : 0);
        for (const bool on_left : {false, true}) {
            if (on_left && !has_sides(segment_of(street))) break;
            if (footways_.corner(street, on_left, crossing_) != corner) continue;
            int& best = best_stride_[side_index(turn.to, on_left)];
            if (best >= 0 && strides_[best].metres + strides_[best].penalty <= metres + penalty)
                continue;
            best = static_cast<int>(strides_.size());
            strides_.push_back({turn.to, on_left, 0, metres, penalty, from});
            queue_.emplace_back(metres + penalty, best);
            std::ranges::push_heap(queue_, std::greater{});
        }
    }
}

std::vector<int> WalkSearch::segments() const {
    std::vector<int> segments;
    segments.reserve(strides_.size());
    for (const Stride& stride : strides_) segments.push_back(segment_of(graph_.street(stride.arc)));
    return segments;
}

WalkSearch::Arrival WalkSearch::best_arrival(const Doorstep& to) const {
    Arrival best;
    double least = no_limit;
    const auto consider = [&](int index, double offset) {
        if (index < 0 || offset < strides_[index].offset) return;
        const Stride& stride = strides_[index];
        const double metres = stride.metres + offset - stride.offset + to.place.metres_away;
        if (metres > most_metres_ || metres + stride.penalty >= least) return;
        least = metres + stride.penalty;
        best = {index, offset, metres};
    };
    for (const bool on_left : sides_of(to)) {
        for (const bool backward : {false, true}) {
            for (const Arc arc : graph_.arcs_of(directed(to.place.segment, backward))) {
                const double offset = offset_on(arc, to.place);
                consider(best_stride_[side_index(arc, on_left)], offset);
                for (int start = 0; start < start_count_; ++start) {
                    if (strides_[start].arc == arc && strides_[start].on_left == on_left)
                        consider(start, offset);
                }
            }
        }
    }
    return best;
}

std::optional<double> WalkSearch::metres_to(const Doorstep& to) const {
    const Arrival arrival = best_arrival(to);
    return arrival.stride < 0 ? std::nullopt : std::optional(arrival.metres);
}

std::vector<LonLat> WalkSearch::line_to(const Doorstep& to) const {
    const Arrival arrival = best_arrival(to);
    if (arrival.stride < 0) return {};
    std::vector<LonLat> line{to.at};
    const auto add = [&](LonLat point) {
        if (point != line.back()) line.push_back(point);
    };
    for (int at = arrival.stride; at >= 0; at = strides_[at].previous) {
        const Stride& stride = strides_[at];
        const double end = at == arrival.stride ? arrival.offset : graph_.metres(stride.arc);
        const auto points = shape(graph_.network(), graph_.street(stride.arc), stride.offset, end);
        for (auto point = points.rbegin(); point != points.rend(); ++point) add(point->at);
    }
    line.push_back(origin_);
    std::ranges::reverse(line);
    return line;
}

}  // namespace rahyab::network

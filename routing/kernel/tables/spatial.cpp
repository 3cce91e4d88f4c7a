#include "routing/kernel/tables/spatial.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>

namespace rahyab::kernel {
namespace {

using model::Point;

struct Box {
    Point low{model::never, model::never};
    Point high{-model::never, -model::never};

    void add(Point point) {
        low = {std::min(low.x, point.x), std::min(low.y, point.y)};
        high = {std::max(high.x, point.x), std::max(high.y, point.y)};
    }
    double width() const { return high.x - low.x; }
    double height() const { return high.y - low.y; }
};

constexpr unsigned grid_size = 1U << 15U;

std::uint32_t hilbert_index(unsigned x, unsigned y) {
    std::uint32_t index = 0;
    for (unsigned half = grid_size / 2; half > 0; half /= 2) {
        const bool right = (x & half) != 0;
        const bool top = (y & half) != 0;
        index += half * half * ((right ? 3U : 0U) ^ (top ? 1U : 0U));
        if (top) continue;
        if (right) {
            x = grid_size - 1 - x;
            y = grid_size - 1 - y;
        }
        std::swap(x, y);
    }
    return index;
}

void bisect(std::span<const Point> points, std::span<const double> weights, std::span<int> members,
            int count, std::vector<std::vector<int>>& groups) {
    if (count <= 1 || members.size() <= 1) {
        groups.emplace_back(members.begin(), members.end());
        return;
    }
    Box box;
    double total = 0;
    for (const int member : members) {
        box.add(points[member]);
        total += weights[member];
    }
    const bool is_wide = box.width() >= box.height();
    std::ranges::stable_sort(
        members, {}, [&](int member) { return is_wide ? points[member].x : points[member].y; });
    const int first_count = count / 2;
    const double wanted = total * first_count / count;
    std::size_t cut = 1;
    double taken = weights[members[0]];
    while (cut + 1 < members.size() && taken + weights[members[cut]] / 2 < wanted) {
        taken += weights[members[cut++]];
    }
    bisect(points, weights, members.first(cut), first_count, groups);
    bisect(points, weights, members.subspan(cut), count - first_count, groups);
}

}  // namespace

std::vector<int> spatial_order(std::span<const model::Task> tasks) {
    Box box;
    for (const model::Task& task : tasks) box.add(task.point);
    const double scale = (grid_size - 1) / std::max({box.width(), box.height(), 1e-9});
    std::vector<std::uint32_t> indexes;
    indexes.reserve(tasks.size());
    for (const model::Task& task : tasks) {
        indexes.push_back(hilbert_index(static_cast<unsigned>((task.point.x - box.low.x) * scale),
                                        static_cast<unsigned>((task.point.y - box.low.y) * scale)));
    }
    std::vector<int> order(tasks.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int index) { return indexes[index]; });
    return order;
}

std::vector<std::vector<int>> split_evenly(std::span<const Point> points,
                                           std::span<const double> weights, int count,
                                           double angle) {
    std::vector<Point> turned;
    for (const auto [x, y] : points) {
        turned.push_back(
            {x * std::cos(angle) - y * std::sin(angle), x * std::sin(angle) + y * std::cos(angle)});
    }
    std::vector<int> members(points.size());
    std::iota(members.begin(), members.end(), 0);
    std::vector<std::vector<int>> groups;
    bisect(turned, weights, members, count, groups);
    return groups;
}

}  // namespace rahyab::kernel

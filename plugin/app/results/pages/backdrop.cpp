#include "plugin/app/results/pages/backdrop.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "geodata/base/text.hpp"
#include "geodata/output/layer.hpp"
#include "plugin/app/import/credit.hpp"

namespace rahyab::results {
namespace {

void append_number(std::string& text, long long value) {
    auto bits = static_cast<unsigned long long>(value < 0 ? -2 * value - 1 : 2 * value);
    for (; bits >= 32; bits >>= 5U) text += static_cast<char>(63 + (32U | (bits & 31U)));
    text += static_cast<char>(63 + bits);
}

/// Around the routes, with room for a wide window; around the whole network without any.
BoundingBox view_of(const network::Network& network, const BoundingBox& box) {
    if (box.empty()) return box_around(bounds(network));
    const double margin = 0.005 + 0.3 * std::max(box.east - box.west, box.north - box.south);
    return {box.west - 2 * margin, box.south - margin, box.east + 2 * margin, box.north + margin};
}

constexpr double cell_degrees = 0.002;
constexpr std::int64_t cells_in_a_row = 1 << 20;

/// The cells of a grid that a line passes through, some of them more than once.
std::vector<std::int64_t> cells_along(const Line& line) {
    std::vector<std::int64_t> cells;
    for (std::size_t index = 0; index < line.size(); ++index) {
        const LonLat from = line[index == 0 ? 0 : index - 1];
        const LonLat to = line[index];
        const double span = std::max(std::abs(to.lon - from.lon), std::abs(to.lat - from.lat));
        const int parts = 1 + static_cast<int>(span / cell_degrees);
        for (int part = 1; part <= parts; ++part) {
            const LonLat at = network::interpolate(from, to, 1.0 * part / parts);
            const std::int64_t cell = std::llround(at.lat / cell_degrees) * cells_in_a_row +
                                      std::llround(at.lon / cell_degrees);
            if (cells.empty() || cells.back() != cell) cells.push_back(cell);
        }
    }
    return cells;
}

std::vector<std::int64_t> distinct(std::vector<std::int64_t> numbers) {
    std::ranges::sort(numbers);
    numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
    return numbers;
}

}  // namespace

nlohmann::json point_json(LonLat point) {
    return {output::rounded(point.lon, 1e6), output::rounded(point.lat, 1e6)};
}

std::string encode_line(std::span<const LonLat> line) {
    std::string text;
    long long last_lat = 0;
    long long last_lon = 0;
    for (const LonLat& point : line) {
        const long long lat = std::llround(point.lat * 1e5);
        const long long lon = std::llround(point.lon * 1e5);
        append_number(text, lat - std::exchange(last_lat, lat));
        append_number(text, lon - std::exchange(last_lon, lon));
    }
    return text;
}

Backdrop::Backdrop(const network::Network& network, const BoundingBox& extent)
    : view_(view_of(network, extent)), credit_(importer::credit_for(network)) {
    Line line;
    for (std::size_t index = 0; index < network.segments.size(); ++index) {
        const network::Segment& segment = network.segments[index];
        const network::Way& way = network.ways[segment.way];
        if (way.road_class > network::RoadClass::pedestrian) continue;
        for (const network::Coordinate& vertex :
             network.vertices_of(segment).subspan(line.empty() ? 0 : 1)) {
            line.push_back(vertex.degrees());
        }
        const bool way_goes_on = index + 1 < network.segments.size() &&
                                 network.segments[index + 1].way == segment.way &&
                                 network.segments[index + 1].from == segment.to;
        if (way_goes_on) continue;
        if (std::ranges::any_of(line, [&](LonLat point) { return view_.contains(point); })) {
            streets_.push_back({replaced(encode_line(line), "\\", "\\\\"), local_name(way), 0,
                                way.road_class <= network::RoadClass::tertiary, cells_along(line)});
        }
        line.clear();
    }
    std::ranges::stable_sort(streets_, {}, &Street::name);
    for (int street = 0; street < std::ssize(streets_); ++street) {
        if (street == 0 || streets_[street].name != streets_[street - 1].name)
            names_.push_back(script_safe(streets_[street].name));
        streets_[street].name_number = static_cast<int>(names_.size()) - 1;
        for (const std::int64_t cell : std::exchange(streets_[street].cells, {}))
            streets_by_cell_[cell].push_back(street);
    }
}

JsonMembers Backdrop::all() const {
    return members(std::vector<char>(streets_.size(), 1));
}

JsonMembers Backdrop::close_to(const Line& line) const {
    std::vector<std::int64_t> cells = distinct(cells_along(line));
    for (const std::int64_t step : {std::int64_t{1}, cells_in_a_row}) {
        const std::size_t inner = cells.size();
        for (std::size_t at = 0; at < inner; ++at) {
            const std::int64_t cell = cells[at];
            cells.insert(cells.end(), {cell - step, cell + step});
        }
        cells = distinct(std::move(cells));
    }
    std::vector<char> is_near(streets_.size());
    for (const std::int64_t cell : cells) {
        const auto found = streets_by_cell_.find(cell);
        if (found == streets_by_cell_.end()) continue;
        for (const int street : found->second) is_near[street] = 1;
    }
    return members(is_near);
}

JsonMembers Backdrop::members(const std::vector<char>& is_drawn) const {
    std::string text = fmt::format(R"("middle":{},"credit":{})",
                                   script_safe(point_json(view_.middle())), script_safe(credit_));
    // Each name is written once, above its lines. A space is no letter of an encoded line.
    for (const bool is_main : {true, false}) {
        text += is_main ? R"(,"main_streets":[)" : R"(,"minor_streets":[)";
        int name = -1;
        for (std::size_t index = 0; index < streets_.size(); ++index) {
            if (is_drawn[index] == 0 || streets_[index].is_main != is_main) continue;
            const Street& street = streets_[index];
            if (street.name_number == name) {
                text += ' ';
            } else {
                text.append(name < 0 ? "[" : R"("],[)").append(names_[street.name_number]);
                text += R"(,")";
            }
            name = street.name_number;
            text += street.line;
        }
        text += name < 0 ? "]" : R"("]])";
    }
    return {std::move(text)};
}

}  // namespace rahyab::results

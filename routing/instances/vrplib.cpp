// The VRPLIB format with Euclidean distances: capacities, and optionally time windows.
#include <fmt/core.h>

#include <map>

#include "routing/instances/instance.hpp"
#include "routing/instances/lines.hpp"
#include "routing/travel/plane_roads.hpp"

namespace rahyab::instances {
namespace {

constexpr int most_nodes = 1'000'000;

struct File {
    int size = 0;
    double capacity = -1;
    int vehicles = most_nodes;
    double service_time = 0;
    /// By section, then by node: the numbers after the node's own.
    std::map<std::string, std::vector<std::vector<double>>, std::less<>> sections;
};

std::size_t columns_of(std::string_view section) {
    if (section == "NODE_COORD_SECTION" || section == "TIME_WINDOW_SECTION") return 2;
    return section == "DEMAND_SECTION" || section == "SERVICE_TIME_SECTION" ? 1 : 0;
}

void read_header(const Lines& lines, File& file) {
    const std::string_view key = lines.words().front();
    if (key == "DIMENSION" && file.size == 0) {
        file.size = lines.whole_number(1, 1, most_nodes);
    } else if (key == "CAPACITY") {
        file.capacity = lines.amount(1);
    } else if (key == "VEHICLES") {
        file.vehicles = lines.whole_number(1, 1, most_nodes);
    } else if (key == "SERVICE_TIME") {
        file.service_time = lines.amount(1);
    } else if (key == "EDGE_WEIGHT_TYPE") {
        if (lines.words().back() != "EUC_2D")
            lines.fail("only EUC_2D distances are read; use those");
    } else if (columns_of(key) > 0) {
        if (file.size == 0) lines.fail("DIMENSION must come before the sections; move it up");
        file.sections[std::string(key)].resize(file.size);
    } else if (key != "NAME" && key != "COMMENT" && key != "TYPE" && key != "DEPOT_SECTION") {
        lines.fail(
            fmt::format("{} is repeated or states a rule that is not supported; remove it", key));
    }
}

void read_row(const Lines& lines, std::string_view section, File& file) {
    if (section == "DEPOT_SECTION") {
        if (lines.number(0) != 1 && lines.number(0) != -1) lines.fail("make node 1 the only depot");
        return;
    }
    if (columns_of(section) == 0) lines.fail("these numbers are in no section; add its name above");
    std::vector<double>& row =
        file.sections.find(section)->second[lines.whole_number(0, 1, file.size) - 1];
    if (!row.empty()) lines.fail("this node is listed twice; remove one of the lines");
    if (lines.words().size() > columns_of(section) + 1)
        lines.fail("too many numbers; remove the rest");
    for (std::size_t word = 1; word <= columns_of(section); ++word) {
        row.push_back(section == "NODE_COORD_SECTION" ? lines.number(word) : lines.amount(word));
    }
}

File read_file(Lines& lines) {
    File file;
    std::string_view section;
    while (lines.next() && lines.words().front() != "EOF") {
        if (lines.starts_with_number()) {
            read_row(lines, section, file);
        } else {
            section = lines.words().front();
            read_header(lines, file);
        }
    }
    if (file.capacity < 0) lines.fail("the file ends without CAPACITY; add it");
    for (const char* needed : {"NODE_COORD_SECTION", "DEMAND_SECTION"}) {
        if (!file.sections.contains(needed))
            lines.fail(fmt::format("the file ends without {}; add it", needed));
    }
    for (const auto& [name, rows] : file.sections) {
        for (std::size_t node = 0; node < rows.size(); ++node) {
            if (rows[node].empty())
                lines.fail(fmt::format("{} lacks node {}; add it", name, node + 1));
        }
    }
    return file;
}

}  // namespace

bool is_vrplib(std::string_view text) {
    return text.find("NODE_COORD_SECTION") != std::string_view::npos;
}

Instance read_vrplib(std::string_view text, const std::string& name) {
    Lines lines(text, name);
    File file = read_file(lines);
    std::vector<model::Point> points;
    for (const auto& row : file.sections["NODE_COORD_SECTION"]) points.push_back({row[0], row[1]});
    const auto& demands = file.sections["DEMAND_SECTION"];
    const auto& windows = file.sections["TIME_WINDOW_SECTION"];
    const auto& service_times = file.sections["SERVICE_TIME_SECTION"];

    model::Problem problem = single_depot_problem(0, points[0], file.capacity, file.vehicles);
    if (!windows.empty()) problem.vehicle_types[0].shift = {windows[0][0], windows[0][1]};
    for (int node = 1; node < file.size; ++node) {
        model::Task task{std::to_string(node), points[node], {{node, node}}, demands[node]};
        task.service_seconds = service_times.empty() ? file.service_time : service_times[node][0];
        if (!windows.empty()) task.window = {windows[node][0], windows[node][1]};
        problem.tasks.push_back(std::move(task));
    }
    // The conventions under which the best-known costs of each kind are published.
    using enum travel::Rounding;
    problem.roads = std::make_shared<travel::PlaneRoads>(
        std::move(points), windows.empty() ? nearest_integer : down_to_tenths);
    return {std::move(problem),
            [](const model::Call& call) { return std::to_string(call.index + 1); }};
}

}  // namespace rahyab::instances

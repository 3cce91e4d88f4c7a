#include "routing/instances/carp.hpp"

#include <fmt/core.h>

#include <set>

#include "geodata/base/language.hpp"
#include "routing/instances/lines.hpp"
#include "routing/travel/graph_roads.hpp"

namespace rahyab::instances {
namespace {

/// All shortest paths among this many take 1.6 GB.
constexpr int most_vertices = 20'000;

struct File {
    int vertices = 0;
    int required = -1;
    int depot = -1;
    double capacity = -1;
    std::vector<travel::GraphRoads::Edge> edges;
    std::vector<double> demands;  ///< Of the served edges, in order.
    std::set<std::pair<int, int>> served;
};

/// "( 1, 2) coste 32 demanda 32"
void read_edge(const Lines& lines, File& file) {
    if (file.vertices == 0) lines.fail(tr("VERTICES must come before the edges; move it up"));
    const int one = lines.whole_number(0, 1, file.vertices) - 1;
    const int other = lines.whole_number(1, 1, file.vertices) - 1;
    const bool is_served = lines.words().size() > 4;
    file.edges.push_back({one, other, lines.amount(3), is_served});
    if (!is_served) return;
    file.demands.push_back(lines.amount(5));
    if (one == other || !file.served.insert(std::minmax(one, other)).second) {
        lines.fail(
            tr("a solution cannot name a required loop or parallel edge; split it with a vertex"));
    }
}

File read_file(Lines& lines) {
    File file;
    while (lines.next()) {
        const std::string_view key = lines.words().front();
        if (lines.starts_with_number()) read_edge(lines, file);
        if (key == "VERTICES" && file.vertices == 0)
            file.vertices = lines.whole_number(1, 1, most_vertices);
        if (key == "ARISTAS_REQ") file.required = lines.whole_number(1, 0, 1'000'000);
        if (key == "CAPACIDAD") file.capacity = lines.amount(1);
        if (key == "DEPOSITO") file.depot = lines.whole_number(1, 1, file.vertices) - 1;
    }
    if (file.capacity < 0 || file.depot < 0)
        lines.fail(tr("the file ends without CAPACIDAD or DEPOSITO; add it"));
    if (file.required != std::ssize(file.demands)) {
        lines.fail(tr("{} edges have a demand; set ARISTAS_REQ to that, or add the rest",
                      file.demands.size()));
    }
    return file;
}

}  // namespace

bool is_carp(std::string_view text) {
    return text.find("ARISTAS_REQ") != std::string_view::npos;
}

Instance read_carp(std::string_view text, const std::string& name) {
    Lines lines(text, name);
    const File file = read_file(lines);
    const auto roads = std::make_shared<travel::GraphRoads>(file.vertices, file.edges);
    const std::vector<model::Point> points = roads->drawing();

    // VEHICULOS is the least number that can do the work, not a limit.
    model::Problem problem =
        single_depot_problem(file.depot, points[file.depot], file.capacity, file.required);
    for (const auto& [one, other, cost, is_served] : file.edges) {
        if (!is_served) continue;
        problem.tasks.push_back({fmt::format("{}-{}", one + 1, other + 1),
                                 points[one],
                                 {{one, other}, {other, one}},
                                 {file.demands[problem.tasks.size()]}});
    }
    problem.roads = roads;
    return {std::move(problem), [](const model::Call& call) {
                return fmt::format("{}-{}", call.mode.entry + 1, call.mode.exit + 1);
            }};
}

}  // namespace rahyab::instances

#include "routing/instances/loading.hpp"

#include <fmt/core.h>

#include "geodata/base/language.hpp"
#include "routing/instances/lines.hpp"
#include "routing/travel/plane_roads.hpp"

namespace rahyab::instances {
namespace {

constexpr int most = 100'000;

/// Passes over headings.
void next_row(Lines& lines, std::string_view wanted) {
    do {
        if (!lines.next()) lines.fail(tr("the file ends before {}; add what is missing", wanted));
    } while (!lines.starts_with_number());
}

int read_count(Lines& lines, std::string_view what) {
    next_row(lines, what);
    return lines.whole_number(0, 1, most);
}

void next_node(Lines& lines, int node, std::string_view table) {
    next_row(lines, tr("the {} of node {}", table, node));
    if (lines.number(0) != node) lines.fail(tr("the {} of node {} must come here", table, node));
}

std::vector<packing::Item> read_items(const Lines& lines) {
    const int count = lines.whole_number(1, 0, most);
    if (std::ssize(lines.words()) != 2 + 2 * count) {
        lines.fail(tr("give a length and a width for each of the {} items", count));
    }
    std::vector<packing::Item> items;
    for (std::size_t word = 2; word < lines.words().size(); word += 2) {
        items.push_back({lines.whole_number(word + 1, 1, most), lines.whole_number(word, 1, most)});
    }
    return items;
}

}  // namespace

bool is_loading(std::string_view text) {
    return text.find("number of items") != std::string_view::npos;
}

Instance read_loading(std::string_view text, const std::string& name) {
    Lines lines(text, name);
    const int customers = read_count(lines, tr("the number of customers"));
    const int vehicles = read_count(lines, tr("the number of vehicles"));
    read_count(lines, tr("the number of items"));
    next_row(lines, tr("the vehicles' capacity and floor"));
    model::Problem problem = single_depot_problem(0, {}, lines.amount(0), vehicles);
    problem.vehicle_types[0].floor = {lines.whole_number(2, 1, most),
                                      lines.whole_number(1, 1, most)};

    std::vector<model::Point> points;
    for (int node = 0; node <= customers; ++node) {
        next_node(lines, node, tr("position"));
        points.push_back({lines.number(1), lines.number(2)});
        if (node == 0) continue;
        problem.tasks.push_back(
            {std::to_string(node), points.back(), {{node, node}}, {lines.amount(3)}});
    }
    for (int node = 0; node <= customers; ++node) {
        next_node(lines, node, tr("items"));
        if (node > 0) problem.tasks[node - 1].items = read_items(lines);
    }
    if (lines.next())
        lines.fail(tr("this comes after the last customer; remove it or mend the count"));
    problem.sites[0].point = points[0];
    problem.roads =
        std::make_shared<travel::PlaneRoads>(std::move(points), travel::Rounding::exact);
    return {std::move(problem),
            [](const model::Call& call) { return std::to_string(call.index + 1); }};
}

std::string item_lines(const model::Plan& plan) {
    std::string text;
    for (const model::Route& route : plan.routes) {
        for (const model::Call& call : route.calls) {
            int item = 0;
            for (const packing::Placement& at : call.placements) {
                text += fmt::format("Item {} {} {} {}\n", call.index + 1, ++item, at.x, at.y);
            }
        }
    }
    return text;
}

}  // namespace rahyab::instances

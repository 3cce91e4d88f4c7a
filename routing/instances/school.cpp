#include "routing/instances/school.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geodata/base/language.hpp"
#include "routing/instances/lines.hpp"
#include "routing/travel/plane_roads.hpp"

namespace rahyab::instances {
namespace {

constexpr int most_stops = 3'000;
constexpr int most_students = 20'000;

std::vector<model::Point> read_points(Lines& lines, int count, std::string_view what) {
    std::vector<model::Point> points;
    while (std::ssize(points) < count) {
        if (!lines.next())
            lines.fail(
                tr("the file ends before the last of the {}; mend the first line's counts", what));
        if (lines.words().size() != 2) lines.fail(tr("give just an x and a y"));
        points.push_back({lines.number(0), lines.number(1)});
    }
    return points;
}

}  // namespace

bool is_school(std::string_view text) {
    Lines lines(text, "");
    return lines.next() && lines.starts_with_number() && lines.words().size() == 5;
}

model::SchoolProblem read_school(std::string_view text, const std::string& name) {
    Lines lines(text, name);
    lines.next();
    const int stops = lines.whole_number(0, 1, most_stops);
    const int students = lines.whole_number(1, 1, most_students);
    const int buses = lines.whole_number(2, 1, most_students);
    const int seats = lines.whole_number(3, 1, most_students);
    const double walk = lines.amount(4);
    const std::vector<model::Point> sites = read_points(lines, 1 + stops, tr("stops"));
    const std::vector<model::Point> homes = read_points(lines, students, tr("students"));
    if (lines.next())
        lines.fail(tr("this comes after the last student; mend the first line's counts"));
    return plane_school_problem(sites, homes, buses, seats, walk);
}

model::SchoolProblem plane_school_problem(const std::vector<model::Point>& sites,
                                          const std::vector<model::Point>& homes, int buses,
                                          int seats, double longest_walk) {
    model::SchoolProblem problem{single_depot_problem(0, sites[0], seats, buses)};
    problem.buses.flow = model::Flow::collection;
    problem.buses.roads = std::make_shared<travel::PlaneRoads>(sites, travel::Rounding::exact);
    for (int site = 1; site < std::ssize(sites); ++site) {
        problem.buses.tasks.push_back({.id = std::to_string(site),
                                       .point = sites[site],
                                       .modes = {{site, site}},
                                       .demand = {0},
                                       .skip_cost = 0});
        problem.stops.emplace_back();
    }
    for (const model::Point home : homes) {
        model::Student student{std::to_string(problem.students.size() + 1), {}};
        for (int site = 1; site < std::ssize(sites); ++site) {
            const double metres = straight_distance(home, sites[site]);
            if (metres <= longest_walk + 1e-9) student.walks.push_back({site - 1, metres});
        }
        std::ranges::stable_sort(student.walks, {}, &model::Walk::metres);
        problem.students.push_back(std::move(student));
    }
    return problem;
}

std::string school_lines(const model::SchoolPlan& plan) {
    const Instance labels{{},
                          [](const model::Call& call) { return std::to_string(call.index + 1); }};
    std::string text = route_lines(labels, plan.routes);
    for (std::size_t student = 0; student < plan.stops.size(); ++student) {
        if (plan.stops[student] == model::no_stop) continue;
        text += fmt::format("Student {} {}\n", student + 1, plan.stops[student] + 1);
    }
    return text;
}

}  // namespace rahyab::instances

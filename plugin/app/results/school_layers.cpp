#include "plugin/app/results/school_layers.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "geodata/base/language.hpp"
#include "plugin/app/results/styles.hpp"

namespace rahyab::results {
namespace {

using output::Category;
using output::Layer;
using output::rounded;
using output::Unit;

/// A bus's call at an opened stop. As it is made, it is that of a student who is left out.
struct Boarding {
    scenario::Label stop;
    std::string vehicle;
    std::string colour = alarm_red;
    std::size_t seq = 0;
    double time = output::no_value;
    double ride_minutes = output::no_value;
    double opening_cost = 0;
    int students = 0;
};

struct Rider {
    const scenario::Label& home;
    const Boarding& boarding;
    double walk_metres = output::no_value;
    std::string reason = {};  ///< For being left out.
};

/// By stop, and under model::no_stop.
std::map<int, Boarding> list_boardings(const build::SchoolCase& school,
                                       const model::SchoolPlan& plan,
                                       const solve::Outcome& outcome) {
    std::map<int, Boarding> boardings{{model::no_stop, {}}};
    for (std::size_t route = 0; route < plan.routes.routes.size(); ++route) {
        const std::vector<model::Call>& calls = plan.routes.routes[route].calls;
        const model::RouteResult& result = outcome.evaluation.routes[route];
        for (std::size_t seq = 0; seq < calls.size(); ++seq) {
            if (calls[seq].kind != model::CallKind::task) continue;
            const int stop = calls[seq].index;
            boardings[stop] = {school.stops[stop],
                               outcome.vehicle_names[route],
                               output::series_colour(route),
                               seq,
                               result.calls[seq].arrive,
                               rounded(ride_seconds(school.problem, result, seq) / 60, 10),
                               school.problem.opening_costs[stop]};
        }
    }
    for (const int stop : plan.stops) ++boardings.at(stop).students;
    return boardings;
}

std::vector<Rider> list_riders(const build::SchoolCase& school, const model::SchoolPlan& plan,
                               const solve::Outcome& outcome,
                               const std::map<int, Boarding>& boardings) {
    std::vector<Rider> riders;
    auto left_out = outcome.unserved.begin();
    for (std::size_t student = 0; student < plan.stops.size(); ++student) {
        const int stop = plan.stops[student];
        riders.push_back({school.homes.labels[student], boardings.at(stop)});
        if (stop == model::no_stop) {
            riders.back().reason = (left_out++)->reason.text;
        } else {
            const std::vector<model::Walk>& walks = school.problem.students[student].walks;
            riders.back().walk_metres = std::ranges::find(walks, stop, &model::Walk::stop)->metres;
        }
    }
    return riders;
}

Layer stops_layer(const std::map<int, Boarding>& boardings, const std::vector<Category>& buses) {
    const output::Attributes<Boarding> attributes{
        {"id", Unit::text, [](auto& call) { return call.stop.id; }},
        {"name", Unit::text, [](auto& call) { return call.stop.name; }},
        {"vehicle", Unit::text, &Boarding::vehicle},
        {"seq", Unit::whole, &Boarding::seq},
        {"students", Unit::whole, &Boarding::students},
        {"time", Unit::clock, &Boarding::time},
        {"ride_min", Unit::amount, &Boarding::ride_minutes},
        {"open_cost", Unit::money, &Boarding::opening_cost}};
    Layer layer{"stops", Shape::point, output::fields_of(attributes)};
    layer.style = output::point_style("vehicle", buses, 3.6);
    for (const auto& [stop, call] : boardings) {
        if (stop == model::no_stop) continue;
        layer.features.push_back({{.points = {call.stop.at}},
                                  output::values_of(attributes, call),
                                  call.stop.id,
                                  call.colour});
    }
    return layer;
}

Layer students_layer(const std::vector<Rider>& riders, std::vector<Category> buses) {
    const output::Attributes<Rider> attributes{
        {"id", Unit::text, [](auto& rider) { return rider.home.id; }},
        {"name", Unit::text, [](auto& rider) { return rider.home.name; }},
        {"stop", Unit::text, [](auto& rider) { return rider.boarding.stop.id; }},
        {"vehicle", Unit::text, [](auto& rider) { return rider.boarding.vehicle; }},
        {"walk_m", Unit::metres, &Rider::walk_metres},
        {"time", Unit::clock, [](auto& rider) { return rider.boarding.time; }},
        {"ride_min", Unit::amount, [](auto& rider) { return rider.boarding.ride_minutes; }},
        {"reason", Unit::text, &Rider::reason}};
    Layer layer{"students", Shape::point, output::fields_of(attributes)};
    buses.push_back({"", tr("Left out"), alarm_red});
    layer.style = output::point_style("vehicle", buses, 1.4);
    for (const Rider& rider : riders) {
        layer.features.push_back({{.points = {rider.home.at}},
                                  output::values_of(attributes, rider),
                                  rider.home.id,
                                  rider.boarding.colour});
    }
    return layer;
}

/// `lines` has one for each rider, which is empty for those left out.
Layer walks_layer(const std::vector<Rider>& riders, std::vector<Line> lines,
                  const std::vector<Category>& buses) {
    const output::Attributes<Rider> attributes{
        {"id", Unit::text, [](auto& rider) { return rider.home.id; }},
        {"stop", Unit::text, [](auto& rider) { return rider.boarding.stop.id; }},
        {"vehicle", Unit::text, [](auto& rider) { return rider.boarding.vehicle; }},
        {"walk_m", Unit::metres, &Rider::walk_metres}};
    Layer layer{"walks", Shape::line, output::fields_of(attributes)};
    layer.style = output::line_style("vehicle", buses, 0.25, output::Stroke::dashed);
    for (std::size_t student = 0; student < lines.size(); ++student) {
        Line& line = lines[student];
        if (line.empty()) continue;
        if (line.size() == 1) line.push_back(line.front());
        const Rider& rider = riders[student];
        layer.features.push_back({{.lines = {std::move(line)}},
                                  output::values_of(attributes, rider),
                                  rider.home.id,
                                  rider.boarding.colour});
    }
    return layer;
}

std::vector<Layer> school_groups(const model::SchoolEvaluation& result,
                                 const std::vector<Rider>& riders) {
    double longest_walk = 0;
    for (const Rider& rider : riders) longest_walk = std::fmax(longest_walk, rider.walk_metres);
    const double mean_walk = result.metres_walked / std::max(result.riders, 1);
    const double longest_ride = result.longest_ride_seconds / 60;
    constexpr Unit amount = Unit::amount;
    return {
        output::one_row(
            "students", tr("Students"),
            {{"riders", amount, result.riders, tr("Riders")},
             {"left_out", amount, result.left_out, tr("Left out")},
             {"stops", amount, result.buses.totals.tasks, tr("Stops opened")},
             {"mean_walk_m", amount, rounded(mean_walk, 10), tr("Mean walk, m")},
             {"longest_walk_m", amount, rounded(longest_walk, 10), tr("Longest walk, m")},
             {"longest_ride_min", amount, rounded(longest_ride, 10), tr("Longest ride, min")}}),
        output::one_row("profit", tr("Profit"),
                        {{"fares", amount, result.fares, tr("Fares")},
                         {"travel_cost", amount, result.travel_cost, tr("Travel cost")},
                         {"opening_cost", amount, result.opening_cost, tr("Opening the stops")},
                         {"walking_cost", amount, result.walking_cost, tr("Walking")},
                         {"left_out_cost", amount, result.left_out_cost, tr("Students left out")},
                         {"profit", amount, result.profit(), tr("Fares less all costs")}})};
}

}  // namespace

void add_school_layers(const build::SchoolCase& school, const model::SchoolPlan& plan,
                       const importer::SharedNetwork& network, int threads, Results& results) {
    const std::map<int, Boarding> boardings = list_boardings(school, plan, results.outcome);
    const std::vector<Rider> riders = list_riders(school, plan, results.outcome, boardings);
    const std::vector<Category> buses = output::series_categories(results.outcome.vehicle_names);
    const auto lines =
        build::walks_to(network, school.stops).lines(school.homes.places, plan.stops, threads);
    results.extra_layers = {walks_layer(riders, lines, buses), students_layer(riders, buses),
                            stops_layer(boardings, buses)};
    results.groups = school_groups(evaluate(school.problem, plan), riders);
}

}  // namespace rahyab::results

#include "plugin/app/results/school_layers.hpp"

#include <algorithm>
#include <map>

#include "plugin/app/results/figures.hpp"
#include "plugin/app/results/styles.hpp"

namespace rahyab::app {
namespace {

using geodata::Layer;

/// A bus's call at an opened stop.
struct Boarding {
    std::size_t route = 0;
    std::size_t call = 0;
    double time = 0;
    double ride_minutes = 0;
};

class LayerMaker {
public:
    LayerMaker(const SchoolCase& school, const model::SchoolPlan& plan, const Outcome& outcome)
        : school_(school),
          plan_(plan),
          outcome_(outcome),
          buses_(vehicle_categories(outcome.vehicle_names)) {
        for (std::size_t route = 0; route < plan.routes.routes.size(); ++route) {
            const std::vector<model::Call>& calls = plan.routes.routes[route].calls;
            const model::RouteResult& result = outcome.evaluation.routes[route];
            for (std::size_t call = 0; call < calls.size(); ++call) {
                if (calls[call].kind != model::CallKind::task) continue;
                boardings_[calls[call].index] = {
                    route, call, result.calls[call].arrive,
                    rounded(ride_seconds(school.problem, result, call) / 60, 10)};
            }
        }
    }

    Layer stops() const {
        const std::vector<Heading> headings{{"id"},
                                            {"name"},
                                            {"vehicle"},
                                            {"seq", Unit::whole},
                                            {"students", Unit::whole},
                                            {"time", Unit::clock},
                                            {"ride_min", Unit::amount},
                                            {"open_cost", Unit::money}};
        Layer layer = empty_layer("stops", Shape::point, headings);
        layer.style = point_style("vehicle", buses_, 3.6);
        for (const auto& [stop, at] : boardings_) {
            const Label& label = school_.stops[stop];
            const std::vector<Cell> row{label.id,
                                        label.name,
                                        outcome_.vehicle_names[at.route],
                                        at.call,
                                        std::ranges::count(plan_.stops, stop),
                                        at.time,
                                        at.ride_minutes,
                                        school_.problem.opening_costs[stop]};
            layer.features.push_back(
                {point_of(label), stored(row, headings), label.id, vehicle_colour(at.route)});
        }
        return layer;
    }

    Layer students() const {
        const std::vector<Heading> headings{{"id"},
                                            {"name"},
                                            {"stop"},
                                            {"vehicle"},
                                            {"walk_m", Unit::metres},
                                            {"time", Unit::clock},
                                            {"ride_min", Unit::amount},
                                            {"reason"}};
        Layer layer = empty_layer("students", Shape::point, headings);
        std::vector<Category> categories = buses_;
        categories.push_back({"", "Left out", alarm_red});
        layer.style = point_style("vehicle", categories, 1.4);
        auto left_out = outcome_.unserved.begin();
        for (std::size_t student = 0; student < plan_.stops.size(); ++student) {
            const Label& label = school_.homes.labels[student];
            const int stop = plan_.stops[student];
            if (stop == model::no_stop) {
                const std::vector<Cell> row{label.id, label.name, "",       "",
                                            no_value, no_value,   no_value, (left_out++)->reason};
                layer.features.push_back(
                    {point_of(label), stored(row, headings), label.id, alarm_red});
                continue;
            }
            const Boarding& at = boardings_.at(stop);
            const std::vector<Cell> row{label.id,
                                        label.name,
                                        school_.stops[stop].id,
                                        outcome_.vehicle_names[at.route],
                                        metres_walked(student),
                                        at.time,
                                        at.ride_minutes,
                                        ""};
            layer.features.push_back(
                {point_of(label), stored(row, headings), label.id, vehicle_colour(at.route)});
        }
        return layer;
    }

    Layer walks(const SharedNetwork& network, int threads) const {
        const std::vector<Heading> headings{
            {"id"}, {"stop"}, {"vehicle"}, {"walk_m", Unit::metres}};
        Layer layer = empty_layer("walks", Shape::line, headings);
        layer.style = line_style("vehicle", buses_, 0.25, Stroke::dashed);
        const auto lines =
            walks_to(network, school_.stops).lines(school_.homes.places, plan_.stops, threads);
        for (std::size_t student = 0; student < lines.size(); ++student) {
            if (lines[student].empty()) continue;
            Line line = lines[student];
            if (line.size() == 1) line.push_back(line.front());
            const std::string& id = school_.homes.labels[student].id;
            const int stop = plan_.stops[student];
            const std::size_t route = boardings_.at(stop).route;
            const std::vector<Cell> row{id, school_.stops[stop].id, outcome_.vehicle_names[route],
                                        metres_walked(student)};
            layer.features.push_back(
                {{.lines = {std::move(line)}}, stored(row, headings), id, vehicle_colour(route)});
        }
        return layer;
    }

    std::vector<SummaryGroup> groups() const {
        const model::SchoolEvaluation result = evaluate(school_.problem, plan_);
        double longest_walk = 0;
        for (std::size_t student = 0; student < plan_.stops.size(); ++student) {
            if (plan_.stops[student] != model::no_stop)
                longest_walk = std::max(longest_walk, metres_walked(student));
        }
        return {{"students",
                 "Students",
                 {{"riders", "Riders", 1.0 * result.riders},
                  {"left_out", "Left out", 1.0 * result.left_out},
                  {"stops", "Stops opened", 1.0 * result.buses.totals.tasks},
                  {"mean_walk_m", "Mean walk, m",
                   rounded(result.metres_walked / std::max(result.riders, 1), 10)},
                  {"longest_walk_m", "Longest walk, m", rounded(longest_walk, 10)},
                  {"longest_ride_min", "Longest ride, min",
                   rounded(result.longest_ride_seconds / 60, 10)}}},
                {"profit",
                 "Profit",
                 {{"fares", "Fares", result.fares},
                  {"travel_cost", "Travel cost", result.travel_cost},
                  {"opening_cost", "Opening the stops", result.opening_cost},
                  {"walking_cost", "Walking", result.walking_cost},
                  {"left_out_cost", "Students left out", result.left_out_cost},
                  {"profit", "Fares less all costs", result.profit()}}}};
    }

private:
    static Geometry point_of(const Label& label) { return {.points = {label.position}}; }

    double metres_walked(std::size_t student) const {
        const std::vector<model::Walk>& walks = school_.problem.students[student].walks;
        return std::ranges::find(walks, plan_.stops[student], &model::Walk::stop)->metres;
    }

    const SchoolCase& school_;
    const model::SchoolPlan& plan_;
    const Outcome& outcome_;
    std::vector<Category> buses_;
    std::map<int, Boarding> boardings_;  ///< By stop.
};

}  // namespace

Extras school_extras(const SchoolCase& school, const model::SchoolPlan& plan,
                     const Outcome& outcome, const SharedNetwork& network, int threads) {
    const LayerMaker maker(school, plan, outcome);
    return {{maker.walks(network, threads), maker.students(), maker.stops()}, maker.groups()};
}

}  // namespace rahyab::app

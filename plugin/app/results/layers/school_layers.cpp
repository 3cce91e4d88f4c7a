#include "plugin/app/results/layers/school_layers.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "geodata/base/language.hpp"
#include "plugin/app/results/styles.hpp"

namespace rahyab::results {
namespace {

using output::Category;
using output::Layer;
using output::rounded;
using output::Unit;

constexpr const char* walker_grey = "#6b7480";

/// A bus's call at an opened stop. As it is made, it is that of a student without a seat.
struct Boarding {
    scenario::Label stop;
    std::string school;
    std::string vehicle;
    std::string colour = alarm_red;
    bool needs_kerb = false;
    double trip = output::no_value;
    double seq = output::no_value;
    double time = output::no_value;
    double ride_minutes = output::no_value;
    double opening_cost = 0;
    int students = 0;
};

enum class Status { rides, walks, left_out };

struct Rider {
    const scenario::Label& home;
    const model::Student& student;
    const std::string& school;
    const Boarding& boarding;
    Status status = Status::rides;
    double walk_metres = output::no_value;
    bool crosses = false;     ///< A main road, for want of a stop on this side.
    std::string reason = {};  ///< For being left out.
};

const char* status_word(Status status) {
    if (status == Status::rides) return "rides";
    return status == Status::walks ? "walks" : "left_out";
}

/// By stop, and under model::no_stop.
std::map<int, Boarding> list_boardings(const build::SchoolCase& school,
                                       const model::SchoolPlan& plan,
                                       const solve::Outcome& outcome) {
    std::map<int, Boarding> boardings{{model::no_stop, {}}};
    const std::vector<Category> buses = vehicle_categories(outcome);
    for (std::size_t index = 0; index < plan.routes.routes.size(); ++index) {
        const model::Route& route = plan.routes.routes[index];
        const model::RouteResult& result = outcome.evaluation.routes[index];
        for (std::size_t seq = 0; seq < route.calls.size(); ++seq) {
            if (route.calls[seq].kind != model::CallKind::task) continue;
            const int stop = route.calls[seq].index;
            const scenario::BusStop& place = school.candidate(stop).stop;
            boardings[stop] = {
                .stop = place.label,
                .school = school.school_id(school.problem.stops[stop].school),
                .vehicle = outcome.vehicle_names[index],
                .colour = buses[index].colour,
                .needs_kerb = place.needs_kerb,
                .trip = result.calls[seq].trip + 1.0,
                .seq = static_cast<double>(seq),
                .time = result.calls[seq].arrive,
                .ride_minutes = rounded(ride_seconds(school.problem, route, result, seq) / 60, 10),
                .opening_cost = place.opening_cost};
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
    for (std::size_t index = 0; index < plan.stops.size(); ++index) {
        const int stop = plan.stops[index];
        const model::Student& student = school.problem.students[index];
        Rider& rider =
            riders.emplace_back(Rider{school.homes.pupils[index].label, student,
                                      school.school_id(student.school), boardings.at(stop)});
        const auto walk = std::ranges::find(student.walks, stop, &model::Walk::stop);
        if (walk != student.walks.end()) {
            rider.walk_metres = walk->metres;
            rider.crosses = school.spec().crossing == scenario::MainRoadCrossing::if_needed &&
                            school.crossings[index] == network::Crossing::main_roads;
        } else if (stop == model::no_stop && student.may_walk) {
            rider.status = Status::walks;
            rider.walk_metres = student.metres_to_school;
        } else if (stop == model::no_stop) {
            rider.status = Status::left_out;
            rider.reason = (left_out++)->reason.text;
        }
    }
    return riders;
}

/// One for each student, which is empty for those without a walk to a stop.
std::vector<Line> walk_lines(const build::SchoolCase& school, const model::SchoolPlan& plan,
                             int threads) {
    std::vector<Line> lines(plan.stops.size());
    for (const network::Crossing crossing :
         {network::Crossing::none, network::Crossing::main_roads}) {
        std::vector<int> goals(lines.size(), -1);
        for (std::size_t student = 0; student < lines.size(); ++student) {
            const int stop = plan.stops[student];
            if (stop == model::no_stop || school.crossings[student] != crossing) continue;
            if (school.candidate(stop).origin == build::Candidate::Origin::door) {
                lines[student] = {school.homes.pupils[student].label.at};
            } else {
                goals[student] = school.candidate_of_stop[stop];
            }
        }
        if (std::ranges::max(goals) < 0) continue;
        std::vector<Line> found =
            school.walks(crossing).lines(school.home_places(), goals, threads);
        for (std::size_t student = 0; student < lines.size(); ++student) {
            if (goals[student] >= 0) lines[student] = std::move(found[student]);
        }
    }
    return lines;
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
        {"open_cost", Unit::money, &Boarding::opening_cost},
        {"school", Unit::text, &Boarding::school},
        {"trip", Unit::whole, &Boarding::trip},
        {"side", Unit::text, [](auto& call) { return call.needs_kerb ? "kerb" : "either"; }}};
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
        {"reason", Unit::text, &Rider::reason},
        {"status", Unit::text, [](auto& rider) { return status_word(rider.status); }},
        {"school", Unit::text, [](auto& rider) { return rider.school; }},
        {"school_m", Unit::metres,
         [](auto& rider) {
             const double metres = rider.student.metres_to_school;
             return metres == model::never ? output::no_value : metres;
         }},
        {"trip", Unit::whole, [](auto& rider) { return rider.boarding.trip; }},
        {"seq", Unit::whole, [](auto& rider) { return rider.boarding.seq; }},
        {"crosses", Unit::flag, &Rider::crosses}};
    Layer layer{"students", Shape::point, output::fields_of(attributes)};
    buses.push_back({status_word(Status::walks), tr("Walks to school"), walker_grey});
    buses.push_back({status_word(Status::left_out), tr("Left out"), alarm_red});
    layer.style = output::point_style("if(status = 'rides', vehicle, status)", buses, 1.4);
    for (const Rider& rider : riders) {
        layer.features.push_back(
            {{.points = {rider.home.at}},
             output::values_of(attributes, rider),
             rider.home.id,
             rider.status == Status::walks ? walker_grey : rider.boarding.colour});
    }
    return layer;
}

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

/// Sums for one school.
struct Enrolment {
    const scenario::SchoolSpec& school;
    std::map<Status, int> students = {};
    std::set<std::pair<std::string, double>> runs = {};
    double longest_ride_minutes = 0;

    int count(Status status) const { return students.contains(status) ? students.at(status) : 0; }
};

Layer schools_layer(const scenario::StudentsSpec& spec, const std::vector<Rider>& riders) {
    std::vector<Enrolment> schools;
    schools.reserve(spec.schools.size());
    for (const scenario::SchoolSpec& school : spec.schools) schools.push_back({school});
    for (const Rider& rider : riders) {
        Enrolment& own = schools[rider.student.school];
        ++own.students[rider.status];
        if (rider.status != Status::rides) continue;
        own.runs.emplace(rider.boarding.vehicle, rider.boarding.trip);
        own.longest_ride_minutes = std::max(own.longest_ride_minutes, rider.boarding.ride_minutes);
    }
    const output::Attributes<Enrolment> attributes{
        {"id", Unit::text, [](auto& one) { return one.school.site.site.id; }},
        {"name", Unit::text, [](auto& one) { return one.school.site.name; }},
        {"bell", Unit::clock, [](auto& one) { return one.school.bell; }},
        {"runs", Unit::whole, [](auto& one) { return one.runs.size(); }},
        {"riders", Unit::whole, [](auto& one) { return one.count(Status::rides); }},
        {"walkers", Unit::whole, [](auto& one) { return one.count(Status::walks); }},
        {"left_out", Unit::whole, [](auto& one) { return one.count(Status::left_out); }},
        {"ride_min", Unit::amount, &Enrolment::longest_ride_minutes}};
    constexpr const char* black = "#000000";
    Layer layer{"schools", Shape::point, output::fields_of(attributes)};
    std::vector<Category> categories;
    for (const Enrolment& one : schools) {
        const scenario::SiteSpec& site = one.school.site;
        categories.push_back({site.site.id, site.name.empty() ? site.site.id : site.name, black});
        layer.features.push_back(
            {{.points = {site.at}}, output::values_of(attributes, one), site.site.id, black});
    }
    layer.style = output::point_style("id", categories, 5, "id");
    return layer;
}

std::vector<Layer> school_groups(const model::SchoolEvaluation& result,
                                 const std::vector<Rider>& riders, bool prices_rides) {
    double longest_walk = 0;
    for (const Rider& rider : riders) {
        if (rider.status == Status::rides)
            longest_walk = std::fmax(longest_walk, rider.walk_metres);
    }
    const double mean_walk = result.metres_to_stops / std::max(result.riders, 1);
    const double mean_ride = result.seconds_ridden / 60 / std::max(result.riders, 1);
    const double longest_ride = result.longest_ride_seconds / 60;
    constexpr Unit amount = Unit::amount;
    std::vector<output::Figure> money{
        {"fares", amount, result.fares, tr("Fares")},
        {"travel_cost", amount, result.travel_cost, tr("Travel cost")},
        {"opening_cost", amount, result.opening_cost, tr("Opening the stops")},
        {"walking_cost", amount, result.walking_cost, tr("Walking")},
        {"left_out_cost", amount, result.left_out_cost, tr("Students left out")}};
    if (prices_rides)
        money.push_back({"riding_cost", amount, result.riding_cost, tr("Time on the bus")});
    money.push_back({"profit", amount, result.profit(), tr("Fares less all costs")});
    return {output::one_row(
                "students", tr("Students"),
                {{"riders", amount, result.riders, tr("Riders")},
                 {"walkers", amount, result.walkers, tr("Walk to school")},
                 {"left_out", amount, result.left_out, tr("Left out")},
                 {"stops", amount, result.buses.totals.tasks, tr("Stops opened")},
                 {"mean_walk_m", amount, rounded(mean_walk, 10), tr("Mean walk, m")},
                 {"longest_walk_m", amount, rounded(longest_walk, 10), tr("Longest walk, m")},
                 {"mean_ride_min", amount, rounded(mean_ride, 10), tr("Mean ride, min")},
                 {"longest_ride_min", amount, rounded(longest_ride, 10), tr("Longest ride, min")}}),
            output::one_row("profit", tr("Profit"), money)};
}

}  // namespace

void add_school_layers(const build::SchoolCase& school, const model::SchoolPlan& plan,
                       const model::SchoolEvaluation& evaluation, int threads, Warnings& warnings,
                       Results& results) {
    const std::map<int, Boarding> boardings = list_boardings(school, plan, results.outcome);
    const std::vector<Rider> riders = list_riders(school, plan, results.outcome, boardings);
    const std::vector<Category> buses = vehicle_categories(results.outcome);
    results.extra_layers = {walks_layer(riders, walk_lines(school, plan, threads), buses),
                            students_layer(riders, buses), stops_layer(boardings, buses)};
    if (school.spec().lists_schools)
        results.extra_layers.push_back(schools_layer(school.spec(), riders));
    results.groups =
        school_groups(evaluation, riders, school.spec().cost_per_second_ridden.has_value());

    Names crossing;
    for (const Rider& rider : riders) {
        if (rider.crosses) crossing.push_back(rider.home.id);
    }
    if (!crossing.empty()) {
        warnings.add(
            tr("these students cross a main road, as no stop on their side is in reach: {}",
               list_words(crossing)));
    }
}

}  // namespace rahyab::results

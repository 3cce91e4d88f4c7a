#include "plugin/app/results/pages/page_data.hpp"

#include <algorithm>
#include <cmath>

#include "geodata/output/shown.hpp"

namespace rahyab::results {
namespace {

using Json = nlohmann::json;
using output::shown;
using output::Unit;

/// Without the ".0" that a double would get; null where a call cannot be reached.
Json whole_json(double value) {
    return std::isfinite(value) ? Json(std::llround(value)) : Json();
}

BoundingBox extent_of(const std::vector<TracedRoute>& routes) {
    BoundingBox box;
    for (const TracedRoute& route : routes) box.include(route.line());
    return box;
}

auto list_riders(const std::vector<output::Layer>& layers) {
    decltype(PageData::riders) riders;
    const auto students = std::ranges::find(layers, "students", &output::Layer::name);
    if (students == layers.end()) return riders;
    for (const output::Feature& student : students->features) {
        const auto cell = [&](std::string_view name) -> const output::Value& {
            const auto field = std::ranges::find(students->fields, name, &output::Field::name);
            return student.values.at(field - students->fields.begin());
        };
        const auto text = [&](std::string_view name) { return cell(name).text.value_or(""); };
        if (text("vehicle").empty()) continue;
        riders[{text("vehicle"), static_cast<int>(cell("seq").number)}].push_back(
            text("name").empty() ? text("id") : text("name"));
    }
    return riders;
}

/// What is usual is left out, and pages/plan.js puts it back.
Json visit_json(const Visit& visit, double& metres) {
    const model::CallResult& result = *visit.result;
    Json json;
    const auto set_unless = [&](const char* key, std::string_view text, std::string_view usual) {
        if (text != usual) json[key] = text;
    };
    json["id"] = visit.label->id;
    set_unless("kind", visit.kind, "stop");
    set_unless("action", visit.action, "serve");
    const bool is_bare_school =
        visit.work == nullptr && visit.label->id == "school" && visit.label->name.empty();
    set_unless("name", is_bare_school ? tr("school") : visit.label->name, "");
    set_unless("note", visit.work != nullptr ? visit.work->note : "", "");
    set_unless("timing", timing_text(visit), "");
    if (visit.hand != Hand::none) json["hand"] = visit.hand == Hand::left ? "left" : "right";
    json["at"] = point_json(visit.at);
    json["points"] = {visit.approach.last, visit.service.last};
    json["times"] = {whole_json(result.arrive), whole_json(result.start),
                     whole_json(result.depart)};
    const double at_arrival = metres + result.approach.metres;
    metres = at_arrival + result.service.metres;
    json["metres"] = {whole_json(at_arrival), whole_json(metres)};
    json["load"] = load_json(result.load);
    if (visit.task != nullptr) json["amount"] = load_json(visit.task->demand);
    if (visit.task != nullptr && !visit.task->pickup.empty())
        json["pickup"] = load_json(visit.task->pickup);
    return json;
}

/// What stands before the street's name where an arrow cannot say it.
std::string turn_remark(network::Direction direction) {
    if (direction.manoeuvre == network::Manoeuvre::start) {
        direction.street.clear();
        return describe(direction);
    }
    if (direction.exit > 0) return tr("roundabout, exit {}", direction.exit);
    return direction.is_slip_road ? tr("slip road") : "";
}

/// A list, as there are many; pages/plan.js names its parts.
Json step_json(const Step& step, const std::string& work) {
    Json json = {step.trip, step.point, step.first_visit, step.visit_count};
    if (!step.direction) return json;
    const network::Direction& direction = *step.direction;
    json.push_back(name_of(direction.manoeuvre));
    json.push_back(direction.street);
    json.push_back(whole_json(direction.metres));
    json.push_back(turn_remark(direction));
    json.push_back(work);
    return json;
}

}  // namespace

PageData::PageData(const Results& plan, const std::vector<TracedRoute>& traced)
    : results(plan),
      routes(traced),
      backdrop(plan.outcome.job.roads->network(), extent_of(traced)),
      riders(list_riders(plan.extra_layers)) {}

Json PageData::heading() const {
    const build::Job& job = results.outcome.job;
    Json json;
    json["title"] = job.scenario.name;
    json["dimensions"] = Json::array();
    for (const std::string& name : job.problem.dimensions)
        json["dimensions"].push_back(dimension_text(name));
    json["delivers"] = job.problem.flow == model::Flow::delivery && !job.scenario.students;
    json["has_children"] = job.scenario.students.has_value();
    json["keeps_left"] = job.roads->network().driving_side == network::DrivingSide::left;
    return json;
}

Json PageData::vehicle(std::size_t route) const {
    const TracedRoute& traced = routes[route];
    const scenario::Scenario& scenario = results.outcome.job.scenario;
    const model::RouteResult& result = *traced.result;
    const std::string brief =
        tr("{} · {} km · {} h", counted(result.trips.size(), "{} trip", "{} trips"),
           shown(result.totals.metres, Unit::metres), shown(result.totals.seconds, Unit::seconds));
    Json json;
    json["name"] = traced.vehicle;
    json["plate"] = traced.crew.plate;
    json["driver"] = traced.crew.driver;
    json["date"] = day_text(scenario);
    json["colour"] = traced.colour;
    json["brief"] = brief;
    json["facts"] = tr("{} to {} · {} · {}", shown(result.calls.front().depart, Unit::clock),
                       shown(result.calls.back().depart, Unit::clock), brief,
                       counted(result.totals.tasks, "{} visit", "{} visits"));
    json["line"] = encode_line(traced.line());
    double metres = 0;
    for (const Visit& visit : traced.visits) {
        Json& own = json["visits"].emplace_back(visit_json(visit, metres));
        const auto children = riders.find({traced.vehicle, visit.seq});
        if (visit.work != nullptr && children != riders.end()) own["riders"] = children->second;
    }
    for (const Step& step : traced.steps) {
        json["steps"].push_back(step_json(step, work_text(step, traced, scenario)));
    }
    return json;
}

Json load_json(const model::Load& load) {
    Json amounts = Json::array();
    for (const double amount : load) {
        const double near = output::rounded(amount, 1000);
        amounts.push_back(near == std::floor(near) && std::abs(near) < 1e15 ? whole_json(near)
                                                                            : Json(near));
    }
    return amounts;
}

}  // namespace rahyab::results

#include "plugin/app/week/service_days.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "geodata/base/dates.hpp"
#include "geodata/output/styles.hpp"
#include "plugin/app/results/styles.hpp"
#include "plugin/app/week/week_job.hpp"

namespace rahyab::week {
namespace {

using output::Unit;

struct Served {
    const scenario::Work* work = nullptr;
    std::string street;
    std::vector<Line> lines;
    std::map<int, double> first_arrivals;  ///< By weekday.
    Names vehicles;

    Weekdays days() const {
        Weekdays all;
        for (const auto& [day, time] : first_arrivals) all.set(day);
        return all;
    }
};

Names day_names(Weekdays days, std::string (*name_of)(int)) {
    Names names;
    for (int day = 0; day < dispatch::days_in_week; ++day) {
        if (days[day]) names.push_back(name_of(day));
    }
    return names;
}

/// As a `days` column takes them.
std::string days_cell(Weekdays days) {
    return fmt::format("{}", fmt::join(day_names(days, weekday_word), " "));
}

void note_route(const results::Results& day, std::size_t route, std::map<ChoreKey, Served>& all) {
    const solve::Outcome& outcome = day.outcome;
    const travel::StreetRoads& roads = *outcome.job.roads;
    const std::vector<model::Call>& calls = outcome.plan.routes[route].calls;
    for (std::size_t at = 0; at < calls.size(); ++at) {
        if (calls[at].kind != model::CallKind::task) continue;
        const scenario::Work& work = outcome.job.work[calls[at].index];
        Served& served = all[key_of(work)];
        if (served.work == nullptr) {
            served = {&work, roads.network().way(roads.street(calls[at].mode.entry)).name};
        }
        if (work.line.size() > 1 && std::ranges::count(served.lines, work.line) == 0) {
            served.lines.push_back(work.line);
        }
        // A resident is told a time by which the bin must be out, and not one to the second.
        constexpr double step = 15 * seconds_per_minute;
        const double time =
            step * std::floor(outcome.evaluation.routes[route].calls[at].start / step);
        double& first = served.first_arrivals.emplace(weekday_of(day), time).first->second;
        first = std::min(first, time);
        if (std::ranges::count(served.vehicles, outcome.vehicle_names[route]) == 0) {
            served.vehicles.push_back(outcome.vehicle_names[route]);
        }
    }
}

/// By street, as a resident would look for it.
std::vector<Served> list_served(const WeekResults& week) {
    std::map<ChoreKey, Served> all;
    for (const results::Results& day : week.days) {
        for (std::size_t route = 0; route < day.outcome.plan.routes.size(); ++route) {
            note_route(day, route, all);
        }
    }
    for (const scenario::Work& work : week.whole.outcome.unserved) {
        if (all.contains(key_of(work))) continue;
        Served& never = all[key_of(work)] = {&work};
        if (work.line.size() > 1) never.lines = {work.line};
    }
    std::vector<Served> list;
    list.reserve(all.size());
    for (auto& [key, served] : all) list.push_back(std::move(served));
    std::ranges::stable_sort(list, {}, [](const Served& served) {
        return std::tuple(served.street.empty(), std::string_view(served.street),
                          served.work->label.id.size());
    });
    return list;
}

output::Attributes<Served> service_attributes(const WeekResults& week) {
    output::Attributes<Served> attributes{
        {"id", Unit::text, [](auto& own) { return own.work->label.id; }, tr("Id")},
        {"name", Unit::text, [](auto& own) { return own.work->label.name; }, tr("Name")},
        {"kind", Unit::text, [](auto& own) { return own.work->kind_name(); }},
        {"street", Unit::text, &Served::street, tr("Street")},
        {"days", Unit::text, [](auto& own) { return days_cell(own.days()); }},
        {"in_words", Unit::text, [](auto& own) { return days_text(own.days()); }, tr("Days")},
        {"per_week", Unit::whole, [](auto& own) { return own.days().count(); }},
        {"crew", Unit::text,
         [](auto& own) { return fmt::format("{}", fmt::join(own.vehicles, "; ")); }}};
    for (const results::Results& results : week.days) {
        const int day = weekday_of(results);
        const auto time = [day](const Served& own) {
            return own.days()[day] ? own.first_arrivals.at(day) : output::no_value;
        };
        attributes.push_back({weekday_word(day), Unit::clock, time, weekday_text(day)});
    }
    return attributes;
}

/// The commonest days first, so that they get the clearest colours.
std::vector<output::Category> day_categories(const std::vector<Served>& list) {
    std::map<unsigned long, int> counts;
    for (const Served& served : list) ++counts[served.days().to_ulong()];
    std::vector<std::pair<unsigned long, int>> ranked(counts.begin(), counts.end());
    std::ranges::stable_sort(ranked, {}, [](const auto& entry) { return -entry.second; });
    std::vector<output::Category> categories;
    categories.reserve(ranked.size());
    for (const auto& [days, count] : ranked) {
        categories.push_back(
            {days_cell(days), days_text(days),
             days == 0 ? results::alarm_red : output::series_colour(categories.size())});
    }
    return categories;
}

}  // namespace

std::string days_text(Weekdays days) {
    return days.none() ? tr("not served") : list_all(day_names(days, weekday_text));
}

std::vector<output::Layer> service_layers(const WeekResults& week) {
    const std::vector<Served> list = list_served(week);
    const output::Attributes<Served> attributes = service_attributes(week);
    const std::vector<output::Category> categories = day_categories(list);
    output::Layer points{.name = "service_days",
                         .shape = Shape::point,
                         .fields = fields_of(attributes),
                         .style = output::point_style("days", categories, 2),
                         .title = tr("Days of service")};
    output::Layer lines{
        .name = "service_streets",
        .shape = Shape::line,
        .fields = points.fields,
        .style = output::line_style("days", categories, 1.1, output::Stroke::solid)};
    for (const Served& served : list) {
        const scenario::Label& label = served.work->label;
        const std::vector<output::Value> values = values_of(attributes, served);
        const std::string& colour =
            std::ranges::find(categories, days_cell(served.days()), &output::Category::value)
                ->colour;
        points.features.push_back(
            {label.has_position ? Geometry{{label.at}} : Geometry{}, values, label.id, colour});
        for (const Line& line : served.lines) {
            lines.features.push_back({{.lines = {line}}, values, label.id, colour});
        }
    }
    if (lines.features.empty()) return {points};
    return {points, lines};
}

}  // namespace rahyab::week

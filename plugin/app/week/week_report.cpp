#include "plugin/app/week/week_report.hpp"

#include <algorithm>

#include "geodata/base/dates.hpp"
#include "geodata/output/shown.hpp"
#include "plugin/app/results/pages/page.hpp"
#include "plugin/app/results/report/report.hpp"
#include "plugin/app/week/week_tables.hpp"

namespace rahyab::week {
namespace {

using Json = nlohmann::json;

std::string cell_of(const output::Layer& layer, const output::Feature& feature, const char* name) {
    const auto field = std::ranges::find(layer.fields, name, &output::Field::name);
    return *feature.values[field - layer.fields.begin()].text;
}

/// The stops and streets that share their days; the largest first.
Json districts_json(const std::vector<output::Layer>& service) {
    std::map<std::string, Json> by_days;
    std::map<std::string, std::size_t> sizes;
    for (const output::Layer& layer : service) {
        for (const output::Feature& feature : layer.features) {
            const std::string days = cell_of(layer, feature, "in_words");
            Json& district = by_days[days];
            if (district.is_null()) {
                district = {{"name", days},
                            {"colour", feature.colour},
                            {"stops", Json::array()},
                            {"lines", Json::array()}};
            }
            for (const Line& line : feature.geometry.lines) {
                district["lines"].push_back(results::encode_line(line));
            }
            if (layer.shape != Shape::point) continue;
            district["size"] = ++sizes[days];
            district["brief"] = counted(sizes[days], "{} stop or street", "{} stops and streets");
            if (cell_of(layer, feature, "kind") != "stop") continue;
            for (const LonLat point : feature.geometry.points) {
                district["stops"].push_back({feature.label, results::point_json(point)});
            }
        }
    }
    std::vector<Json> districts;
    districts.reserve(by_days.size());
    for (auto& [days, district] : by_days) districts.push_back(std::move(district));
    std::ranges::stable_sort(districts, std::greater{},
                             [](const Json& district) { return district["size"].get<int>(); });
    return districts;
}

}  // namespace

std::string report_html(const WeekResults& week, const std::vector<output::Layer>& service) {
    const build::Job& job = week.whole.outcome.job;
    std::vector<output::Layer> tables = shown_tables(week);
    tables.push_back(output::as_shown(service.front()));
    tables.back().note =
        tr("The vehicle is planned to come in the quarter of an hour after each time.");
    Json plan = results::report_facts(week.whole, tables);
    plan["title"] = job.scenario.name;
    plan["districts"] = districts_json(service);
    plan["days"] = Json::array();
    BoundingBox extent;
    for (const results::Results& day : week.days) {
        if (!has_work(day)) continue;
        plan["days"].push_back({{"name", weekday_text(weekday_of(day))},
                                {"page", weekday_word(weekday_of(day)) + "/report.html"}});
        for (const scenario::Work& work : day.outcome.job.work) extent.include({&work.label.at, 1});
    }

    const results::PageFrame frame(
        "week_report/page.html", {"report/page.css", "week_report/page.css"},
        {"report/tables.js", "report/map.js", "report/facts.js", "week_report/page.js"});
    const std::string fallback =
        tr("This report needs JavaScript. The same figures are in summary.json.");
    plan["vehicles"] = nlohmann::json::array();
    return frame.fill(job.scenario.name, escape_markup(fallback), plan,
                      results::Backdrop(job.roads->network(), extent).all());
}

}  // namespace rahyab::week

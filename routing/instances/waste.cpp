#include "routing/instances/waste.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "geodata/base/language.hpp"
#include "routing/instances/lines.hpp"
#include "routing/model/tolerance.hpp"

namespace rahyab::instances {
namespace {

constexpr double metres_per_foot = 0.3048;
constexpr double metres_per_mile = 1609.344;

/// Deadlines come this much sooner, so that they hold without the evaluator's tolerance.
constexpr double early_seconds = 2 * model::time_tolerance;

/// A grid of streets, driven at one speed.
class GridRoads : public model::Roads {
public:
    GridRoads(std::vector<model::Point> points, double miles_an_hour)
        : points_(std::move(points)), seconds_a_mile_(3600 / miles_an_hour) {}

    int table_group(int /*vehicle_type*/) const override { return 0; }

    model::LegTable table(int vehicle_type, int /*period*/, std::span<const model::Place> from,
                          std::span<const model::Place> to, int /*threads*/) const override {
        model::LegTable table;
        for (const model::Place origin : from) {
            for (const model::Place destination : to) {
                const model::Drive leg = drive(vehicle_type, origin, destination, 0, 0);
                table.cost.push_back(static_cast<float>(leg.cost));
                table.seconds.push_back(static_cast<float>(leg.seconds));
            }
        }
        return table;
    }

    model::Drive drive(int /*vehicle_type*/, model::Place from, model::Place to, double /*depart*/,
                       double /*load_share*/) const final {
        const double metres =
            std::abs(points_[to].x - points_[from].x) + std::abs(points_[to].y - points_[from].y);
        const double miles = metres / metres_per_mile;
        return {.metres = metres, .seconds = miles * seconds_a_mile_, .cost = miles};
    }

    model::Drive serve(int vehicle_type, model::Place entry, model::Place exit, double start,
                       double load_share) const override {
        return drive(vehicle_type, entry, exit, start, load_share);
    }

private:
    std::vector<model::Point> points_;
    double seconds_a_mile_;
};

double heading_number(Lines& lines) {
    if (!lines.next()) lines.fail(tr("the file ends within its five heading lines; add the rest"));
    return lines.amount(0);
}

model::Window window_in_row(const Lines& lines) {
    const auto seconds = [&](std::size_t word) {
        const int clock = lines.whole_number(word, 0, 2400);
        const int hours = clock / 100;
        return 3600.0 * hours + 60.0 * (clock % 100);
    };
    if (seconds(4) < seconds(3))
        lines.fail(tr("the window closes before it opens; swap its times"));
    return {seconds(3), std::max(seconds(3), seconds(4) - early_seconds)};
}

}  // namespace

bool is_waste(std::string_view text) {
    return text.find("Stop_ID") != std::string_view::npos;
}

Instance read_waste(std::string_view text, const std::string& name) {
    Lines lines(text, name);
    model::VehicleType truck{.id = "truck", .capacity = {heading_number(lines)}, .start_site = -1};
    truck.most_load = {heading_number(lines)};
    truck.most_tasks = static_cast<int>(std::min(heading_number(lines), 1e6));
    truck.driver_break = {
        {11 * 3600, 12 * 3600 - early_seconds}, heading_number(lines), model::never, false};
    const double speed = heading_number(lines);
    if (speed == 0) lines.fail(tr("the speed is 0; give it in miles an hour"));
    lines.next();

    model::Problem problem{.dimensions = {"yards"}};
    std::vector<model::Point> points;
    std::vector<std::string> ids;
    std::set<std::string> taken;
    while (lines.next()) {
        const auto place = static_cast<model::Place>(points.size());
        const std::string id = std::to_string(lines.whole_number(0, 0, 1'000'000'000));
        if (!taken.insert(id).second)
            lines.fail(tr("this id is listed twice; remove one of the lines"));
        ids.push_back(id);
        const model::Point point = points.emplace_back(
            model::Point{metres_per_foot * lines.number(1), metres_per_foot * lines.number(2)});
        const int kind = lines.whole_number(7, 0, 2);
        const auto site = static_cast<int>(problem.sites.size());
        if (kind == 1) {
            problem.tasks.push_back({id,
                                     point,
                                     {{place, place}},
                                     {lines.amount(6)},
                                     lines.amount(5),
                                     window_in_row(lines)});
        } else if (kind == 2) {
            problem.sites.push_back(
                {id, point, {place}, false, window_in_row(lines), lines.amount(5)});
            truck.transfer_sites.push_back(site);
        } else {
            if (truck.start_site >= 0) lines.fail(tr("this is a second depot; keep one"));
            problem.sites.push_back({id, point, {place}});
            truck.start_site = truck.end_site = site;
            truck.shift = window_in_row(lines);
        }
    }
    if (truck.start_site < 0 || truck.transfer_sites.empty())
        lines.fail(tr("the file ends without a depot (type 0) or a landfill (type 2); add it"));
    truck.count = static_cast<int>(problem.tasks.size());
    problem.vehicle_types = {truck};
    problem.roads = std::make_shared<GridRoads>(std::move(points), speed);
    return {problem, [ids](const model::Call& call) {
                return call.kind == model::CallKind::driver_break ? "L" : ids[call.mode.entry];
            }};
}

}  // namespace rahyab::instances

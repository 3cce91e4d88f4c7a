#include "routing/school/routes.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "geodata/base/language.hpp"
#include "routing/base/error.hpp"
#include "routing/school/seating.hpp"

namespace rahyab::school {

using model::never;

namespace {

/// A stop lies on one street, which has two directions.
constexpr int most_modes = 2;

/// Traffic farther than this from the bell is estimated by the last table loaded.
constexpr double horizon_seconds = 2 * 3600;

double bell_of(const model::SchoolProblem& problem, const model::VehicleType& type) {
    return problem.is_to_school() && type.shift.close != never ? type.shift.close : type.shift.open;
}

}  // namespace

BusRoutes::BusRoutes(const model::SchoolProblem& problem, int threads) : problem_(problem) {
    const model::Problem& buses = problem.buses;
    for (const model::Task& stop : buses.tasks) {
        if (stop.modes.size() > most_modes)
            throw InputError(tr("a bus stop has over two directions"));
        first_place_.push_back(static_cast<int>(places_.size()));
        for (const model::Mode& mode : stop.modes) places_.push_back(mode.entry);
    }
    first_place_.push_back(static_cast<int>(places_.size()));

    std::vector<std::vector<int>> site_places;
    for (const model::Site& site : buses.sites) {
        site_places.emplace_back();
        for (const model::Place place : site.places) {
            site_places.back().push_back(static_cast<int>(places_.size()));
            places_.push_back(place);
        }
    }
    for (const model::VehicleType& type : buses.vehicle_types) {
        const int school = problem.is_to_school() ? type.end_site : type.start_site;
        const int far = problem.is_to_school() ? type.start_site : type.end_site;
        fleet_.insert(fleet_.end(), std::min<std::size_t>(type.count, buses.tasks.size()),
                      static_cast<int>(kinds_.size()));
        kinds_.push_back({{},
                          site_places[school],
                          far < 0 ? std::vector<int>() : site_places[far],
                          std::min(type.longest_day_seconds, type.shift.close - type.shift.open)});
    }
    load_tables(threads);
}

void BusRoutes::load_tables(int threads) {
    const model::Roads& roads = *problem_.buses.roads;
    const std::vector<model::VehicleType>& types = problem_.buses.vehicle_types;
    const std::vector<double> starts = roads.period_starts();
    const bool backwards = problem_.is_to_school();
    const std::size_t size = places_.size();
    is_exact_ = starts.size() == 1;

    const auto load = [&](int type, int period, double from_seconds) {
        const model::LegTable source = roads.table(type, period, places_, places_, threads);
        if (!source.full_cost.empty()) is_exact_ = false;
        Table table{from_seconds, std::vector<Leg>(size * size)};
        for (std::size_t from = 0; from < size; ++from) {
            for (std::size_t to = 0; to < size; ++to) {
                const std::size_t cell = backwards ? to * size + from : from * size + to;
                table.legs[from * size + to] = {source.cost[cell], source.seconds[cell]};
            }
        }
        tables_[type].push_back(std::move(table));
    };

    tables_.resize(types.size());
    for (int type = 0; type < std::ssize(types); ++type) {
        const double bell = bell_of(problem_, types[type]);
        int owner = 0;
        while (roads.table_group(owner) != roads.table_group(type) ||
               bell_of(problem_, types[owner]) != bell) {
            ++owner;
        }
        const double moment = backwards ? bell - 1 : bell;
        int period = static_cast<int>(std::upper_bound(starts.begin() + 1, starts.end(), moment) -
                                      (starts.begin() + 1));
        for (double away = 0; owner == type && away < horizon_seconds;) {
            load(type, period, away);
            if (backwards ? period == 0 : period + 1 == std::ssize(starts)) break;
            away = backwards ? bell - starts[period--] : starts[++period] - bell;
        }
        for (const Table& table : tables_[owner]) kinds_[type].tables.push_back(&table);
    }
}

int BusRoutes::seats(int type) const {
    return static_cast<int>(std::min(problem_.buses.vehicle_types[type].capacity[0],
                                     static_cast<double>(problem_.students.size())));
}

BusRoutes::Leg BusRoutes::leg(int type, const Reach& from, int to) const {
    const std::vector<const Table*>& tables = kinds_[type].tables;
    std::size_t period = tables.size() - 1;
    while (period > 0 && tables[period]->from_seconds > from.seconds) --period;
    return tables[period]->legs[from.place * places_.size() + to];
}

std::vector<BusRoutes::Reach> BusRoutes::at_school(int type) const {
    std::vector<Reach> reaches;
    for (const int place : kinds_[type].school_places) reaches.push_back({place, 0, 0});
    return reaches;
}

BusRoutes::Reach BusRoutes::step(int type, const Reach& from, int stop, int mode) const {
    const model::Task& task = problem_.buses.tasks[stop];
    const int place = first_place_[stop] + mode;
    const Leg way = leg(type, from, place);
    const double ride = from.seconds + way.seconds;
    const bool allowed = task.vehicle_types.empty() || model::may_serve(task, type);
    if (ride > problem_.longest_ride_seconds || !allowed) return {place, never, 0};
    const double standing =
        task.service_seconds * problem_.buses.vehicle_types[type].cost_per_second;
    return {place, from.cost + way.cost + standing + problem_.opening_costs[stop],
            ride + task.service_seconds};
}

BusRoutes::Reach BusRoutes::finish(int type, const Reach& from) const {
    const Kind& kind = kinds_[type];
    Reach best{-1, never, 0};
    const auto consider = [&](int place, Leg way) {
        const Reach end{place, from.cost + way.cost, from.seconds + way.seconds};
        if (end.cost < best.cost && end.seconds <= kind.longest_seconds) best = end;
    };
    if (kind.far_places.empty()) consider(-1, {});
    for (const int place : kind.far_places) consider(place, leg(type, from, place));
    best.cost += problem_.buses.vehicle_types[type].fixed_cost;
    return best;
}

double BusRoutes::price(int type, std::span<const int> stops) const {
    if (stops.empty()) return 0;
    std::array<Reach, most_modes> before{};
    int ways = 0;
    for (const int stop : stops) {
        const int modes = first_place_[stop + 1] - first_place_[stop];
        std::array<Reach, most_modes> here{};
        for (int mode = 0; mode < modes; ++mode) {
            here[mode].cost = never;
            const auto come_from = [&](const Reach& from) {
                const Reach reach = step(type, from, stop, mode);
                if (reach.cost < here[mode].cost) here[mode] = reach;
            };
            for (int way = 0; way < ways; ++way) come_from(before[way]);
            if (ways > 0) continue;
            for (const int place : kinds_[type].school_places) come_from({place, 0, 0});
        }
        before = here;
        ways = modes;
    }
    double least = never;
    for (int way = 0; way < ways; ++way) least = std::min(least, finish(type, before[way]).cost);
    return least;
}

double BusRoutes::price_of_single_runs() const {
    double sum = 0;
    for (int stop = 0; stop < std::ssize(problem_.buses.tasks); ++stop) {
        for (int type = 0; type < std::ssize(kinds_); ++type) {
            const double cost = price(type, {&stop, 1});
            if (cost != never) sum += cost;
        }
    }
    return sum;
}

/// The places behind price(): the school's, each stop's, and the far end's or -1.
std::vector<int> BusRoutes::best_places(const BusLine& line) const {
    struct Path {
        Reach reach;
        std::vector<int> places;
    };
    std::vector<Path> paths;
    for (const Reach& reach : at_school(line.type)) paths.push_back({reach, {reach.place}});
    const auto extend = [&](const auto& next) {
        Path best{next(paths.front().reach), paths.front().places};
        for (const Path& path : paths) {
            const Reach reach = next(path.reach);
            if (reach.cost < best.reach.cost) best = {reach, path.places};
        }
        best.places.push_back(best.reach.place);
        return best;
    };
    for (const int stop : line.stops) {
        std::vector<Path> longer;
        longer.reserve(most_modes);
        for (int mode = 0; mode < first_place_[stop + 1] - first_place_[stop]; ++mode) {
            longer.push_back(
                extend([&](const Reach& from) { return step(line.type, from, stop, mode); }));
        }
        paths = std::move(longer);
    }
    return extend([&](const Reach& from) { return finish(line.type, from); }).places;
}

std::size_t BusRoutes::best_place_for(int type, std::span<const int> stops, int stop) const {
    const Kind& kind = kinds_[type];
    const std::vector<Leg>& legs = kind.tables.front()->legs;
    using Range = std::pair<int, int>;
    const auto cheapest = [&](Range from, Range to) {
        float least = to.first == to.second ? 0 : std::numeric_limits<float>::max() / 4;
        for (int a = from.first; a < from.second; ++a) {
            for (int b = to.first; b < to.second; ++b) {
                least = std::min(least, legs[a * places_.size() + b].cost);
            }
        }
        return least;
    };
    const auto of_stop = [&](int it) { return Range(first_place_[it], first_place_[it + 1]); };
    const auto of_site = [](const std::vector<int>& places) {
        return places.empty() ? Range() : Range(places.front(), places.back() + 1);
    };

    std::size_t best = 0;
    float least = std::numeric_limits<float>::max();
    Range before = of_site(kind.school_places);
    for (std::size_t place = 0; place <= stops.size(); ++place) {
        const Range after = place < stops.size() ? of_stop(stops[place]) : of_site(kind.far_places);
        const float added = cheapest(before, of_stop(stop)) + cheapest(of_stop(stop), after) -
                            cheapest(before, after);
        if (added < least) {
            least = added;
            best = place;
        }
        before = after;
    }
    return best;
}

model::Call BusRoutes::call_at(model::CallKind kind, int index, int place) const {
    const model::Place at = place < 0 ? model::anywhere : places_[place];
    return {kind, index, {at, at}};
}

model::Route BusRoutes::route(const BusLine& line) const {
    const model::VehicleType& type = problem_.buses.vehicle_types[line.type];
    std::vector<int> places = best_places(line);
    std::vector<int> stops = line.stops;
    if (problem_.is_to_school()) {
        std::reverse(places.begin(), places.end());
        std::reverse(stops.begin(), stops.end());
    }
    model::Route route{line.type, {call_at(model::CallKind::start, type.start_site, places[0])}};
    for (std::size_t index = 0; index < stops.size(); ++index) {
        route.calls.push_back(call_at(model::CallKind::task, stops[index], places[index + 1]));
    }
    route.calls.push_back(call_at(model::CallKind::end, type.end_site, places.back()));
    const bool meets_bell = problem_.is_to_school() && type.shift.close != never;
    route.calls[0].not_before = meets_bell ? latest_departure(route) : type.shift.open;
    return route;
}

model::RouteResult BusRoutes::drive(const model::Route& route) const {
    return model::evaluate(problem_.buses, model::Plan{{route}}).routes.front();
}

/// In whole seconds. A later start never arrives earlier, so the answer can be closed in on.
double BusRoutes::latest_departure(model::Route route) const {
    const model::Window shift = problem_.buses.vehicle_types[route.vehicle_type].shift;
    double early = shift.open;
    double late = shift.close + 1;
    double guess = shift.close;
    for (int round = 0; late - early > 1; ++round) {
        route.calls[0].not_before = guess;
        const double spare = shift.close - drive(route).calls.back().arrive;
        (spare >= 0 ? early : late) = guess;
        if (spare >= 0 && spare < 1) break;
        guess = std::floor(guess + spare);
        if (round >= 4 || guess <= early || guess >= late) guess = (early + late) / 2;
    }
    return early;
}

bool BusRoutes::keeps_time(const BusLine& line) const {
    if (line.stops.empty()) return true;
    if (price(line.type, line.stops) == never) return false;
    const model::Evaluation result = model::evaluate(problem_.buses, model::Plan{{route(line)}});
    const std::size_t farthest = problem_.is_to_school() ? 1 : line.stops.size();
    return result.feasible() && model::ride_seconds(problem_, result.routes.front(), farthest) <=
                                    problem_.longest_ride_seconds;
}

model::SchoolPlan BusRoutes::plan(std::vector<BusLine> lines) const {
    const auto drive_all = [&] {
        model::Plan routes;
        for (const BusLine& line : lines) {
            if (!line.stops.empty()) routes.routes.push_back(route(line));
        }
        return routes;
    };
    model::SchoolPlan plan{drive_all(), {}};
    plan.stops = assign_students(problem_, plan.routes);

    bool changed = false;
    for (BusLine& line : lines) {
        BusLine used = line;
        const auto is_idle = [&](int stop) { return std::ranges::count(plan.stops, stop) == 0; };
        if (std::erase_if(used.stops, is_idle) == 0) continue;
        if (price(used.type, used.stops) > price(line.type, line.stops) * (1 + 1e-6)) continue;
        if (!keeps_time(used)) continue;
        line = std::move(used);
        changed = true;
    }
    if (changed) plan.routes = drive_all();
    return plan;
}

}  // namespace rahyab::school

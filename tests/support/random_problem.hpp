// Small seeded problems that mix the fleet rules, on roads where direction matters.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>

#include "routing/base/random.hpp"
#include "routing/model/problem.hpp"

namespace rahyab::testing {

/// Shortest drives among random places with one-way detours, so that the triangle inequality holds.
/// Each vehicle type pays its own prices. Traffic, if any, slows every drive by a factor for each
/// period, and a load makes every metre dearer.
class ToyRoads : public model::Roads {
public:
    struct Prices {
        double per_metre = 1;
        double per_second = 0;
        double per_full_metre = 0;
    };

    ToyRoads(const std::vector<model::Point>& points, Random& random)
        : size_(points.size()), metres_(size_ * size_) {
        for (std::size_t from = 0; from < size_; ++from) {
            for (std::size_t to = 0; to < size_; ++to) {
                const double line =
                    std::hypot(points[from].x - points[to].x, points[from].y - points[to].y);
                metres_[from * size_ + to] =
                    from == to ? 0 : std::round(line + random.uniform(1, 40));
            }
        }
        for (std::size_t via = 0; via < size_; ++via) {
            for (std::size_t cell = 0; cell < metres_.size(); ++cell) {
                metres_[cell] = std::min(metres_[cell], metres_[cell / size_ * size_ + via] +
                                                            metres_[via * size_ + cell % size_]);
            }
        }
    }

    std::vector<Prices> prices;
    std::vector<double> starts{0};
    std::vector<double> slowness{1};  ///< Seconds a metre; `never` closes the roads.
    double table_error = 1;           ///< Tables show this share of the true time.

    int table_group(int vehicle_type) const override { return vehicle_type; }
    std::vector<double> period_starts() const override { return starts; }

    model::LegTable table(int type, int period, std::span<const model::Place> from,
                          std::span<const model::Place> to, int /*threads*/) const override {
        model::LegTable table;
        for (const model::Place origin : from) {
            for (const model::Place destination : to) {
                const double metres = metres_[origin * size_ + destination];
                const bool is_closed = slowness[period] == model::never;
                const double seconds =
                    is_closed ? model::never : metres * slowness[period] * table_error;
                table.seconds.push_back(static_cast<float>(seconds));
                table.cost.push_back(
                    static_cast<float>(is_closed ? model::never : cost(type, metres, seconds, 0)));
                if (prices[type].per_full_metre > 0) {
                    table.full_cost.push_back(
                        static_cast<float>(metres * prices[type].per_full_metre));
                }
            }
        }
        return table;
    }

    model::Drive drive(int type, model::Place from, model::Place to, double depart,
                       double share) const override {
        const double metres = metres_[from * size_ + to];
        double clock = depart;
        double left = metres;
        for (std::size_t period = 0; period < starts.size(); ++period) {
            const double end = period + 1 < starts.size() ? starts[period + 1] : model::never;
            if (end <= clock) continue;
            if (slowness[period] == model::never) return {.seconds = model::never};
            const double driven = std::min(left, (end - clock) / slowness[period]);
            clock = driven < left ? end : clock + driven * slowness[period];
            left -= driven;
            if (left <= 0) break;
        }
        return {.metres = metres,
                .seconds = clock - depart,
                .cost = cost(type, metres, clock - depart, share)};
    }

    model::Drive serve(int type, model::Place entry, model::Place exit, double start,
                       double share) const override {
        return drive(type, entry, exit, start, share);
    }

private:
    double cost(int type, double metres, double seconds, double share) const {
        const Prices& price = prices[type];
        return metres * (price.per_metre + share * price.per_full_metre) +
               seconds * price.per_second;
    }

    std::size_t size_;
    std::vector<double> metres_;
};

/// Which rules a random problem has.
struct Rules {
    bool modes = false;
    bool streets = false;
    bool windows = false;
    bool mixed_fleet = false;  ///< With two depots, an open end and tasks for one type only.
    bool transfers = false;
    bool delivery = false;
    bool hourly_cost = false;
    bool driver_break = false;
    bool longest_day = false;
    bool gaps = false;
    bool optional_tasks = false;  ///< And priorities.
    bool preferences = false;
    bool traffic = false;
    bool load_cost = false;
    bool day_limits = false;
    bool day_load = false;
    bool overtime = false;
    bool several_windows = false;
    bool setups = false;
    bool pickups = false;  ///< These two need `delivery`.
    bool ready_times = false;
    bool break_after_hours = false;
    bool streams = false;  ///< It needs `transfers` and a collection.
    bool amounts = false;  ///< Tasks differ in worth.
    bool affinities = false;
    bool at_night = false;  ///< Midnight falls into the day.

    /// Each of the rules from `day_limits` on holds with this chance.
    Rules with_fleet_rules(Random& random, double chance) const {
        Rules rules = *this;
        for (bool* rule :
             {&rules.day_limits, &rules.day_load, &rules.overtime, &rules.several_windows,
              &rules.setups, &rules.pickups, &rules.ready_times, &rules.break_after_hours,
              &rules.streams, &rules.amounts, &rules.affinities, &rules.at_night}) {
            *rule = random.chance(chance);
        }
        return rules;
    }

    static Rules drawn(Random& random) {
        Rules rules;
        for (bool* rule :
             {&rules.modes, &rules.streets, &rules.windows, &rules.mixed_fleet, &rules.transfers,
              &rules.delivery, &rules.hourly_cost, &rules.driver_break, &rules.longest_day,
              &rules.gaps, &rules.optional_tasks, &rules.preferences}) {
            *rule = random.chance(0.4);
        }
        return rules;
    }
};

class RandomProblem {
public:
    /// Places lie in a square of 100 m, and a metre takes a second.
    RandomProblem(int tasks, const Rules& rules, Random& random)
        : rules_(rules), random_(random), day_(150.0 * std::min(tasks, 10)) {
        problem.dimensions = {"kg", "m3"};
        problem.flow = rules.delivery ? model::Flow::delivery : model::Flow::collection;
        if (rules.preferences)
            problem.preferences = {.balance = 2000, .compactness = 300, .standing = 0.1};
        add_sites();
        for (int task = 0; task < tasks; ++task) add_task();
        add_vehicle_type(std::max(1, tasks / 5) + (rules.mixed_fleet ? 0 : 1));
        if (rules.mixed_fleet) add_vehicle_type(std::max(1, tasks / 5));
        add_roads();
        add_fleet_rules();
        if (rules.at_night) delay_by(86'400 - day_ / 3);
    }

    /// Moves every clock time; for steady traffic.
    void delay_by(double seconds) {
        const auto move = [&](model::Window& window) {
            window = {window.open + seconds, window.close + seconds};
        };
        const auto move_hours = [&](model::Hours& hours) {
            move(hours);
            std::ranges::for_each(hours.shut, move);
        };
        for (model::Task& task : problem.tasks) {
            move_hours(task.window);
            task.ready += seconds;
        }
        for (model::Site& site : problem.sites) move_hours(site.window);
        for (model::VehicleType& type : problem.vehicle_types) {
            move(type.shift);
            if (type.driver_break) move(type.driver_break->window);
        }
    }

    model::Problem problem;
    std::shared_ptr<ToyRoads> roads;

private:
    model::Point any_point() { return {random_.uniform(0, 100), random_.uniform(0, 100)}; }
    double whole(double low, double high) { return std::round(random_.uniform(low, high)); }

    model::Place place_at(model::Point point) {
        points_.push_back(point);
        return static_cast<model::Place>(points_.size()) - 1;
    }

    void add_sites() {
        for (int index = 0; index < 4; ++index) {
            model::Site site{std::to_string(index), any_point(), {}, index < 2, {}, whole(0, 20)};
            site.places = {place_at(site.point)};
            if (rules_.modes && index % 2 == 0) site.places.push_back(place_at(site.point));
            if (rules_.windows && index == 3)
                site.window = {whole(0, day_ / 3), whole(day_ / 2, day_)};
            problem.sites.push_back(site);
        }
    }

    void add_task() {
        const int index = static_cast<int>(problem.tasks.size());
        model::Task task{
            std::to_string(index), any_point(), {}, {whole(1, 6), whole(1, 6)}, whole(0, 20)};
        const model::Place entry = place_at(task.point);
        const bool is_street = rules_.streets && random_.chance(0.5);
        task.modes = {{entry, is_street ? place_at(any_point()) : entry}};
        if (rules_.modes && random_.chance(0.5)) {
            const model::Place other = is_street ? task.modes[0].exit : place_at(task.point);
            task.modes.push_back({other, is_street ? entry : other});
        }
        if (rules_.windows && random_.chance(0.6)) {
            task.window.open = whole(0, day_ / 2);
            task.window.close = task.window.open + whole(40, day_ / 2);
        }
        if (rules_.mixed_fleet && random_.chance(0.2)) task.vehicle_types = {random_.below(2)};
        if (rules_.optional_tasks && random_.chance(0.3)) task.skip_cost = whole(20, 200);
        if (rules_.optional_tasks) task.priority = random_.below(2);
        if (rules_.gaps && index > 0 && (index == 1 || random_.chance(0.2))) {
            task.follows = index - 1;
            task.least_gap_seconds = whole(50, 200);
        }
        problem.tasks.push_back(task);
    }

    void add_vehicle_type(int count) {
        const int index = static_cast<int>(problem.vehicle_types.size());
        model::VehicleType type{std::to_string(index), count, {whole(6, 16), whole(8, 16)}};
        type.shift = {whole(0, 30), whole(day_ * 0.7, day_ * 1.2)};
        type.start_site = index;
        type.end_site = index == 0 ? 0 : random_.between(-1, 1);
        type.fixed_cost = whole(0, 100);
        if (rules_.transfers)
            type.transfer_sites = random_.chance(0.5) ? std::vector{2, 3} : std::vector{index};
        if (rules_.transfers && random_.chance(0.2)) type.most_trips = 2;
        if (rules_.hourly_cost) type.cost_per_second = 0.5;
        if (rules_.longest_day) type.longest_day_seconds = whole(day_ * 0.5, day_ * 0.8);
        if (rules_.driver_break) type.driver_break = {{whole(100, 150), whole(200, 300)}, 40};
        if (rules_.day_limits) {
            type.most_metres = whole(day_ * 0.4, day_ * 0.7);
            type.most_tasks = random_.between(2, static_cast<int>(day_ / 150));
        }
        problem.vehicle_types.push_back(type);
    }

    model::Hours two_windows() {
        const double first = whole(0, day_ / 3);
        const double shut = first + whole(10, day_ / 6);
        const double second = shut + whole(20, day_ / 3);
        return model::open_in({{first, shut}, {second, second + whole(20, day_ / 2)}});
    }

    void add_fleet_rules(model::Task& task) {
        if (rules_.several_windows && random_.chance(0.6)) task.window = two_windows();
        if (rules_.setups) {
            task.setup_seconds = whole(5, 30);
            task.spot = random_.between(-1, 1);
        }
        if (rules_.pickups && rules_.delivery && random_.chance(0.7))
            task.pickup = {whole(0, 8), whole(0, 8)};
        if (rules_.ready_times && rules_.delivery && random_.chance(0.5))
            task.ready = whole(0, day_ / 2);
        if (has_streams() && random_.chance(0.8)) task.demand[random_.below(2)] = 0;
        if (rules_.amounts) task.worth = random_.between(1, 9);
        if (rules_.affinities && random_.chance(0.5))
            task.affinities = {{{random_.below(2)}, whole(10, 100)}};
    }

    void add_fleet_rules(model::VehicleType& type) {
        if (rules_.day_load) type.most_load = {whole(6, 20), model::never};
        if (rules_.overtime) type.overtime = {whole(day_ * 0.2, day_ * 0.6), 0.7};
        if (rules_.break_after_hours && type.driver_break) {
            type.driver_break->after_seconds = whole(120, 260);
            if (random_.chance(0.3)) type.driver_break->window = {};
        }
        if (has_streams()) type.transfer_sites = {2, 3};
    }

    void add_fleet_rules() {
        for (model::Task& task : problem.tasks) add_fleet_rules(task);
        for (model::VehicleType& type : problem.vehicle_types) add_fleet_rules(type);
        if (rules_.several_windows && random_.chance(0.5)) problem.sites[2].window = two_windows();
        if (!has_streams()) return;
        problem.sites[2].refused = {0};
        if (random_.chance(0.5)) problem.sites[3].refused = {1};
    }

    bool has_streams() const { return rules_.streams && rules_.transfers && !rules_.delivery; }

    void add_roads() {
        roads = std::make_shared<ToyRoads>(points_, random_);
        for (const model::VehicleType& type : problem.vehicle_types) {
            roads->prices.push_back(
                {whole(1, 2), type.cost_per_second, rules_.load_cost ? 0.5 : 0});
        }
        if (rules_.traffic) {
            roads->starts = {0, day_ * 0.2, day_ * 0.3, day_ * 0.35, day_ * 0.6};
            roads->slowness = {1, 2, random_.chance(0.3) ? model::never : 1.5, 0.5, 1.25};
        }
        problem.roads = roads;
    }

    Rules rules_;
    Random& random_;
    double day_;
    std::vector<model::Point> points_;
};

}  // namespace rahyab::testing

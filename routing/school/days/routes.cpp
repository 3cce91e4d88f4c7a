#include "routing/school/days/routes.hpp"

#include <algorithm>
#include <limits>

namespace rahyab::school {

using model::never;

/// Goes outwards through one day, and keeps the cheapest way to each direction of each call.
class BusRoutes::Sweep {
public:
    /// `breach` is what a broken rule costs. Each call's ways are added to `trail`, if there is
    /// one.
    Sweep(const BusRoutes& routes, int type, Riders riders, double breach = never,
          std::vector<Ways>* trail = nullptr)
        : routes_(routes),
          problem_(routes.problem_),
          type_index_(type),
          type_(problem_.buses.vehicle_types[type]),
          kind_(routes.kinds_[type]),
          riders_(riders),
          breach_(breach),
          ride_price_(problem_.cost_per_second_ridden + routes.tie_price_),
          backwards_(problem_.is_to_school()),
          trail_(trail) {}

    /// False once no way is left.
    bool add_run(int school, std::span<const int> stops) {
        runs_ == 0 ? begin_at(school) : go_on_to(school);
        if (!riders_.empty()) {
            for (const int stop : stops) on_board_ += riders_[stop];
        }
        for (const int stop : stops) {
            const bool has_way =
                branch(routes_.tables_.of_stop(stop),
                       [&](const Reach& from, int to) { return call(from, stop, to); });
            if (!has_way) return false;
            if (!riders_.empty()) on_board_ -= riders_[stop];
        }
        return true;
    }

    /// The cheapest way to end the day.
    Reach end() {
        if (runs_ == 0) return {};
        const Reach* best = ways_.to.data();
        branch(far_nodes(), [&](const Reach& from, int to) { return close_day(from, to); });
        if (ways_.count > 1 && ways_.to[1].cost < best->cost) best = &ways_.to[1];
        return *best;
    }

    void begin_at(int school) {
        use_tables_of(school);
        first_clock_ = std::max(routes_.bells_[school].open, kind_.hours.open);
        const double cost = first_clock_ > routes_.bells_[school].close ? breach_ : 0;
        ways_.count = 0;
        const auto [first, end] = routes_.tables_.of_site(school, problem_.schools[school].site);
        for (int node = first; node < end; ++node)
            ways_.to[ways_.count++] = {node, 0, cost, first_clock_, first_clock_};
        if (trail_ != nullptr) trail_->push_back(ways_);
    }

    Reach call(const Reach& from, int stop, int node) const {
        const model::Task& task = problem_.buses.tasks[stop];
        Reach reach = drive(from, node);
        const bool is_allowed = task.vehicle_types.empty() || may_serve(task, type_index_);
        if (reach.clock - reach.at_school > longest_ride_ || !is_allowed) reach.cost += breach_;
        const int boarding = riders_.empty() ? 0 : riders_[stop];
        const double standing = task.service_seconds + boarding * problem_.boarding_seconds;
        reach.cost += problem_.stops[stop].opening_cost +
                      standing * (type_.cost_per_second + (on_board_ - boarding) * ride_price_);
        reach.clock += standing;
        return reach;
    }

    const Ways& ways() const { return ways_; }
    void resume(const Reach& from) { ways_ = {{from}, 1}; }

private:
    static constexpr int anywhere = -1;

    void use_tables_of(int school) {
        ++runs_;
        school_ = school;
        legs_ = &routes_.tables_.legs(school, type_index_);
        longest_ride_ = problem_.schools[school].longest_seconds;
    }

    /// The drive between two runs is in the tables of the one before.
    void go_on_to(int school) {
        const int site = problem_.schools[school].site;
        const model::Window bell = routes_.bells_[school];
        const SchoolTables::Nodes nodes = routes_.tables_.of_site(school_, site);
        const int shift = routes_.tables_.of_site(school, site).first - nodes.first;
        branch(nodes, [&](const Reach& from, int to) {
            Reach reach = drive(from, to);
            reach.at_school =
                std::max(reach.clock + problem_.buses.sites[site].service_seconds, bell.open);
            reach.cost += (reach.at_school - reach.clock) * type_.cost_per_second;
            if (reach.at_school > bell.close || runs_ >= kind_.most_runs) reach.cost += breach_;
            reach.clock = reach.at_school;
            reach.node += shift;
            return reach;
        });
        use_tables_of(school);
    }

    SchoolTables::Nodes far_nodes() const {
        if (kind_.far_site == model::own_site)
            return routes_.tables_.of_site(school_, problem_.schools[school_].site);
        return kind_.far_site < 0 ? SchoolTables::Nodes{anywhere, anywhere + 1}
                                  : routes_.tables_.of_site(school_, kind_.far_site);
    }

    Reach close_day(const Reach& from, int node) const {
        Reach reach = node == anywhere ? from : drive(from, node);
        reach.node = node;
        reach.cost += type_.fixed_cost;
        if (reach.clock > kind_.hours.close ||
            reach.clock - first_clock_ > type_.longest_day_seconds)
            reach.cost += breach_;
        return reach;
    }

    template <typename Extend>
    bool branch(SchoolTables::Nodes nodes, Extend extend) {
        Ways next;
        bool has_way = false;
        for (int node = nodes.first; node < nodes.second; ++node) {
            Reach& best = next.to[next.count++];
            best = extend(ways_.to[0], node);
            best.before = 0;
            for (int way = 1; way < ways_.count; ++way) {
                const Reach reach = extend(ways_.to[way], node);
                if (reach.cost >= best.cost) continue;
                best = reach;
                best.before = way;
            }
            has_way |= best.cost != never;
        }
        ways_ = next;
        if (trail_ != nullptr) trail_->push_back(ways_);
        return has_way;
    }

    Reach drive(const Reach& from, int node) const {
        const std::size_t cell =
            backwards_ ? legs_->cell(node, from.node) : legs_->cell(from.node, node);
        const kernel::Leg leg =
            legs_->varies_by_hour() ? in_traffic(cell, from.clock) : legs_->usual(cell);
        Reach reach{node, 0, from.cost + leg.cost, from.clock + leg.seconds, from.at_school};
        if (!kernel::has_way(leg.cost))
            return {node, 0, from.cost + breach_, from.clock, from.at_school};
        if (on_board_ > 0)
            reach.cost +=
                on_board_ * (leg.full_cost / type_.capacity[0] + leg.seconds * ride_price_);
        return reach;
    }

    kernel::Leg in_traffic(std::size_t cell, double clock) const {
        if (!backwards_) return legs_->at(cell, Seconds(clock));
        const Seconds start = legs_->latest_start(cell, Seconds(-clock));
        if (start.value == -never) return {kernel::no_way};
        kernel::Leg leg = legs_->at(cell, start);
        leg.seconds = static_cast<float>(-clock - start.value);
        return leg;
    }

    const BusRoutes& routes_;
    const model::SchoolProblem& problem_;
    int type_index_;
    const model::VehicleType& type_;
    const Kind& kind_;
    Riders riders_;
    double breach_;
    double ride_price_;
    bool backwards_;
    std::vector<Ways>* trail_;

    Ways ways_;
    int runs_ = 0;
    int school_ = 0;
    const kernel::Legs* legs_ = nullptr;
    double longest_ride_ = never;
    double first_clock_ = 0;
    int on_board_ = 0;
};

BusRoutes::BusRoutes(const model::SchoolProblem& problem, int threads)
    : problem_(problem), tables_(problem, threads) {
    for (const model::Ride& school : problem.schools)
        bells_.push_back(outward(problem, school.at_site));
    const auto students = static_cast<double>(problem.students.size());
    for (const model::VehicleType& type : problem.buses.vehicle_types) {
        fleet_.insert(fleet_.end(), std::min<std::size_t>(type.count, problem.stops.size()),
                      static_cast<int>(kinds_.size()));
        kinds_.push_back({.seats = static_cast<int>(std::min(type.capacity[0], students)),
                          .most_runs = type.transfer_sites.empty() ? 1 : type.most_trips,
                          .far_site = problem.is_to_school() ? type.start_site : type.end_site,
                          .hours = outward(problem, type.shift)});
    }
    if (problem.breaks_ties) find_tie_price();
}

/// A share of what a second of driving costs: well above the tables' rounding, yet a whole
/// busload's ride is worth less than a second's drive.
void BusRoutes::find_tie_price() {
    constexpr double share = 1e-5;
    double cost = 0;
    double seconds = 0;
    for (int stop = 0; stop < std::ssize(problem_.stops) && !fleet_.empty(); ++stop) {
        const int school = problem_.stops[stop].school;
        const kernel::Legs& legs = tables_.legs(school, fleet_.front());
        const int gate = tables_.of_site(school, problem_.schools[school].site).first;
        const kernel::Leg leg = legs.usual(legs.cell(gate, tables_.of_stop(stop).first));
        if (!kernel::has_way(leg.cost)) continue;
        cost += leg.cost;
        seconds += leg.seconds;
    }
    if (seconds > 0) tie_price_ = share * cost / seconds;
}

bool BusRoutes::depends_on_riders() const {
    return tables_.prices_load() || problem_.boarding_seconds > 0 ||
           problem_.cost_per_second_ridden > 0;
}

double BusRoutes::price(const BusDay& day, Riders riders) const {
    Sweep sweep(*this, day.type, riders);
    for (const BusRun& run : day.runs) {
        if (!run.stops.empty() && !sweep.add_run(run.school, run.stops)) return never;
    }
    return sweep.end().cost;
}

double BusRoutes::price(int type, std::span<const int> stops) const {
    if (stops.empty()) return 0;
    Sweep sweep(*this, type, {});
    return sweep.add_run(problem_.stops[stops.front()].school, stops) ? sweep.end().cost : never;
}

std::vector<BusRoutes::Reach> BusRoutes::at_school(int type, int school) const {
    Sweep sweep(*this, type, {});
    sweep.begin_at(school);
    return {sweep.ways().to.begin(), sweep.ways().to.begin() + sweep.ways().count};
}

BusRoutes::Reach BusRoutes::step(int type, const Reach& from, int stop, int mode) const {
    Sweep sweep(*this, type, {});
    sweep.begin_at(problem_.stops[stop].school);
    return sweep.call(from, stop, tables_.of_stop(stop).first + mode);
}

BusRoutes::Reach BusRoutes::finish(int type, int school, const Reach& from) const {
    Sweep sweep(*this, type, {});
    sweep.begin_at(school);
    sweep.resume(from);
    return sweep.end();
}

std::size_t BusRoutes::best_place_for(int type, std::span<const int> stops, int stop) const {
    using Nodes = SchoolTables::Nodes;
    if (stops.empty()) return 0;
    const int school = problem_.stops[stop].school;
    const kernel::Legs& legs = tables_.legs(school, type);
    const bool backwards = problem_.is_to_school();
    const auto cheapest = [&](Nodes from, Nodes to) {
        float least = to.first == to.second ? 0 : kernel::no_way;
        for (int a = from.first; a < from.second; ++a) {
            for (int b = to.first; b < to.second; ++b)
                least = std::min(least, backwards ? legs.cost(b, a) : legs.cost(a, b));
        }
        return least;
    };
    const Nodes gate = tables_.of_site(school, problem_.schools[school].site);
    const int far_site = kinds_[type].far_site;
    const Nodes far = far_site == model::own_site ? gate
                      : far_site < 0              ? Nodes()
                                                  : tables_.of_site(school, far_site);
    const Nodes own = tables_.of_stop(stop);

    std::size_t best = 0;
    float least = std::numeric_limits<float>::max();
    Nodes before = gate;
    for (std::size_t place = 0; place <= stops.size(); ++place) {
        const Nodes after = place < stops.size() ? tables_.of_stop(stops[place]) : far;
        const float added = cheapest(before, own) + cheapest(own, after) - cheapest(before, after);
        if (added < least) {
            least = added;
            best = place;
        }
        before = after;
    }
    return best;
}

model::Route BusRoutes::untimed_route(const BusDay& day, Riders riders) const {
    using model::CallKind;
    // Above any real cost, and still fine enough to tell the cheaper of two ways that break a rule.
    constexpr double breach = 1e11;
    std::vector<Ways> trail;
    Sweep sweep(*this, day.type, riders, breach, &trail);
    model::Route route{day.type};
    std::vector<int> schools;  // By call, whose tables number its node.
    for (const BusRun& run : day.runs) {
        if (run.stops.empty()) continue;
        sweep.add_run(run.school, run.stops);
        route.calls.push_back({CallKind::transfer, problem_.schools[run.school].site});
        for (const int stop : run.stops) route.calls.push_back({CallKind::task, stop});
        schools.resize(route.calls.size(), run.school);
    }
    const int far_site = kinds_[day.type].far_site;
    schools.push_back(schools.back());
    route.calls.push_back({CallKind::end, far_site == model::own_site
                                              ? problem_.schools[schools.back()].site
                                              : far_site});

    Reach reach = sweep.end();
    for (std::size_t call = route.calls.size(); call-- > 0;) {
        const model::Place place =
            reach.node < 0 ? model::anywhere : tables_.place(schools[call], reach.node);
        route.calls[call].mode = {place, place};
        if (call > 0) reach = trail[call - 1].to[reach.before];
    }
    if (problem_.is_to_school()) std::ranges::reverse(route.calls);
    route.calls.front().kind = CallKind::start;
    route.calls.back().kind = CallKind::end;
    return route;
}

}  // namespace rahyab::school

#include "routing/dispatch/week/days/survey.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <numeric>

#include "routing/base/parallel.hpp"
#include "routing/dispatch/week/days/mates.hpp"
#include "routing/kernel/tables/spatial.hpp"

namespace rahyab::dispatch {
namespace {

using model::never;

constexpr int candidates_asked = 8;
constexpr int near_kept = 4;

/// Measures the chores on one day's roads.
class Surveyor {
public:
    explicit Surveyor(const Weekday& day)
        : problem_(day.problem),
          type_(usual_vehicle(problem_)),
          vehicle_(problem_.vehicle_types[type_]),
          period_(usual_period(problem_, type_)),
          day_seconds_(working_seconds(vehicle_)) {
        std::map<int, std::vector<int>> tasks_by_chore;
        for (int task = 0; task < std::ssize(day.chore_of); ++task) {
            tasks_by_chore[day.chore_of[task]].push_back(task);
        }
        for (auto& [chore, tasks] : tasks_by_chore) {
            chores_.push_back(chore);
            points_.push_back(problem_.tasks[tasks[tasks.size() / 2]].point);
            tasks_.push_back(std::move(tasks));
        }
    }

    /// Leaves out the chores that an earlier day has measured.
    void measure(std::vector<bool>& is_known, std::vector<ChoreFacts>& facts, int threads) {
        std::vector<int> unknown;
        std::vector<model::Point> points;
        for (int own = 0; own < std::ssize(chores_); ++own) {
            if (is_known[chores_[own]]) continue;
            is_known[chores_[own]] = true;
            unknown.push_back(own);
            points.push_back(points_[own]);
        }
        if (unknown.empty()) return;
        candidates_ = nearest_points(points_, candidates_asked);
        constexpr int chores_a_table = 200;
        std::vector<std::vector<int>> batches =
            kernel::split_evenly(points, std::vector<double>(points.size(), 1),
                                 1 + static_cast<int>(points.size()) / chores_a_table, 0);
        parallel_for(batches.size(), threads, [&](std::size_t batch, int) {
            for (int& own : batches[batch]) own = unknown[own];
            measure_batch(batches[batch], facts);
        });
        note_head_starts(unknown, facts, threads);
    }

private:
    /// Places, each a row or a column of a table, in groups that count as one.
    struct Ends {
        using Span = std::pair<std::size_t, std::size_t>;

        std::vector<model::Place> places;
        std::map<int, Span> spans;

        void add(int group, const std::vector<model::Place>& own) {
            const Span span{places.size(), places.size() + own.size()};
            if (spans.emplace(group, span).second)
                places.insert(places.end(), own.begin(), own.end());
        }
    };
    static constexpr int haul_sites = -1;
    using Drives = std::vector<std::pair<double, int>>;  ///< Seconds, and the chore reached.

    std::vector<model::Place> entries(int own) const {
        std::vector<model::Place> places;
        const model::Task& middle = problem_.tasks[tasks_[own][tasks_[own].size() / 2]];
        places.reserve(middle.modes.size());
        for (const model::Mode mode : middle.modes) places.push_back(mode.entry);
        return places;
    }

    std::vector<model::Place> site_places() const {
        std::vector<model::Place> all;
        for (const int site : sites_for_loads(vehicle_)) {
            const std::vector<model::Place>& places = problem_.sites[site].places;
            all.insert(all.end(), places.begin(), places.end());
        }
        return all;
    }

    /// The least entry of a table's `width` columns between two groups.
    static double least_between(const std::vector<float>& table, std::size_t width, Ends::Span rows,
                                Ends::Span columns) {
        double least = never;
        for (std::size_t row = rows.first; row < rows.second; ++row) {
            for (std::size_t column = columns.first; column < columns.second; ++column)
                least = std::min<double>(least, table[row * width + column]);
        }
        return least;
    }

    /// Routes are chosen by their cost, and a fast road moves the ground that is nearer by the
    /// clock far from the ground that is cheaper. So these go by cost, at the hauls' mean pace.
    void note_head_starts(const std::vector<int>& chores, std::vector<ChoreFacts>& facts,
                          int threads) const {
        constexpr int depot = -2;
        Ends from;
        Ends to;
        from.add(haul_sites, site_places());
        from.add(depot, problem_.sites[vehicle_.start_site].places);
        for (const int own : chores) to.add(own, entries(own));
        const model::LegTable table =
            problem_.roads->table(type_, period_, from.places, to.places, threads);
        const auto cost = [&](int origin, int own) {
            return least_between(table.cost, to.places.size(), from.spans.at(origin),
                                 to.spans.at(own));
        };
        double haul_costs = 0;
        double haul_days = 0;
        std::vector<int> reached;
        for (const int own : chores) {
            if (cost(haul_sites, own) + cost(depot, own) == never) continue;
            reached.push_back(own);
            haul_costs += cost(haul_sites, own);
            haul_days += facts[chores_[own]].to_site;
        }
        if (haul_costs <= 0) return;
        for (const int own : reached) {
            facts[chores_[own]].head_start =
                (cost(haul_sites, own) - cost(depot, own)) * haul_days / haul_costs;
        }
    }

    void measure_batch(const std::vector<int>& batch, std::vector<ChoreFacts>& facts) const {
        Ends from;
        Ends to;
        to.add(haul_sites, site_places());
        for (const int own : batch) {
            from.add(own, entries(own));
            for (const int other : candidates_[own]) to.add(other, entries(other));
        }
        const model::LegTable table =
            problem_.roads->table(type_, period_, from.places, to.places, 1);
        const auto seconds = [&](Ends::Span rows, int destination) {
            return least_between(table.seconds, to.places.size(), rows, to.spans.at(destination));
        };
        for (const int own : batch) {
            const auto drives_from = [&](Ends::Span rows) {
                Drives drives;
                for (const int other : candidates_[own])
                    drives.emplace_back(seconds(rows, other), chores_[other]);
                return shortest(std::move(drives));
            };
            ChoreFacts& chore = facts[chores_[own]];
            chore.point = points_[own];
            const auto [first_row, end_row] = from.spans.at(own);
            for (const auto& [drive, other] : drives_from({first_row, end_row}))
                chore.near.push_back(other);
            // A vehicle drives on in the direction in which it came, so each counts on its own.
            Drives onward;
            for (std::size_t row = first_row; row < end_row; ++row)
                std::ranges::copy(drives_from({row, row + 1}), std::back_inserter(onward));
            chore.hop = hop_among(onward);
            const double to_site = seconds({first_row, end_row}, haul_sites);
            if (to_site < never) chore.to_site = to_site / day_seconds_;
            note_work(own, chore);
        }
    }

    static Drives shortest(Drives drives) {
        std::erase_if(drives, [](const auto& drive) { return drive.first == never; });
        std::ranges::sort(drives);
        if (drives.size() > near_kept) drives.resize(near_kept);
        return drives;
    }

    double hop_among(const Drives& drives) const {
        // A good tour mostly takes the shortest of these drives, and hauls pass some chores anyway.
        constexpr double share_of_mean = 0.5;
        double sum = 0;
        for (const auto& [seconds, other] : drives) sum += seconds;
        return share_of_mean * sum / std::max<double>(drives.size(), 1) / day_seconds_;
    }

    void note_work(int own, ChoreFacts& chore) const {
        double loads = 0;
        double seconds = 0;
        for (const int index : tasks_[own]) {
            const model::Task& task = problem_.tasks[index];
            double share = 0;
            for (std::size_t dimension = 0; dimension < task.demand.size(); ++dimension) {
                if (vehicle_.capacity[dimension] <= 0) continue;
                share = std::max(share, task.demand[dimension] / vehicle_.capacity[dimension]);
            }
            loads += share;
            seconds += task.service_seconds + serving_seconds(task);
        }
        const bool reloads = !vehicle_.transfer_sites.empty();
        const double at_site = problem_.sites[sites_for_loads(vehicle_).front()].service_seconds;
        chore.loads = loads;
        chore.visit_time = chore.hop + seconds / day_seconds_;
        chore.visit_room = static_cast<double>(tasks_[own].size()) / vehicle_.most_tasks;
        chore.haul_time = loads * (2 * chore.to_site + at_site / day_seconds_);
        chore.haul_room = loads / (reloads ? vehicle_.most_trips : 1);
    }

    double serving_seconds(const model::Task& task) const {
        const auto [entry, exit] = task.modes.front();
        if (entry == exit) return 0;
        const int type = may_serve(task, type_) ? type_ : task.vehicle_types.front();
        const double start = problem_.vehicle_types[type].shift.open;
        const double seconds = problem_.roads->serve(type, entry, exit, start, 0).seconds;
        return seconds == never ? 0 : seconds;
    }

    const model::Problem& problem_;
    int type_;
    const model::VehicleType& vehicle_;
    int period_;
    double day_seconds_;
    // By the day's own numbering of its chores.
    std::vector<int> chores_;
    std::vector<std::vector<int>> tasks_;
    std::vector<model::Point> points_;
    std::vector<std::vector<int>> candidates_;
};

void find_kinds(const Week& week, std::vector<ChoreFacts>& facts) {
    std::map<std::vector<unsigned long>, int> kinds;
    for (std::size_t chore = 0; chore < facts.size(); ++chore) {
        std::vector<unsigned long> key;
        for (const Pattern pattern : week.choices[chore]) key.push_back(pattern.to_ulong());
        facts[chore].kind = kinds.emplace(key, kinds.size()).first->second;
    }
}

void note_villages(std::vector<ChoreFacts>& facts) {
    std::vector<model::Point> points;
    std::vector<double> spacings{0};
    for (const ChoreFacts& chore : facts) {
        points.push_back(chore.point);
        if (!chore.near.empty())
            spacings.push_back(straight_distance(chore.point, facts[chore.near.back()].point));
    }
    std::ranges::sort(spacings);
    const std::vector<int> villages = find_villages(points, spacings[spacings.size() / 2]);
    for (std::size_t chore = 0; chore < facts.size(); ++chore)
        facts[chore].village = villages[chore];
}

/// A drive between two villages runs from edge to edge, as the hops cover what lies within.
VillageTour tour_of_villages(const Weekday& day, const std::vector<ChoreFacts>& facts) {
    const int type = usual_vehicle(day.problem);
    const model::VehicleType& vehicle = day.problem.vehicle_types[type];
    const int count =
        facts.empty() ? 0 : 1 + std::ranges::max(facts, {}, &ChoreFacts::village).village;
    using Spot = std::pair<model::Point, model::Place>;
    std::vector<std::vector<Spot>> spots(count + 1);
    for (std::size_t task = 0; task < day.chore_of.size(); ++task) {
        const model::Task& work = day.problem.tasks[task];
        spots[facts[day.chore_of[task]].village].emplace_back(work.point, work.modes.front().entry);
    }
    const model::Site& depot = day.problem.sites[vehicle.start_site];
    spots.back().emplace_back(depot.point, depot.places.front());

    const auto nearest = [&](int village, const Spot& to) {
        return std::ranges::min(spots[village], {}, [&](const Spot& spot) {
            return straight_distance(spot.first, to.first);
        });
    };
    std::vector drives(count + 1, std::vector<double>(count + 1));
    for (int one = 0; one <= count; ++one) {
        for (int other = 0; other < one; ++other) {
            if (spots[one].empty() || spots[other].empty()) continue;
            const Spot from = nearest(one, nearest(other, spots[one].front()));
            const Spot to = nearest(other, from);
            const double seconds =
                day.problem.roads->drive(type, from.second, to.second, vehicle.shift.open, 0)
                    .seconds;
            if (seconds == never) continue;
            drives[one][other] = drives[other][one] = seconds / working_seconds(vehicle);
        }
    }
    return VillageTour(std::move(drives));
}

}  // namespace

Survey survey(const Week& week, int threads) {
    std::vector<ChoreFacts> facts(week.choices.size());
    std::vector<bool> is_known(facts.size());
    for (const Weekday& day : week.days) Surveyor(day).measure(is_known, facts, threads);
    find_kinds(week, facts);
    note_villages(facts);
    const Weekday& fullest = *std::ranges::max_element(
        week.days, {}, [](const Weekday& day) { return day.chore_of.size(); });
    find_mates(week, fullest, is_known, facts);
    VillageTour tour = tour_of_villages(fullest, facts);
    return {std::move(facts), std::move(tour)};
}

int usual_vehicle(const model::Problem& problem) {
    const auto carries = [&](const model::VehicleType& type) {
        return type.count * (type.capacity.empty() ? 1 : type.capacity[problem.weight_dimension]);
    };
    const std::vector<model::VehicleType>& types = problem.vehicle_types;
    return static_cast<int>(std::ranges::max_element(types, {}, carries) - types.begin());
}

std::vector<int> sites_for_loads(const model::VehicleType& type) {
    return type.transfer_sites.empty() ? std::vector{type.start_site} : type.transfer_sites;
}

double working_seconds(const model::VehicleType& type) {
    constexpr double whole_day = 86'400;
    return std::clamp(std::min(type.shift.close - type.shift.open, type.longest_day_seconds), 1.0,
                      whole_day);
}

int usual_period(const model::Problem& problem, int vehicle_type) {
    const model::VehicleType& type = problem.vehicle_types[vehicle_type];
    const std::vector<double> starts = problem.roads->period_starts();
    const auto later =
        std::ranges::upper_bound(starts, type.shift.open + working_seconds(type) / 2);
    return std::max(0, static_cast<int>(later - starts.begin()) - 1);
}

std::vector<std::vector<int>> nearest_points(std::span<const model::Point> points, int count) {
    std::vector<int> by_x(points.size());
    std::iota(by_x.begin(), by_x.end(), 0);
    std::ranges::stable_sort(by_x, {}, [&](int point) { return points[point].x; });
    std::vector<std::vector<int>> nearest(points.size());
    for (int at = 0; at < std::ssize(by_x); ++at) {
        const model::Point own = points[by_x[at]];
        std::vector<std::pair<double, int>> found;  // A heap with the farthest on top.
        for (const int step : {-1, 1}) {
            for (int other = at + step; other >= 0 && other < std::ssize(by_x); other += step) {
                const double across = points[by_x[other]].x - own.x;
                const double along = points[by_x[other]].y - own.y;
                if (std::ssize(found) == count && across * across >= found.front().first) break;
                found.emplace_back(across * across + along * along, by_x[other]);
                std::ranges::push_heap(found);
                if (std::ssize(found) <= count) continue;
                std::ranges::pop_heap(found);
                found.pop_back();
            }
        }
        std::ranges::sort(found);
        for (const auto& [squared, other] : found) nearest[by_x[at]].push_back(other);
    }
    return nearest;
}

}  // namespace rahyab::dispatch

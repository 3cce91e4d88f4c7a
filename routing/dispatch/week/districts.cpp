#include "routing/dispatch/week/districts.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <tuple>

#include "routing/base/parallel.hpp"
#include "routing/base/random.hpp"
#include "routing/kernel/tables/spatial.hpp"

namespace rahyab::dispatch {
namespace {

/// By how much a chore's hop grows for each near chore that is not due. Among random points on
/// a plane it would be 0.2; along streets, a vehicle also passes many stops that it leaves.
constexpr double longer_hop = 0.35;
/// In hops, for each mate that has other days. Whole trips suffer from a ragged district.
constexpr double mate_apart = 1;

constexpr int coarsest_cells = 16;

/// Annealing in which the chores of one cell, kind and pattern change their days together.
class Districting {
public:
    Districting(const Week& week, const std::vector<ChoreFacts>& facts, const Strain& strain,
                std::vector<Pattern> patterns, std::uint64_t seed)
        : week_(week),
          facts_(facts),
          strain_(strain),
          patterns_(std::move(patterns)),
          random_(seed) {}

    /// `heat` is in terms of what ties a group to those around it.
    void anneal(int cells, double heat, int sweeps) {
        form_groups(cells);
        if (movable_.empty()) return;
        constexpr std::size_t most_steps = 1'000'000;
        const std::size_t steps = std::min(most_steps, sweeps * movable_.size());
        const double before = value();
        const std::vector<Pattern> kept = patterns_;
        constexpr double coldest = 0.003;
        for (std::size_t step = 0; step < steps; ++step) {
            const double share = static_cast<double>(step) / static_cast<double>(steps);
            try_move(usual_tie_ * heat * std::pow(coldest / heat, share));
        }
        for (const Group& group : groups_) {
            for (const int chore : group.chores) patterns_[chore] = group.pattern;
        }
        value_ = value();
        if (value_ <= before) return;
        value_ = before;
        patterns_ = kept;
    }

    /// From `cells` down to single chores.
    void refine(int cells) {
        constexpr double heat = 0.06;
        constexpr int sweeps = 150;
        for (; cells < 4 * std::ssize(facts_); cells *= 4) anneal(cells, heat, sweeps);
    }

    double last_value() const { return value_; }
    const std::vector<Pattern>& patterns() const { return patterns_; }

private:
    struct Tie {
        int other = 0;
        double own_detour = 0;    ///< On a day when only this group is due.
        double other_detour = 0;  ///< On a day when only the other is.
        double apart = 0;         ///< Unless they have the same days.
    };

    struct Group {
        std::vector<int> chores;
        Pattern pattern;
        int choice = 0;
        std::vector<Workload> loads;  ///< By choice.
        std::vector<Tie> ties;
    };

    const std::vector<Pattern>& choices(const Group& group) const {
        return week_.choices[group.chores.front()];
    }

    void form_groups(int cell_count) {
        std::vector<model::Point> points;
        points.reserve(facts_.size());
        for (const ChoreFacts& chore : facts_) points.push_back(chore.point);
        const std::vector<std::vector<int>> cells =
            kernel::split_evenly(points, std::vector<double>(points.size(), 1),
                                 std::min(cell_count, static_cast<int>(points.size())),
                                 random_.uniform(0, std::numbers::pi));
        groups_.clear();
        std::vector<int> group_of(facts_.size());
        for (const std::vector<int>& cell : cells) {
            std::map<std::pair<int, unsigned long>, int> alike;
            for (const int chore : cell) {
                const std::pair key{facts_[chore].kind, patterns_[chore].to_ulong()};
                const auto [entry, is_new] = alike.emplace(key, groups_.size());
                if (is_new) groups_.push_back({.pattern = patterns_[chore]});
                group_of[chore] = entry->second;
                groups_[entry->second].chores.push_back(chore);
            }
        }
        movable_.clear();
        for (int index = 0; index < std::ssize(groups_); ++index) {
            weigh(groups_[index]);
            if (choices(groups_[index]).size() > 1) movable_.push_back(index);
        }
        tie_groups(group_of);
        load_ = estimate(facts_, patterns_);
    }

    void weigh(Group& group) const {
        for (const Pattern pattern : choices(group)) {
            if (pattern == group.pattern) group.choice = static_cast<int>(group.loads.size());
            Workload& load = group.loads.emplace_back();
            for (const int chore : group.chores) load.add(facts_[chore], pattern);
        }
    }

    Tie& tie(int group, int other) {
        std::vector<Tie>& ties = groups_[group].ties;
        const auto found = std::ranges::find(ties, other, &Tie::other);
        return found != ties.end() ? *found : ties.emplace_back(Tie{other});
    }

    void tie_groups(const std::vector<int>& group_of) {
        double sum = 0;
        for (std::size_t chore = 0; chore < facts_.size(); ++chore) {
            const ChoreFacts& facts = facts_[chore];
            const int own = group_of[chore];
            for (const int other : facts.near) {
                if (group_of[other] == own) continue;
                tie(own, group_of[other]).own_detour += longer_hop * facts.hop;
                tie(group_of[other], own).other_detour += longer_hop * facts.hop;
                sum += longer_hop * facts.hop * static_cast<double>(patterns_[chore].count());
            }
            for (const int other : facts.mates) {
                if (group_of[other] == own) continue;
                tie(own, group_of[other]).apart += mate_apart * facts.hop;
                tie(group_of[other], own).apart += mate_apart * facts.hop;
                sum += mate_apart * facts.hop;
            }
        }
        usual_tie_ = 2 * sum / static_cast<double>(groups_.size());
    }

    /// Adds the group's work and ties to the totals, or with a `sign` of -1 takes them away.
    void count(const Group& group, double sign) {
        load_.add(group.loads[group.choice], sign);
        for (const Tie& tie : group.ties) {
            const Pattern other = groups_[tie.other].pattern;
            if (other == group.pattern) continue;
            apart_ += sign * tie.apart;
            for (int day = 0; day < days_in_week; ++day) {
                if (group.pattern[day] == other[day]) continue;
                load_.time[day] += sign * (other[day] ? tie.other_detour : tie.own_detour);
            }
        }
    }

    void choose(Group& group, int choice) {
        count(group, -1);
        group.choice = choice;
        group.pattern = choices(group)[choice];
        count(group, 1);
    }

    /// But for a constant that stays the same within one annealing.
    double running_value() const {
        double time = 0;
        for (const double day : load_.time) time += day;
        return time + apart_ + strain_.price(load_);
    }

    double value() {
        apart_ = 0;
        for (const Group& group : groups_) {
            for (const Tie& tie : group.ties) {
                if (groups_[tie.other].pattern != group.pattern) apart_ += tie.apart / 2;
            }
        }
        return running_value();
    }

    /// One group gets other days, or two of a kind trade theirs, which keeps the days even.
    void try_move(double temperature) {
        Group& first = groups_[movable_[random_.below(movable_.size())]];
        Group& second = groups_[movable_[random_.below(movable_.size())]];
        const int first_choice = first.choice;
        const int second_choice = second.choice;
        const bool trades = random_.chance(0.5) && first_choice != second_choice &&
                            facts_[first.chores.front()].kind == facts_[second.chores.front()].kind;
        const int wanted = trades ? second_choice : random_.below(first.loads.size());
        if (wanted == first_choice) return;
        const double most = running_value() - temperature * std::log(1 - random_.uniform());
        choose(first, wanted);
        if (trades) choose(second, first_choice);
        if (running_value() < most) return;
        if (trades) choose(second, second_choice);
        choose(first, first_choice);
    }

    const Week& week_;
    const std::vector<ChoreFacts>& facts_;
    const Strain& strain_;
    std::vector<Pattern> patterns_;
    Random random_;

    std::vector<Group> groups_;
    std::vector<int> movable_;
    double usual_tie_ = 0;
    Workload load_;
    double apart_ = 0;
    double value_ = 0;
};

}  // namespace

Workload estimate(const std::vector<ChoreFacts>& facts, const std::vector<Pattern>& patterns) {
    Workload load;
    for (std::size_t chore = 0; chore < facts.size(); ++chore) {
        load.add(facts[chore], patterns[chore]);
        for (const int other : facts[chore].near) {
            const Pattern alone = patterns[chore] & ~patterns[other];
            for (int day = 0; day < days_in_week; ++day) {
                if (alone[day]) load.time[day] += longer_hop * facts[chore].hop;
            }
        }
    }
    return load;
}

std::vector<Pattern> draw_districts(const Week& week, const std::vector<ChoreFacts>& facts,
                                    const Strain& strain, std::uint64_t seed, int threads) {
    std::vector<Pattern> first;
    first.reserve(week.choices.size());
    for (const std::vector<Pattern>& choices : week.choices) first.push_back(choices.front());
    // The broad shape sets early and never melts again, so several compete.
    constexpr std::size_t starts = 8;
    Random random(seed);
    std::vector<Districting> trials;
    trials.reserve(starts);
    while (trials.size() < starts) trials.emplace_back(week, facts, strain, first, random.next());
    parallel_for(starts, threads, [&](std::size_t trial, int) {
        constexpr double melting_heat = 0.4;
        constexpr int sweeps = 1500;
        trials[trial].anneal(coarsest_cells, melting_heat, sweeps);
    });
    Districting& best = *std::ranges::min_element(trials, {}, &Districting::last_value);
    best.refine(2 * coarsest_cells);
    return best.patterns();
}

void redraw_districts(const Week& week, const std::vector<ChoreFacts>& facts, const Strain& strain,
                      std::uint64_t seed, std::vector<Pattern>& patterns) {
    Districting districting(week, facts, strain, patterns, seed);
    districting.refine(2 * coarsest_cells);
    patterns = districting.patterns();
}

}  // namespace rahyab::dispatch

#include "routing/dispatch/week/days/districts.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <set>
#include <tuple>

#include "routing/base/parallel.hpp"
#include "routing/base/random.hpp"
#include "routing/dispatch/week/days/hauls.hpp"
#include "routing/kernel/tables/spatial.hpp"

namespace rahyab::dispatch {
namespace {

/// By how much a chore's hop grows for each near chore that is not due: where half are due, hops
/// are longer by the root of two.
constexpr double longer_hop = 0.22;
/// In hops, for each mate that has other days. Whole trips suffer from a ragged district. But any
/// more, and borders run straight across the streets that they should follow.
constexpr double mate_apart = 0.3;

/// Of a chore's hauling, what it adds if the chore in line with it has other days. Trips are long
/// and thin and fill up on their way, so the best borders run towards the site.
constexpr double out_of_line = 0.1;

constexpr int usual_cells = 16;

/// Annealing in which the chores of one cell, village, kind and pattern change their days together.
class Districting {
public:
    Districting(const Week& week, const Survey& survey, const Strain& strain,
                std::vector<Pattern> patterns, std::uint64_t seed)
        : week_(week),
          survey_(survey),
          facts_(survey.chores),
          strain_(strain),
          savings_(survey),
          patterns_(std::move(patterns)),
          random_(seed) {}

    /// `heat` is in terms of what ties a group to those around it.
    void anneal(int cells, double heat, int sweeps, double coldest = 0.003) {
        form_groups(cells);
        value_ = value();
        if (movable_.empty()) return;
        constexpr std::size_t most_steps = 200'000;
        const std::size_t steps = std::min(most_steps, sweeps * movable_.size());
        const double before = value_;
        const std::vector<Pattern> kept = patterns_;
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

    /// Through ever smaller cells.
    void refine(int cells, int most_cells) {
        constexpr double heat = 0.15;
        constexpr int sweeps = 100;
        do {
            anneal(cells, heat, sweeps);
            cells *= 4;
        } while (cells <= most_cells);
    }

    Drawing drawing() const { return {patterns_, value_}; }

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
        int place = 0;
        int choice = 0;
        std::vector<Workload> loads;  ///< By choice.
        Hauls hauls;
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
        places_.clear();
        std::vector<int> group_of(facts_.size());
        for (const std::vector<int>& cell : cells) {
            std::map<int, int> place_of_village;
            std::map<std::tuple<int, int, unsigned long>, int> alike;
            for (const int chore : cell) {
                const int place =
                    place_of_village.emplace(facts_[chore].village, places_.size()).first->second;
                if (place == std::ssize(places_)) places_.emplace_back();
                const std::tuple key{place, facts_[chore].kind, patterns_[chore].to_ulong()};
                const auto [entry, is_new] = alike.emplace(key, groups_.size());
                if (is_new) {
                    groups_.push_back({.pattern = patterns_[chore], .place = place});
                    places_[place].push_back(entry->second);
                }
                group_of[chore] = entry->second;
                groups_[entry->second].chores.push_back(chore);
            }
        }
        due_groups_ = {};
        due_villages_ = {};
        hauls_ = {};
        movable_.clear();
        for (int index = 0; index < std::ssize(groups_); ++index) {
            weigh(groups_[index]);
            count_in_village(groups_[index], 1);
            count_hauls(groups_[index], 1);
            if (choices(groups_[index]).size() > 1) movable_.push_back(index);
        }
        tie_groups(group_of);
        // Among many, it is hopeless to move one that lies amid others with its days.
        constexpr std::size_t many = 400;
        if (movable_.size() > many)
            std::erase_if(movable_, [&](int index) { return !is_at_border(groups_[index]); });
        load_ = estimate(survey_, patterns_);
        toured_ = due_villages_;
    }

    bool is_at_border(const Group& group) const {
        return std::ranges::any_of(group.ties, [&](const Tie& tie) {
            return tie.apart > 0 && groups_[tie.other].pattern != group.pattern;
        });
    }

    void weigh(Group& group) const {
        for (const int chore : group.chores) group.hauls.add(savings_.of(facts_[chore]), 1, 1);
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
            const auto hold_together = [&](int other, double price) {
                if (other < 0 || group_of[other] == own) return;
                tie(own, group_of[other]).apart += price;
                tie(group_of[other], own).apart += price;
                sum += price;
            };
            for (const int other : facts.mates) hold_together(other, mate_apart * facts.hop);
            hold_together(facts.in_line,
                          std::min(facts.hop, out_of_line * days_in_week * facts.haul_time));
            hold_together(facts.gate,
                          facts.crossing * static_cast<double>(patterns_[chore].count()));
        }
        if (survey_.tour.villages() > 1) sum += survey_.tour.length(VillageSet().set());
        usual_tie_ = 2 * sum / static_cast<double>(groups_.size());
    }

    void count_in_village(const Group& group, int sign) {
        const int village = facts_[group.chores.front()].village;
        for (int day = 0; day < days_in_week; ++day) {
            if (group.pattern[day])
                due_villages_[day][village] = (due_groups_[day][village] += sign) > 0;
        }
    }

    void count_hauls(const Group& group, int sign) {
        for (int day = 0; day < days_in_week; ++day) {
            if (group.pattern[day])
                hauls_[day].add(group.hauls, days_gathered(group.pattern, day), sign);
        }
    }

    void tour_villages() {
        for (int day = 0; day < days_in_week; ++day) {
            if (due_villages_[day] == toured_[day]) continue;
            load_.time[day] +=
                survey_.tour.length(due_villages_[day]) - survey_.tour.length(toured_[day]);
        }
        toured_ = due_villages_;
    }

    /// Adds the group's work and ties to the totals, or with a `sign` of -1 takes them away.
    void count(const Group& group, int sign) {
        count_in_village(group, sign);
        count_hauls(group, sign);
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

    /// Leaves in each change the choice that undoes it.
    void make_changes() {
        for (auto& [index, choice] : changes_) {
            Group& group = groups_[index];
            count(group, -1);
            std::swap(group.choice, choice);
            group.pattern = choices(group)[group.choice];
            count(group, 1);
        }
        std::ranges::reverse(changes_);
        tour_villages();
    }

    /// But for a constant that stays the same within one annealing.
    double running_value() const {
        double time = 0;
        for (int day = 0; day < days_in_week; ++day)
            time += load_.time[day] - savings_.saving(hauls_[day], load_.time[day]);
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

    /// If the two are of a kind, the group is to get the other's days.
    void copy_days(int group, int other) {
        const auto kind = [&](int index) { return facts_[groups_[index].chores.front()].kind; };
        if (kind(group) == kind(other) && groups_[group].choice != groups_[other].choice)
            changes_.emplace_back(group, groups_[other].choice);
    }

    /// Work with different numbers of visits moves together, and so stays on shared days.
    void copy_place(int place, int other_place) {
        for (const int group : places_[place]) {
            for (const int other : places_[other_place]) copy_days(group, other);
        }
    }

    /// A group gets other days, or its place those of a neighbour. Or two groups or places trade
    /// theirs, which leaves the days about as full as they were.
    void propose() {
        changes_.clear();
        const int first = movable_[random_.below(movable_.size())];
        const int second = movable_[random_.below(movable_.size())];
        const Group& group = groups_[first];
        const double draw = random_.uniform();
        if (draw < 0.4) {
            const int wanted = random_.below(group.loads.size());
            if (wanted != group.choice) changes_.emplace_back(first, wanted);
        } else if (draw < 0.65) {
            copy_days(first, second);
            copy_days(second, first);
        } else if (draw < 0.8) {
            copy_place(group.place, groups_[second].place);
            copy_place(groups_[second].place, group.place);
        } else if (!group.ties.empty()) {
            copy_place(group.place,
                       groups_[group.ties[random_.below(group.ties.size())].other].place);
        }
    }

    void try_move(double temperature) {
        propose();
        if (changes_.empty()) return;
        const double most = value_ - temperature * std::log(1 - random_.uniform());
        make_changes();
        const double changed = running_value();
        if (changed < most) {
            value_ = changed;
        } else {
            make_changes();
        }
    }

    const Week& week_;
    const Survey& survey_;
    const std::vector<ChoreFacts>& facts_;
    const Strain& strain_;
    HaulSavings savings_;
    std::vector<Pattern> patterns_;
    Random random_;

    std::vector<Group> groups_;
    std::vector<std::vector<int>> places_;  ///< The groups of one cell and village.
    std::vector<int> movable_;
    std::vector<std::pair<int, int>> changes_;  ///< A group and its choice.
    // By weekday.
    std::array<std::array<int, most_villages>, days_in_week> due_groups_{};
    std::array<Hauls, days_in_week> hauls_;
    std::array<VillageSet, days_in_week> due_villages_;
    std::array<VillageSet, days_in_week> toured_;  ///< Those whose round is in the load.
    double usual_tie_ = 0;
    Workload load_;
    double apart_ = 0;
    double value_ = 0;
};

/// Which chores share their days, whichever days those are.
std::vector<int> shape_of(const std::vector<Pattern>& patterns) {
    std::map<unsigned long, int> districts;
    std::vector<int> shape;
    shape.reserve(patterns.size());
    for (const Pattern pattern : patterns) {
        shape.push_back(districts.emplace(pattern.to_ulong(), districts.size()).first->second);
    }
    return shape;
}

}  // namespace

Workload estimate(const Survey& survey, const std::vector<Pattern>& patterns) {
    Workload load;
    std::array<VillageSet, days_in_week> due;
    for (std::size_t chore = 0; chore < patterns.size(); ++chore) {
        const ChoreFacts& facts = survey.chores[chore];
        load.add(facts, patterns[chore]);
        for (int day = 0; day < days_in_week; ++day) {
            if (!patterns[chore][day]) continue;
            due[day].set(facts.village);
            for (const int other : facts.near) {
                if (!patterns[other][day]) load.time[day] += longer_hop * facts.hop;
            }
        }
    }
    for (int day = 0; day < days_in_week; ++day) load.time[day] += survey.tour.length(due[day]);
    return load;
}

std::vector<Drawing> draw_districts(const Week& week, const Survey& survey, const Strain& strain,
                                    std::uint64_t seed, int threads) {
    std::vector<Pattern> first;
    first.reserve(week.choices.size());
    for (const std::vector<Pattern>& choices : week.choices) first.push_back(choices.front());
    // The broad shape sets early and never melts again, so several compete. Full days leave small
    // cells little freedom, so most start from a few straight cuts.
    static constexpr std::array first_cells{usual_cells, 2, 2, 6, usual_cells, 2, 4, 6};
    std::vector<Drawing> drawings(first_cells.size());
    parallel_for(drawings.size(), threads, [&](std::size_t start, int) {
        constexpr double melting_heat = 0.4;
        constexpr int sweeps = 1000;
        Districting districting(week, survey, strain, first, seed + start);
        // Whole villages first. They stay warm, so that near rivals of the best grouping turn up.
        constexpr double warm = 0.06;
        if (survey.tour.villages() > 1) districting.anneal(1, melting_heat, sweeps, warm);
        if (survey.tour.villages() == 1 || start % 4 == 0) {
            districting.anneal(first_cells[start], melting_heat, sweeps);
            if (first_cells[start] < usual_cells) districting.anneal(usual_cells, warm, sweeps / 4);
        }
        districting.refine(2 * usual_cells, 8 * usual_cells);
        drawings[start] = districting.drawing();
    });
    std::ranges::stable_sort(drawings, {}, &Drawing::value);
    std::set<std::vector<int>> shapes;
    std::vector<Drawing> unlike;
    for (Drawing& drawing : drawings) {
        if (shapes.insert(shape_of(drawing.patterns)).second) unlike.push_back(std::move(drawing));
    }
    return unlike;
}

Drawing refine_districts(const Week& week, const Survey& survey, const Strain& strain,
                         std::uint64_t seed, std::vector<Pattern> patterns) {
    Districting districting(week, survey, strain, std::move(patterns), seed);
    districting.refine(2 * usual_cells, 4 * static_cast<int>(survey.chores.size()));
    return districting.drawing();
}

}  // namespace rahyab::dispatch

// The hybrid genetic algorithm for street collection: annealed starts, bred trip by trip.
#include <algorithm>

#include "routing/methods/published/published.hpp"

namespace rahyab::methods {
namespace {

struct Individual {
    Roster roster;
    double cost = 0;
};

/// The entries of a duty from `first` up to `last`.
struct Part {
    int vehicle = 0;
    int first = 0;
    int last = 0;
};

enum class Extent { whole_trip, tail, middle };

class Breeder {
public:
    Breeder(const Method& method, Judge& judge, Random& random)
        : settings_(method.parameters), judge_(judge), random_(random) {}

    Individual annealed_start(const Limits& limits) {
        Individual current{judge_.greedy_roster(random_, 0.3)};
        for (int vehicle = 0; vehicle < judge_.vehicles(); ++vehicle) {
            judge_.mark_trips(vehicle, current.roster[vehicle]);
        }
        current.cost = judge_.cost(current.roster);
        Individual best = current;
        Individual trial;
        const double boltzmann = settings_.at("boltzmann");
        const int moves = static_cast<int>(settings_.at("moves_per_temperature"));
        double heat = settings_.at("temperature");
        while (heat >= settings_.at("final_temperature") && !limits.are_reached()) {
            for (int move = 0; move < moves; ++move) {
                trial.roster = current.roster;
                mutate(trial.roster);
                trial.cost = judge_.cost(trial.roster);
                if (trial.cost > current.cost - boltzmann * heat * std::log(1 - random_.uniform()))
                    continue;
                std::swap(current, trial);
                if (current.cost < best.cost) best = current;
            }
            heat *= settings_.at("cooling");
        }
        return best;
    }

    Individual child(const std::vector<Individual>& population) {
        Individual child = tournament(population);
        graft(child.roster, tournament(population).roster);
        if (random_.chance(settings_.at("mutation"))) mutate(child.roster);
        child.cost = judge_.cost(child.roster);
        return child;
    }

    /// Cuts the range of costs into equal bands and takes the best left in each, in turn. Rosters
    /// that cost over twice the best, as when they leave work out, only make up the numbers.
    std::vector<Individual> survivors(std::vector<Individual> all, std::size_t count) const {
        constexpr int band_count = 10;
        std::ranges::stable_sort(all, {}, &Individual::cost);
        while (all.size() > count && all.back().cost > 2 * all.front().cost) all.pop_back();
        const double least = all.front().cost;
        const double width = (all.back().cost - least) / band_count;
        std::vector<int> taken(band_count + 1);
        std::vector<std::pair<int, std::size_t>> turns;
        for (std::size_t index = 0; index < all.size(); ++index) {
            const int band = width > 0 ? static_cast<int>((all[index].cost - least) / width) : 0;
            turns.emplace_back(taken[band]++, index);
        }
        std::ranges::sort(turns);
        std::vector<Individual> kept;
        for (const auto& [turn, index] : turns) {
            if (kept.size() < count) kept.push_back(std::move(all[index]));
        }
        return kept;
    }

private:
    const Individual& tournament(const std::vector<Individual>& population) {
        const Individual& one = population[random_.below(population.size())];
        const Individual& other = population[random_.below(population.size())];
        return one.cost <= other.cost ? one : other;
    }

    Part random_part(const Roster& roster, Extent extent) {
        const int vehicle = random_.below(roster.size());
        const Duty& duty = roster[vehicle];
        const int at = random_.below(duty.size() + 1);
        Part part{vehicle, at, at};
        while (part.last < std::ssize(duty) && duty[part.last] != trip_end) ++part.last;
        while (extent == Extent::whole_trip && part.first > 0 && duty[part.first - 1] != trip_end) {
            --part.first;
        }
        if (extent == Extent::middle) part.last = random_.between(part.first, part.last);
        return part;
    }

    static Duty copy_of(const Roster& roster, Part part) {
        const Duty& duty = roster[part.vehicle];
        return {duty.begin() + part.first, duty.begin() + part.last};
    }

    static void replace(Roster& roster, Part part, const Duty& tasks) {
        Duty& duty = roster[part.vehicle];
        duty.insert(duty.erase(duty.begin() + part.first, duty.begin() + part.last), tasks.begin(),
                    tasks.end());
    }

    /// Swaps trips, tails or middles, or reverses a part. No edge needs flipping: the judge does
    /// it.
    void mutate(Roster& roster) {
        const int kind = random_.below(4);
        const Extent extent = kind == 0   ? Extent::whole_trip
                              : kind == 1 ? Extent::tail
                                          : Extent::middle;
        Part one = random_part(roster, extent);
        Part other = random_part(roster, extent);
        if (other.first < one.first) std::swap(one, other);
        if (kind == 3 || (one.vehicle == other.vehicle && other.first < one.last)) {
            Duty& duty = roster[one.vehicle];
            std::reverse(duty.begin() + one.first, duty.begin() + one.last);
            return;
        }
        const Duty moved = copy_of(roster, other);
        replace(roster, other, copy_of(roster, one));
        replace(roster, one, moved);
    }

    /// Takes a trip or a tail from the donor in place of one of its own. The tasks that this
    /// displaces take the places that the new ones had.
    void graft(Roster& roster, const Roster& donor) {
        const Extent extent = random_.chance(0.5) ? Extent::whole_trip : Extent::tail;
        const Duty gift = copy_of(donor, random_part(donor, extent));
        const Part part = random_part(roster, extent);
        const auto is_gift = [&](int task) { return std::ranges::count(gift, task) > 0; };
        Duty displaced = copy_of(roster, part);
        std::erase_if(displaced, is_gift);

        constexpr int marker = trip_end - 1;
        constexpr int vacant = trip_end - 2;
        replace(roster, part, {marker});
        auto next = displaced.begin();
        for (Duty& duty : roster) {
            for (int& task : duty) {
                if (is_gift(task)) task = next == displaced.end() ? vacant : *next++;
            }
            std::erase(duty, vacant);
        }
        Duty& duty = roster[part.vehicle];
        const auto place =
            duty.insert(duty.erase(std::ranges::find(duty, marker)), next, displaced.end());
        duty.insert(place, gift.begin(), gift.end());
    }

    const std::map<std::string, double>& settings_;
    Judge& judge_;
    Random& random_;
};

}  // namespace

void run_hybrid_genetic(const Method& method, Judge& judge, Limits& limits, Random& random) {
    const auto size = static_cast<std::size_t>(method.parameters.at("population"));
    Breeder breeder(method, judge, random);
    std::vector<Individual> population;
    while (population.empty() || (population.size() < size && !limits.are_reached())) {
        population.push_back(breeder.annealed_start(limits));
    }
    for (int generation = 0; generation < method.parameters.at("generations") &&
                             limits.next_round(judge.best_cost(), judge.best_unserved());
         ++generation) {
        std::vector<Individual> all = population;
        for (int born = 0; born < method.parameters.at("children") && !limits.are_reached();
             ++born) {
            all.push_back(breeder.child(population));
        }
        population = breeder.survivors(std::move(all), size);
    }
}

}  // namespace rahyab::methods

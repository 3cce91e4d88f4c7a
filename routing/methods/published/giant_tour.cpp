// Annealing and the genetic algorithm, which both see a plan as one sequence with separators.
#include <algorithm>

#include "routing/methods/published/published.hpp"

namespace rahyab::methods {
namespace {

/// Tasks, and separators that are numbered so that a tour is a permutation: -1, -2, ... pass to
/// the next vehicle, and those below them end a trip.
struct GiantTour {
    std::vector<int> genes;
    double cost = 0;
};

class Tours {
public:
    Tours(Decoder& decoder, Random& random)
        : decoder_(decoder), random_(random), encoding_(decoder.vehicles()) {}

    void price(GiantTour& tour) {
        for (Sequence& sequence : encoding_) sequence.clear();
        auto sequence = encoding_.begin();
        for (const int gene : tour.genes) {
            if (gene < 0 && gene > -decoder_.vehicles()) {
                ++sequence;
            } else {
                sequence->push_back(gene);
            }
        }
        tour.cost = decoder_.cost(encoding_);
    }

    /// Nearest-neighbour tours from random first tasks, the best first.
    std::vector<GiantTour> population(int size, const Limits& limits) {
        // A full truck unloads anyway; these let a trip end sooner.
        const int trip_ends = decoder_.allows_several_trips() ? decoder_.vehicles() : 0;
        std::vector<GiantTour> tours;
        while (tours.empty() || (std::ssize(tours) < size && !limits.are_reached())) {
            GiantTour& tour = tours.emplace_back();
            int separator = 0;
            for (const Sequence& sequence : decoder_.greedy_encoding(random_, 0.01)) {
                tour.genes.insert(tour.genes.end(), sequence.begin(), sequence.end());
                tour.genes.push_back(--separator);
            }
            tour.genes.pop_back();
            for (int end = 0; end < trip_ends; ++end) tour.genes.push_back(separator--);
            price(tour);
        }
        std::ranges::stable_sort(tours, {}, &GiantTour::cost);
        return tours;
    }

    void swap_two(std::vector<int>& genes) {
        const auto [first, last] = part_of(genes);
        std::iter_swap(first, last - 1);
    }

    void two_opt(std::vector<int>& genes) {
        const auto [first, last] = part_of(genes);
        std::reverse(first, last);
    }

    /// Moves up to three genes from one end of a part to the other.
    void or_opt(std::vector<int>& genes) {
        const auto [first, last] = part_of(genes);
        const auto length = std::min<std::ptrdiff_t>(random_.between(1, 3), last - first);
        std::rotate(first, random_.chance(0.5) ? first + length : last - length, last);
    }

    /// Keeps every other stretch of the mother, and fills the rest in the father's order.
    GiantTour cross(const GiantTour& mother, const GiantTour& father) {
        constexpr int cut_count = 4;
        const int size = static_cast<int>(mother.genes.size());
        const auto [lowest, highest] = std::ranges::minmax(mother.genes);
        std::vector<int> cuts(cut_count);
        for (int& cut : cuts) cut = random_.below(size);
        std::ranges::sort(cuts);
        std::vector<bool> is_kept(highest - lowest + 1, true);
        for (int pair = 0; pair < cut_count; pair += 2) {
            for (int at = cuts[pair]; at < cuts[pair + 1]; ++at)
                is_kept[mother.genes[at] - lowest] = false;
        }
        GiantTour child = mother;
        auto donor = father.genes.begin();
        for (int& gene : child.genes) {
            if (is_kept[gene - lowest]) continue;
            while (is_kept[*donor - lowest]) ++donor;
            gene = *donor++;
        }
        return child;
    }

    /// Tries as many random 2-opt and or-opt moves as there are genes, and keeps those that gain.
    void improve(GiantTour& tour, const Limits& limits) {
        for (std::size_t tries = 0; tries < tour.genes.size() && !limits.are_reached(); ++tries) {
            trial_.genes = tour.genes;
            tries % 2 == 0 ? two_opt(trial_.genes) : or_opt(trial_.genes);
            price(trial_);
            if (trial_.cost < tour.cost) std::swap(tour, trial_);
        }
    }

private:
    using Place = std::vector<int>::iterator;

    std::pair<Place, Place> part_of(std::vector<int>& genes) {
        const int one = random_.below(genes.size());
        const int other = random_.below(genes.size());
        return {genes.begin() + std::min(one, other), genes.begin() + std::max(one, other) + 1};
    }

    Decoder& decoder_;
    Random& random_;
    Encoding encoding_;
    GiantTour trial_;
};

/// Differences this small are rounding.
bool differs(double cost, double other) {
    return std::abs(cost - other) > 1e-9 * std::abs(other);
}

}  // namespace

void run_annealing(const Method& method, Decoder& decoder, Limits& limits, Random& random) {
    const auto& settings = method.parameters;
    Tours tours(decoder, random);
    GiantTour current =
        tours.population(static_cast<int>(settings.at("population")), limits).front();
    GiantTour trial;
    const auto moves =
        static_cast<std::size_t>(settings.at("moves_per_task")) * decoder.tasks().size();
    const double most_rejections = settings.at("rejections");
    double temperature = settings.at("temperature");
    int rejections = 0;
    while (rejections < most_rejections &&
           limits.next_round(decoder.best_cost(), decoder.best_unserved())) {
        for (std::size_t move = 0; move < moves && rejections < most_rejections; ++move) {
            if (move % 64 == 0 && limits.are_reached()) return;
            trial.genes = current.genes;
            const int kind = random.below(3);
            if (kind == 0) tours.swap_two(trial.genes);
            if (kind == 1) tours.two_opt(trial.genes);
            if (kind == 2) tours.or_opt(trial.genes);
            tours.price(trial);
            const bool is_accepted =
                trial.cost <= current.cost - temperature * std::log(1 - random.uniform());
            // A move that changes nothing must not keep a frozen run alive.
            rejections = is_accepted && differs(trial.cost, current.cost) ? 0 : rejections + 1;
            if (is_accepted) std::swap(current, trial);
        }
        temperature *= settings.at("cooling");
    }
}

void run_genetic(const Method& method, Decoder& decoder, Limits& limits, Random& random) {
    const auto& settings = method.parameters;
    Tours tours(decoder, random);
    std::vector<GiantTour> population =
        tours.population(static_cast<int>(settings.at("population")), limits);
    // The population is sorted, so the lower of two random places wins a tournament.
    const auto parent = [&]() -> const GiantTour& {
        const int one = random.below(population.size());
        return population[std::min(one, random.below(population.size()))];
    };
    int idle = 0;
    while (idle < settings.at("idle_generations") &&
           limits.next_round(decoder.best_cost(), decoder.best_unserved())) {
        const double best_before = decoder.best_cost();
        std::vector<GiantTour> next{population.front()};
        while (next.size() < population.size() && !limits.are_reached()) {
            GiantTour child = parent();
            if (random.chance(settings.at("crossover"))) child = tours.cross(child, parent());
            if (random.chance(settings.at("mutation"))) tours.swap_two(child.genes);
            tours.price(child);
            tours.improve(child, limits);
            next.push_back(std::move(child));
        }
        population = std::move(next);
        std::ranges::stable_sort(population, {}, &GiantTour::cost);
        idle = differs(decoder.best_cost(), best_before) ? 0 : idle + 1;
    }
}

}  // namespace rahyab::methods

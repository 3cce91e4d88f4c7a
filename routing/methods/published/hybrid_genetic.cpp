// The hybrid genetic algorithm for street collection: annealed starts, bred trip by trip.
#include <algorithm>

#include "routing/methods/published/published.hpp"

namespace rahyab::methods {
namespace {

struct Individual {
    Encoding encoding;
    double cost = 0;
};

/// The entries of a sequence from `first` up to `last`.
struct Part {
    int vehicle = 0;
    int first = 0;
    int last = 0;
};

enum class Extent { whole_trip, tail, middle };

class Breeder {
public:
    Breeder(const Method& method, Decoder& decoder, Random& random)
        : settings_(method.parameters), decoder_(decoder), random_(random) {}

    Individual annealed_start(const Limits& limits) {
        Individual current{decoder_.greedy_encoding(random_, 0.3)};
        for (int vehicle = 0; vehicle < decoder_.vehicles(); ++vehicle) {
            decoder_.mark_trips(vehicle, current.encoding[vehicle]);
        }
        current.cost = decoder_.cost(current.encoding);
        Individual best = current;
        Individual trial;
        const double boltzmann = settings_.at("boltzmann");
        const int moves = static_cast<int>(settings_.at("moves_per_temperature"));
        double heat = settings_.at("temperature");
        while (heat >= settings_.at("final_temperature") && !limits.are_reached()) {
            for (int move = 0; move < moves && !limits.are_reached(); ++move) {
                trial.encoding = current.encoding;
                mutate(trial.encoding);
                trial.cost = decoder_.cost(trial.encoding);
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
        graft(child.encoding, tournament(population).encoding);
        if (random_.chance(settings_.at("mutation"))) mutate(child.encoding);
        child.cost = decoder_.cost(child.encoding);
        return child;
    }

    /// Cuts the range of costs into equal bands and takes the best left in each, in turn. Encodings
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

    Part random_part(const Encoding& encoding, Extent extent) {
        const int vehicle = random_.below(encoding.size());
        const Sequence& sequence = encoding[vehicle];
        const int at = random_.below(sequence.size() + 1);
        Part part{vehicle, at, at};
        while (part.last < std::ssize(sequence) && sequence[part.last] != trip_end) ++part.last;
        while (extent == Extent::whole_trip && part.first > 0 &&
               sequence[part.first - 1] != trip_end) {
            --part.first;
        }
        if (extent == Extent::middle) part.last = random_.between(part.first, part.last);
        return part;
    }

    static Sequence copy_of(const Encoding& encoding, Part part) {
        const Sequence& sequence = encoding[part.vehicle];
        return {sequence.begin() + part.first, sequence.begin() + part.last};
    }

    static void replace(Encoding& encoding, Part part, const Sequence& tasks) {
        Sequence& sequence = encoding[part.vehicle];
        sequence.insert(sequence.erase(sequence.begin() + part.first, sequence.begin() + part.last),
                        tasks.begin(), tasks.end());
    }

    /// Swaps trips, tails or middles, or reverses a part. No edge needs flipping: the decoder does
    /// it.
    void mutate(Encoding& encoding) {
        const int kind = random_.below(4);
        const Extent extent = kind == 0   ? Extent::whole_trip
                              : kind == 1 ? Extent::tail
                                          : Extent::middle;
        Part one = random_part(encoding, extent);
        Part other = random_part(encoding, extent);
        if (other.first < one.first) std::swap(one, other);
        if (kind == 3 || (one.vehicle == other.vehicle && other.first < one.last)) {
            Sequence& sequence = encoding[one.vehicle];
            std::reverse(sequence.begin() + one.first, sequence.begin() + one.last);
            return;
        }
        const Sequence moved = copy_of(encoding, other);
        replace(encoding, other, copy_of(encoding, one));
        replace(encoding, one, moved);
    }

    /// Takes a trip or a tail from the donor in place of one of its own. The tasks that this
    /// displaces take the places that the new ones had.
    void graft(Encoding& encoding, const Encoding& donor) {
        const Extent extent = random_.chance(0.5) ? Extent::whole_trip : Extent::tail;
        const Sequence gift = copy_of(donor, random_part(donor, extent));
        const Part part = random_part(encoding, extent);
        const auto is_gift = [&](int task) { return std::ranges::count(gift, task) > 0; };
        Sequence displaced = copy_of(encoding, part);
        std::erase_if(displaced, is_gift);

        constexpr int marker = trip_end - 1;
        constexpr int vacant = trip_end - 2;
        replace(encoding, part, {marker});
        auto next = displaced.begin();
        for (Sequence& sequence : encoding) {
            for (int& task : sequence) {
                if (is_gift(task)) task = next == displaced.end() ? vacant : *next++;
            }
            std::erase(sequence, vacant);
        }
        Sequence& sequence = encoding[part.vehicle];
        const auto place = sequence.insert(sequence.erase(std::ranges::find(sequence, marker)),
                                           next, displaced.end());
        sequence.insert(place, gift.begin(), gift.end());
    }

    const std::map<std::string, double>& settings_;
    Decoder& decoder_;
    Random& random_;
};

}  // namespace

void run_hybrid_genetic(const Method& method, Decoder& decoder, Limits& limits, Random& random) {
    const auto size = static_cast<std::size_t>(method.parameters.at("population"));
    Breeder breeder(method, decoder, random);
    std::vector<Individual> population;
    while (population.empty() || (population.size() < size && !limits.are_reached())) {
        population.push_back(breeder.annealed_start(limits));
    }
    for (int generation = 0; generation < method.parameters.at("generations") &&
                             limits.next_round(decoder.best_cost(), decoder.best_unserved());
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

// The firefly algorithm on random keys, in its basic and its improved form.
#include <algorithm>
#include <numeric>

#include "routing/methods/published/published.hpp"

namespace rahyab::methods {
namespace {

/// For n tasks: n keys for the order, then two sets of n for the vehicle. All lie in [0, 1).
struct Firefly {
    std::vector<double> keys;
    Encoding encoding;
    double cost = model::never;
};

class Swarm {
public:
    Swarm(const Method& method, Decoder& decoder, const Limits& limits, Random& random)
        : alpha_(method.parameters.at("alpha")),
          beta0_(method.parameters.at("beta0")),
          gamma_(method.parameters.at("gamma")),
          is_improved_(method.name == "improved-firefly"),
          decoder_(decoder),
          random_(random),
          tasks_(decoder.tasks()),
          flies_(static_cast<std::size_t>(method.parameters.at("fireflies"))) {
        for (Firefly& fly : flies_) {
            fly.keys.resize(3 * tasks_.size());
            for (double& key : fly.keys) key = random_.uniform();
            decode(fly);
            if (limits.are_reached()) break;
        }
    }

    void fly_one_round(const Limits& limits) {
        for (Firefly& fly : flies_) {
            if (limits.are_reached()) return;
            bool has_moved = false;
            for (const Firefly& other : flies_) {
                if (other.cost >= fly.cost || limits.are_reached()) continue;
                approach(fly, other);
                has_moved = true;
            }
            if (!has_moved) wander(fly);
            if (is_improved_) two_opt(fly, limits);
        }
    }

private:
    /// The distance is a mean over the keys; a sum would leave no attraction in a large problem.
    void approach(Firefly& fly, const Firefly& brighter) {
        double squared = 0;
        for (std::size_t at = 0; at < fly.keys.size(); ++at) {
            squared += (brighter.keys[at] - fly.keys[at]) * (brighter.keys[at] - fly.keys[at]);
        }
        const double pull =
            beta0_ * std::exp(-gamma_ * squared / static_cast<double>(fly.keys.size()));
        for (std::size_t at = 0; at < fly.keys.size(); ++at) {
            fly.keys[at] += pull * (brighter.keys[at] - fly.keys[at]) + jitter();
        }
        decode(fly);
    }

    /// The move of a firefly that sees none brighter.
    void wander(Firefly& fly) {
        for (std::size_t at = 0; at < fly.keys.size(); ++at) {
            fly.keys[at] +=
                is_improved_ ? random_.uniform() * (best_.keys[at] - fly.keys[at]) : jitter();
        }
        decode(fly);
    }

    double jitter() { return alpha_ * (random_.uniform() - 0.5); }

    /// A task that its own vehicle cannot take goes to the next that can.
    void decode(Firefly& fly) {
        for (double& key : fly.keys) key = std::clamp(key, 0.0, 1 - 1e-9);
        std::vector<int> order(tasks_.size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::stable_sort(order, {}, [&](int index) { return fly.keys[index]; });
        const int vehicles = decoder_.vehicles();
        const std::size_t vehicle_keys = tasks_.size() * random_.between(1, 2);
        fly.encoding.assign(vehicles, {});
        for (const int index : order) {
            const int wanted = static_cast<int>(fly.keys[vehicle_keys + index] * vehicles);
            for (int step = 0; step <= vehicles; ++step) {
                const int vehicle = (wanted + step) % vehicles;
                fly.encoding[vehicle].push_back(tasks_[index]);
                if (step == vehicles || decoder_.admits(vehicle, fly.encoding[vehicle])) break;
                fly.encoding[vehicle].pop_back();
            }
        }
        price(fly);
    }

    void price(Firefly& fly) {
        fly.cost = decoder_.cost(fly.encoding);
        if (fly.cost < best_.cost) best_ = fly;
    }

    /// One pass over each route. The tasks of a reversed part exchange their order keys too.
    void two_opt(Firefly& fly, const Limits& limits) {
        const auto order_key = [&](int task) -> double& {
            return fly.keys[std::ranges::lower_bound(tasks_, task) - tasks_.begin()];
        };
        for (int vehicle = 0; vehicle < decoder_.vehicles(); ++vehicle) {
            Sequence& sequence = fly.encoding[vehicle];
            double cost = decoder_.cost(vehicle, sequence);
            for (auto first = sequence.begin(); first != sequence.end() && !limits.are_reached();
                 ++first) {
                for (auto last = first + 1; last != sequence.end() && !limits.are_reached();
                     ++last) {
                    std::reverse(first, last + 1);
                    const double trial = decoder_.cost(vehicle, sequence);
                    if (trial >= cost) {
                        std::reverse(first, last + 1);
                        continue;
                    }
                    cost = trial;
                    for (auto one = first, other = last; one < other; ++one, --other) {
                        std::swap(order_key(*one), order_key(*other));
                    }
                }
            }
        }
        price(fly);
    }

    double alpha_;
    double beta0_;
    double gamma_;
    bool is_improved_;
    Decoder& decoder_;
    Random& random_;
    const std::vector<int>& tasks_;
    std::vector<Firefly> flies_;
    Firefly best_;
};

}  // namespace

void run_firefly(const Method& method, Decoder& decoder, Limits& limits, Random& random) {
    Swarm swarm(method, decoder, limits, random);
    for (int round = 0; round < method.parameters.at("rounds") &&
                        limits.next_round(decoder.best_cost(), decoder.best_unserved());
         ++round) {
        swarm.fly_one_round(limits);
    }
}

}  // namespace rahyab::methods

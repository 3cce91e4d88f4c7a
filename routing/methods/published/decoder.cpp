#include "routing/methods/published/decoder.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "routing/kernel/days/edits.hpp"
#include "routing/kernel/days/mode_choice.hpp"
#include "routing/kernel/gate/complete.hpp"
#include "routing/model/cargo.hpp"
#include "routing/packing/floor_packer.hpp"

namespace rahyab::methods {
namespace {

/// Enough for the published corner rules and a little more.
constexpr int packing_effort = 3;

/// Gives each repeat visit a part of the day of its own, so that every least gap holds by itself.
model::Problem with_gaps_as_windows(model::Problem problem) {
    model::Window day{model::never, 0};
    for (const model::VehicleType& type : problem.vehicle_types) {
        day.open = std::min(day.open, type.shift.open);
        day.close = std::max(day.close, std::min(type.shift.close, type.shift.open + 86'400));
    }
    std::vector<model::Task>& tasks = problem.tasks;
    std::vector<int> visits_from(tasks.size(), 1);
    for (std::size_t task = tasks.size(); task-- > 0;) {
        if (tasks[task].follows >= 0) visits_from[tasks[task].follows] += visits_from[task];
    }
    for (model::Task& task : tasks) {
        if (task.follows < 0) continue;
        model::Window& earlier = tasks[task.follows].window;
        const double gap = task.least_gap_seconds;
        const int visits = visits_from[task.follows];
        const double first = std::max(earlier.open, day.open);
        const double spare = std::min(task.window.close, day.close) - first - gap * (visits - 1);
        earlier.close =
            std::min(earlier.close, std::max(first + spare / visits, task.window.open - gap));
        task.window.open = std::max(task.window.open, earlier.close + gap);
        task.follows = -1;
    }
    return problem;
}

/// The caller's problem has the wider windows, so the plan itself must say where to wait.
void write_waits(const model::Problem& narrowed, model::Route& route) {
    for (model::Call& call : route.calls) {
        if (call.kind != model::CallKind::task) continue;
        call.not_before = std::max(call.not_before, narrowed.tasks[call.index].window.open);
    }
}

/// What leaving out each task weighs: 1 at least, and more than all those of a lower priority.
std::vector<double> weights_of(const model::PriorityLevels& levels) {
    std::vector<double> weights(levels.of_task.size());
    double below = 0;
    for (int level = levels.count - 1; level >= 0; --level) {
        const double unit = below + 1;
        for (std::size_t task = 0; task < weights.size(); ++task) {
            if (levels.of_task[task] != level) continue;
            const double share = static_cast<double>(levels.worth[task]) / levels.mean_worth;
            weights[task] = unit * (levels.is_weighted ? 1 + 100 * share : 1);
            below += weights[task];
        }
    }
    return weights;
}

struct Price {
    std::uint64_t key = 0;
    double cost = 0;
    double missing = 0;  ///< The importance of the tasks left out.
    int served = 0;
};

}  // namespace

class Decoder::Pricer {
public:
    Pricer(const model::Problem& original, const Limits& limits, int threads)
        : problem(with_gaps_as_windows(original)),
          work(problem, threads),
          limits_(limits),
          weights_(weights_of(work.levels)),
          solution_(work),
          chooser_(solution_) {
        for (const model::VehicleType& type : problem.vehicle_types) {
            packers_.emplace_back(type.floor.value_or(packing::Floor{}), problem.unload_in_order);
        }
        for (int task = 0; task < work.task_count; ++task) {
            double dearest = -1;
            for (int type = 0; type < std::ssize(work.rules); ++type) {
                const Price alone = price(type, {task});
                if (alone.served == 1) dearest = std::max(dearest, alone.cost);
            }
            if (dearest < 0) continue;
            tasks.push_back(task);
            penalty += 2 * dearest;
        }
    }

    Price price(int type, const Sequence& sequence) {
        std::uint64_t key = Random(type).next();
        for (const int entry : sequence) {
            key = (key ^ (key >> 31U) ^ static_cast<std::uint64_t>(std::max(entry, -1) + 2)) *
                  0x9e3779b97f4a7c15ULL;
        }
        Price& known = known_[key >> (64U - cache_bits)];
        if (known.key == key) return known;
        drive(type, sequence);
        const int served = solution_.score().vehicles > 0 ? solution_.day(0).summary.tasks : 0;
        known = {key, served > 0 ? solution_.day(0).cost.money : 0, 0, served};
        for (const int entry : sequence) {
            if (entry >= 0 && !solution_.is_served(entry)) known.missing += weights_[entry];
        }
        return known;
    }

    /// Counts the tasks of the sequence that do not fit.
    void count_left_out(int type, const Sequence& sequence, model::Rank& rank) {
        drive(type, sequence);
        for (const int entry : sequence) {
            if (entry >= 0 && !solution_.is_served(entry)) work.levels.leave_out(entry, rank);
        }
    }

    double cost_of(const Price& price) const {
        const bool idles = problem.preferences.use_every_vehicle && price.served == 0;
        return price.cost + penalty * (price.missing + (idles ? 0.5 : 0));
    }

    /// Adds to the sequence from `waiting` until nothing more fits. Once the time is over it takes
    /// as many of the nearest as fit in one go, so that even then there is a whole plan.
    void fill(int type, Sequence& sequence, std::vector<int>& waiting, Random& random,
              double noise) {
        std::vector<int> candidates = waiting;
        std::erase_if(candidates, [&](int task) { return work.rules[type].may_serve[task] == 0; });
        while (!candidates.empty() && !limits_.are_reached()) {
            // The first choice is the freest, or all starts would look alike.
            const int choices = static_cast<int>(candidates.size());
            const int reach = sequence.empty() && noise > 0 ? choices
                              : random.chance(noise)        ? std::min(choices, 3)
                                                            : 1;
            append_nearest(type, sequence, candidates, random.below(reach));
            if (price(type, sequence).missing > 0) sequence.pop_back();
        }
        while (!candidates.empty()) append_nearest(type, sequence, candidates, 0);
        drive(type, sequence);
        const auto is_served = [&](int task) { return solution_.is_served(task); };
        std::erase_if(sequence, std::not_fn(is_served));
        std::erase_if(waiting, is_served);
    }

    kernel::Itinerary itinerary(int type, const Sequence& sequence) {
        drive(type, sequence);
        kernel::Itinerary result{type, {}};
        if (solution_.score().vehicles == 0) return result;
        for (const int index : solution_.nodes_of(0)) {
            const kernel::Node& node = work.nodes[index];
            if (node.task >= 0) result.entries.push_back({model::CallKind::task, node.task});
            if (node.is_transfer) result.entries.push_back({model::CallKind::transfer, node.site});
        }
        return result;
    }

    const model::Problem problem;
    const kernel::Workspace work;
    std::vector<int> tasks;
    std::vector<int> types;  ///< Of each vehicle.
    double penalty = 1;
    Encoding best;
    double best_cost = model::never;
    model::Rank best_rank;
    int best_served = 0;

private:
    static constexpr unsigned cache_bits = 16;

    /// Moves the candidate that is `rank` places from the nearest to the end of the sequence.
    void append_nearest(int type, Sequence& sequence, std::vector<int>& candidates,
                        int rank) const {
        const kernel::VehicleRules& rules = work.rules[type];
        const int from = sequence.empty() ? rules.starts.front() : work.first_node(sequence.back());
        const auto next = candidates.begin() + rank;
        std::ranges::nth_element(candidates, next, {}, [&](int task) {
            return std::pair(rules.legs->cost(from, work.first_node(task)), task);
        });
        sequence.push_back(*next);
        candidates.erase(next);
    }

    /// Makes `solution_` the sequence less what does not fit, cut short where time runs out.
    void drive(int type, const Sequence& sequence) {
        load_trips(type, sequence);
        if (try_first(type, nodes_.size())) return;
        std::size_t good = 0;
        for (std::size_t bad = nodes_.size(); bad - good > 1;) {
            const std::size_t middle = (good + bad) / 2;
            (try_first(type, middle) ? good : bad) = middle;
        }
        try_first(type, good);
    }

    bool try_first(int type, std::size_t count) {
        solution_.undo();
        const std::vector<int> nodes = as_day(work, type, std::span(nodes_).first(count));
        if (nodes.empty()) return true;
        const int day = solution_.new_day({type});
        set_day(solution_, day, nodes);
        if (work.uses.modes || work.uses.breaks) chooser_.improve_day(day);
        return solution_.score().is_feasible();
    }

    void load_trips(int type, const Sequence& sequence) {
        const kernel::VehicleRules& rules = work.rules[type];
        nodes_.clear();
        int trips = 1;
        const auto empty_truck = [&] {
            trip_.clear();
            load_.assign(work.dimensions, Amount());
        };
        empty_truck();
        for (const int entry : sequence) {
            if (entry >= 0 && (!rules.may_serve[entry] || take(type, entry))) continue;
            if (trip_.empty() || rules.transfers.empty() || trips >= rules.most_trips) continue;
            nodes_.push_back(rules.transfers.front());
            ++trips;
            empty_truck();
            if (entry >= 0) take(type, entry);
        }
    }

    bool take(int type, int task) {
        const Amount* demand = work.demand(task);
        for (int d = 0; d < work.dimensions; ++d) {
            if (load_[d] + demand[d] > work.rules[type].capacity[d]) return false;
        }
        trip_.push_back(task);
        if (problem.vehicle_types[type].floor &&
            !packers_[type].fits(model::cargo_of(problem, trip_), packing_effort)) {
            trip_.pop_back();
            return false;
        }
        for (int d = 0; d < work.dimensions; ++d) load_[d] += demand[d];
        nodes_.push_back(work.first_node(task));
        return true;
    }

    const Limits& limits_;
    std::vector<double> weights_;  ///< By task.
    kernel::Solution solution_;    ///< It holds one day at a time.
    kernel::ModeChooser chooser_;
    std::vector<packing::FloorPacker> packers_;
    std::vector<Price> known_ = std::vector<Price>(std::size_t{1} << cache_bits);
    std::vector<int> nodes_;
    std::vector<int> trip_;
    std::vector<Amount> load_;
};

Decoder::Decoder(const model::Problem& problem, const Limits& limits, int threads)
    : pricer_(std::make_unique<Pricer>(problem, limits, threads)) {
    // Idle vehicles only dilute the methods' moves, so a few more than a greedy plan's are kept.
    constexpr int spare_vehicles = 2;
    Random random(1);
    for (int type = 0; type < std::ssize(problem.vehicle_types); ++type) {
        std::vector<int> waiting = tasks();
        int spares = 0;
        for (int used = 0; used < problem.vehicle_types[type].count; ++used) {
            Sequence sequence;
            pricer_->fill(type, sequence, waiting, random, 0);
            if (sequence.empty() && !problem.preferences.use_every_vehicle &&
                ++spares > spare_vehicles)
                break;
            pricer_->types.push_back(type);
        }
    }
}

Decoder::~Decoder() = default;

const std::vector<int>& Decoder::tasks() const {
    return pricer_->tasks;
}

int Decoder::vehicles() const {
    return static_cast<int>(pricer_->types.size());
}

bool Decoder::allows_several_trips() const {
    return pricer_->work.uses.trips;
}

double Decoder::cost(int vehicle, const Sequence& sequence) {
    return pricer_->cost_of(pricer_->price(pricer_->types[vehicle], sequence));
}

bool Decoder::admits(int vehicle, const Sequence& sequence) {
    return pricer_->price(pricer_->types[vehicle], sequence).missing == 0;
}

double Decoder::cost(const Encoding& encoding) {
    model::Rank rank = pricer_->work.levels.empty_rank();
    double total = 0;
    int served = 0;
    for (int vehicle = 0; vehicle < vehicles(); ++vehicle) {
        const Price price = pricer_->price(pricer_->types[vehicle], encoding[vehicle]);
        total += pricer_->cost_of(price);
        served += price.served;
        rank.objective += price.cost;
        if (price.served == 0 && pricer_->problem.preferences.use_every_vehicle)
            ++rank.idle_vehicles;
    }
    // The total steers the methods. With many priorities it is too coarse to choose the best.
    constexpr double rounding = 1e-9;
    if (total > pricer_->best_cost * (1 + rounding)) return total;
    for (int vehicle = 0; vehicle < vehicles() && served < std::ssize(tasks()); ++vehicle) {
        pricer_->count_left_out(pricer_->types[vehicle], encoding[vehicle], rank);
    }
    if (pricer_->best.empty() || rank.beats(pricer_->best_rank)) {
        pricer_->best = encoding;
        pricer_->best_cost = total;
        pricer_->best_rank = std::move(rank);
        pricer_->best_served = served;
    }
    return total;
}

void Decoder::mark_trips(int vehicle, Sequence& sequence) {
    int last_task = -1;
    for (const auto& [kind, index] :
         pricer_->itinerary(pricer_->types[vehicle], sequence).entries) {
        if (kind == model::CallKind::task) {
            last_task = index;
        } else {
            sequence.insert(std::ranges::find(sequence, last_task) + 1, trip_end);
        }
    }
}

Encoding Decoder::greedy_encoding(Random& random, double noise) {
    Encoding encoding(vehicles());
    std::vector<int> turns(vehicles());
    std::iota(turns.begin(), turns.end(), 0);
    random.shuffle(turns);
    std::vector<int> waiting = tasks();
    for (const int vehicle : turns) {
        pricer_->fill(pricer_->types[vehicle], encoding[vehicle], waiting, random, noise);
    }
    for (const int task : waiting) encoding[random.below(vehicles())].push_back(task);
    return encoding;
}

double Decoder::best_cost() const {
    return pricer_->best_cost;
}

int Decoder::best_unserved() const {
    return static_cast<int>(tasks().size()) - pricer_->best_served;
}

model::Plan Decoder::best_plan() {
    std::vector<kernel::Itinerary> itineraries;
    itineraries.reserve(pricer_->best.size());
    for (int vehicle = 0; vehicle < std::ssize(pricer_->best); ++vehicle) {
        itineraries.push_back(pricer_->itinerary(pricer_->types[vehicle], pricer_->best[vehicle]));
    }
    model::Plan plan = kernel::complete(pricer_->problem, itineraries);
    for (model::Route& route : plan.routes) write_waits(pricer_->problem, route);
    return plan;
}

}  // namespace rahyab::methods

#include "routing/methods/published/judge.hpp"

#include <algorithm>
#include <numeric>

#include "routing/kernel/mode_choice.hpp"
#include "routing/model/cargo.hpp"
#include "routing/model/evaluator.hpp"
#include "routing/packing/floor_packer.hpp"
#include "routing/search/drivers/search.hpp"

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

struct Price {
    std::uint64_t key = 0;
    double cost = 0;
    double missing = 0;  ///< The importance of the tasks left out.
    int served = 0;
};

}  // namespace

class Judge::Pricer {
public:
    Pricer(const model::Problem& original, int threads)
        : problem(with_gaps_as_windows(original)),
          work(problem, threads),
          windows_(search::given_windows(problem)),
          chooser_(work) {
        for (const model::VehicleType& type : problem.vehicle_types) {
            packers_.emplace_back(type.floor.value_or(packing::Floor{}), problem.unload_in_order);
        }
        for (int task = 0; task < work.task_count; ++task) {
            double dearest = -1;
            for (int type = 0; type < std::ssize(work.fleets); ++type) {
                const Price alone = price(type, {task});
                if (alone.served == 1) dearest = std::max(dearest, alone.cost);
            }
            if (dearest < 0) continue;
            tasks.push_back(task);
            penalty += 2 * dearest;
        }
    }

    Price price(int type, const Duty& duty) {
        std::uint64_t key = Random(type).next();
        for (const int entry : duty) {
            key = (key ^ (key >> 31U) ^ static_cast<std::uint64_t>(std::max(entry, -1) + 2)) *
                  0x9e3779b97f4a7c15ULL;
        }
        Price& known = known_[key >> (64U - cache_bits)];
        if (known.key == key) return known;
        drive(type, duty);
        known = {key, tour_.tasks > 0 ? tour_.cost : 0, 0, tour_.tasks};
        if (tour_.tasks == std::ranges::count_if(duty, [](int entry) { return entry >= 0; })) {
            return known;
        }
        for (const int entry : duty) known.missing += entry >= 0 ? work.importance[entry] : 0;
        for (const search::Visit& visit : tour_.visits) {
            if (work.is_task(visit.stop)) known.missing -= work.importance[visit.stop];
        }
        return known;
    }

    double cost_of(const Price& price) const {
        const bool idles = problem.preferences.use_every_vehicle && price.served == 0;
        return price.cost + penalty * (price.missing + (idles ? 0.5 : 0));
    }

    /// Adds to the duty from `waiting` until nothing more fits.
    void fill(int type, Duty& duty, std::vector<int>& waiting, Random& random, double whim) {
        const search::Fleet& fleet = work.fleets[type];
        std::vector<int> candidates = waiting;
        while (!candidates.empty()) {
            const int from = duty.empty() ? fleet.starts.front() : first_node(duty.back());
            std::ranges::sort(candidates, {}, [&](int task) {
                return std::pair(fleet.legs->cost(fleet.legs->cell(from, first_node(task))), task);
            });
            // The first choice is the freest, or all starts would look alike.
            const int choices = static_cast<int>(candidates.size());
            const int reach = duty.empty() && whim > 0 ? choices
                              : random.chance(whim)    ? std::min(choices, 3)
                                                       : 1;
            const auto next = candidates.begin() + random.below(reach);
            duty.push_back(*next);
            candidates.erase(next);
            if (price(type, duty).missing > 0) {
                duty.pop_back();
            } else {
                std::erase(waiting, duty.back());
            }
        }
    }

    search::Itinerary itinerary(int type, const Duty& duty) {
        drive(type, duty);
        search::Itinerary result{type, {}};
        for (int at = 1; at + 1 < tour_.size(); ++at) {
            const search::Node& node = work.nodes[tour_.visits[at].node];
            const bool is_task = work.is_task(node.stop);
            result.entries.push_back({is_task ? model::CallKind::task : model::CallKind::transfer,
                                      is_task ? node.stop : node.site});
        }
        return result;
    }

    const model::Problem problem;
    const search::Workspace work;
    std::vector<int> tasks;
    std::vector<int> types;  ///< Of each vehicle.
    double penalty = 1;
    Roster best;
    double best_cost = model::never;
    int best_served = 0;

private:
    static constexpr unsigned cache_bits = 16;

    int first_node(int task) const { return work.nodes_of(task).front(); }

    /// Makes `tour_` the duty less what does not fit, cut short where time runs out.
    void drive(int type, const Duty& duty) {
        load_trips(type, duty);
        tour_.type = type;
        if (try_first(nodes_.size())) return;
        std::size_t good = 0;
        for (std::size_t bad = nodes_.size(); bad - good > 1;) {
            const std::size_t middle = (good + bad) / 2;
            (try_first(middle) ? good : bad) = middle;
        }
        try_first(good);
    }

    bool try_first(std::size_t count) {
        tour_.earliest_leave = 0;
        search::assign(work, windows_, tour_, std::span(nodes_).first(count));
        if (tour_.tasks == 0) return true;
        if (work.uses.modes) chooser_.improve(windows_, tour_);
        return tour_.is_drivable;
    }

    void load_trips(int type, const Duty& duty) {
        const search::Fleet& fleet = work.fleets[type];
        nodes_.clear();
        int trips = 1;
        const auto empty_truck = [&] {
            trip_.clear();
            load_.assign(work.dimensions, 0);
        };
        empty_truck();
        for (const int entry : duty) {
            if (entry >= 0 && (!fleet.may_serve[entry] || take(type, entry))) continue;
            if (trip_.empty() || fleet.transfers.empty() || trips >= fleet.most_trips) continue;
            nodes_.push_back(fleet.transfers.front());
            ++trips;
            empty_truck();
            if (entry >= 0) take(type, entry);
        }
    }

    bool take(int type, int task) {
        const double* demand = work.demand(task);
        for (int d = 0; d < work.dimensions; ++d) {
            if (load_[d] + demand[d] > work.fleets[type].limits[d]) return false;
        }
        trip_.push_back(task);
        if (problem.vehicle_types[type].floor &&
            !packers_[type].fits(model::cargo_of(problem, trip_), packing_effort)) {
            trip_.pop_back();
            return false;
        }
        for (int d = 0; d < work.dimensions; ++d) load_[d] += demand[d];
        nodes_.push_back(first_node(task));
        return true;
    }

    search::Windows windows_;
    search::ModeChooser chooser_;
    std::vector<packing::FloorPacker> packers_;
    std::vector<Price> known_ = std::vector<Price>(std::size_t{1} << cache_bits);
    search::Tour tour_;
    std::vector<int> nodes_;
    std::vector<int> trip_;
    std::vector<double> load_;
};

Judge::Judge(const model::Problem& problem, int threads)
    : pricer_(std::make_unique<Pricer>(problem, threads)) {
    // Idle vehicles only dilute the methods' moves, so a few more than a greedy plan's are kept.
    constexpr int spare_vehicles = 2;
    Random random(1);
    for (int type = 0; type < std::ssize(problem.vehicle_types); ++type) {
        std::vector<int> waiting = tasks();
        int spares = 0;
        for (int used = 0; used < problem.vehicle_types[type].count; ++used) {
            Duty duty;
            pricer_->fill(type, duty, waiting, random, 0);
            if (duty.empty() && !problem.preferences.use_every_vehicle && ++spares > spare_vehicles)
                break;
            pricer_->types.push_back(type);
        }
    }
}

Judge::~Judge() = default;

const std::vector<int>& Judge::tasks() const {
    return pricer_->tasks;
}

int Judge::vehicles() const {
    return static_cast<int>(pricer_->types.size());
}

bool Judge::allows_several_trips() const {
    return std::ranges::any_of(pricer_->work.fleets, [](const search::Fleet& fleet) {
        return !fleet.transfers.empty() && fleet.most_trips > 1;
    });
}

double Judge::cost(int vehicle, const Duty& duty) {
    return pricer_->cost_of(pricer_->price(pricer_->types[vehicle], duty));
}

bool Judge::admits(int vehicle, const Duty& duty) {
    return pricer_->price(pricer_->types[vehicle], duty).missing == 0;
}

double Judge::cost(const Roster& roster) {
    double total = 0;
    int served = 0;
    for (int vehicle = 0; vehicle < vehicles(); ++vehicle) {
        const Price price = pricer_->price(pricer_->types[vehicle], roster[vehicle]);
        total += pricer_->cost_of(price);
        served += price.served;
    }
    if (total < pricer_->best_cost) {
        pricer_->best = roster;
        pricer_->best_cost = total;
        pricer_->best_served = served;
    }
    return total;
}

void Judge::mark_trips(int vehicle, Duty& duty) {
    int last_task = -1;
    for (const auto& [kind, index] : pricer_->itinerary(pricer_->types[vehicle], duty).entries) {
        if (kind == model::CallKind::task) {
            last_task = index;
        } else {
            duty.insert(std::ranges::find(duty, last_task) + 1, trip_end);
        }
    }
}

Roster Judge::greedy_roster(Random& random, double whim) {
    Roster roster(vehicles());
    std::vector<int> turns(vehicles());
    std::iota(turns.begin(), turns.end(), 0);
    random.shuffle(turns);
    std::vector<int> waiting = tasks();
    for (const int vehicle : turns) {
        pricer_->fill(pricer_->types[vehicle], roster[vehicle], waiting, random, whim);
    }
    for (const int task : waiting) roster[random.below(vehicles())].push_back(task);
    return roster;
}

double Judge::best_cost() const {
    return pricer_->best_cost;
}

int Judge::best_unserved() const {
    return static_cast<int>(tasks().size()) - pricer_->best_served;
}

model::Plan Judge::best_plan() {
    Roster roster = pricer_->best;
    while (true) {
        std::vector<search::Itinerary> itineraries;
        std::vector<int> owners;
        for (int vehicle = 0; vehicle < std::ssize(roster); ++vehicle) {
            search::Itinerary itinerary =
                pricer_->itinerary(pricer_->types[vehicle], roster[vehicle]);
            if (itinerary.entries.empty()) continue;
            itineraries.push_back(std::move(itinerary));
            owners.push_back(vehicle);
        }
        model::Plan plan = search::complete(pricer_->problem, itineraries);
        for (model::Route& route : plan.routes) write_waits(pricer_->problem, route);
        const model::Evaluation evaluation = model::evaluate(pricer_->problem, plan);
        if (evaluation.feasible()) return plan;

        // Traffic was only estimated. The task that is late goes, or else the last of the day.
        const model::Violation& violation = evaluation.violations.front();
        const model::Call& call = plan.routes[violation.route].calls[violation.call];
        Duty& duty = roster[owners[violation.route]];
        if (call.kind != model::CallKind::task || std::erase(duty, call.index) == 0)
            duty.pop_back();
    }
}

}  // namespace rahyab::methods

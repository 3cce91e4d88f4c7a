#include "routing/school/school.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "routing/base/parallel.hpp"
#include "routing/model/ranking.hpp"
#include "routing/school/moves.hpp"
#include "routing/search/drivers/budget.hpp"

namespace rahyab::school {
namespace {

using model::never;

constexpr int moves_per_iteration = 50;
/// Temperatures, as shares of the cost per open stop.
constexpr double hottest = 0.25;
constexpr double coldest = 0.004;
/// How often in one cooling the cost of leaving a student out is adjusted.
constexpr int epochs = 150;
/// From this share of the run, where tables only estimate times, each route is really driven.
constexpr double checking_share = 0.92;

struct Result {
    std::vector<BusLine> lines;
    double cost = never;  ///< Of routes, stops and walks.
    int left_out = std::numeric_limits<int>::max();
};

double objective_of(const model::SchoolProblem& problem, double cost, int left_out) {
    const bool all_ride = problem.left_out_cost == never;
    return all_ride ? cost : cost + (problem.fare + problem.left_out_cost) * left_out;
}

model::Rank rank_of(const model::SchoolProblem& problem, double cost, int left_out) {
    return {
        {problem.left_out_cost == never ? left_out : 0}, 0, objective_of(problem, cost, left_out)};
}

bool beats(const model::SchoolProblem& problem, double cost, int left_out, const Result& best) {
    return rank_of(problem, cost, left_out).beats(rank_of(problem, best.cost, best.left_out));
}

/// What all threads share.
struct Shared {
    const search::Options& options;
    search::Budget budget;
    BusRoutes routes;
    Catchments catchments{routes.problem()};
    StopChoices choices{routes};
    std::atomic<bool> on_target = false;
};

class LineAnnealer {
public:
    LineAnnealer(Shared& shared, int number)
        : shared_(shared),
          problem_(shared.routes.problem()),
          reports_(number == 0),
          random_(shared.options.seed + 0x10000ULL * number),
          editor_(shared.routes, shared.choices, random_),
          seating_(shared.catchments, {}, 0),
          prices_(shared.routes.fleet().size()) {}

    Result run() {
        full_loss_ = loss_per_student_left_out(problem_, shared_.routes.price_of_single_runs());
        reseat(full_loss_);
        if (shared_.options.start != nullptr) adopt(*shared_.options.start);
        construct();
        // Small problems gain more from many coolings than from one slow one.
        const double stops = shared_.choices.usable;
        const double end = shared_.routes.is_exact() ? 1 : checking_share;
        for (int cycle = 0; share() < end; ++cycle) {
            cool((100 + 10 * stops * stops) * std::pow(1.3, cycle), hottest, end);
        }
        if (!shared_.routes.is_exact()) {
            start_checking();
            while (share() < 1) cool(never, 2 * coldest, 1);
        }
        return best_;
    }

private:
    /// How much of the run is over.
    double share() const { return shared_.on_target ? 1 : shared_.budget.used(iterations_); }

    /// Solves the seating afresh, with a new cost for a student left out.
    void reseat(double loss) {
        loss_ = loss;
        std::vector<int> seats;
        changes_.clear();
        route_cost_ = 0;
        for (const BusLine& line : editor_.lines()) {
            const int bus = static_cast<int>(seats.size());
            for (const int stop : line.stops) changes_.push_back({stop, bus});
            seats.push_back(shared_.routes.seats(line.type));
            prices_[bus] = shared_.routes.price(line.type, line.stops);
            route_cost_ += prices_[bus];
        }
        seating_ = Seating(shared_.catchments, std::move(seats), loss);
        seating_.change(changes_);
        key_ = random_.next();  // Leaves all remembered bounds behind.
        note_best();
    }

    void adopt(const model::Plan& plan) {
        for (const model::Route& route : plan.routes) {
            std::vector<int> stops;
            for (const model::Call& call : route.calls) {
                const bool is_stop = call.kind == model::CallKind::task;
                if (is_stop && seating_.bus_of(call.index) == Seating::closed &&
                    std::ranges::count(stops, call.index) == 0) {
                    stops.push_back(call.index);
                }
            }
            if (problem_.is_to_school()) std::ranges::reverse(stops);
            const std::vector<BusLine>& lines = editor_.lines();
            const auto idle = std::ranges::find_if(lines, [&](const BusLine& line) {
                return line.type == route.vehicle_type && line.stops.empty();
            });
            if (idle == lines.end()) continue;
            editor_.set_line(static_cast<int>(idle - lines.begin()), stops);
            settle_edits(std::numeric_limits<double>::max());
        }
    }

    /// Seats as many as plain tries can, so that even the shortest run has a plan.
    void construct() {
        constexpr int most_idle_tries = 2000;
        int fewest = seating_.left_out();
        for (int idle = 0; idle < most_idle_tries && fewest > shared_.choices.beyond_help &&
                           !shared_.budget.is_stopped();
             ++idle) {
            const std::vector<int>& left_out = seating_.left_out_students();
            editor_.serve(left_out[random_.below(left_out.size())], seating_);
            settle_edits(0);
            editor_.edit_at_random(seating_);
            settle_edits(0);
            if (seating_.left_out() < fewest) idle = 0;
            fewest = std::min(fewest, seating_.left_out());
        }
    }

    /// One cooling, over `length` iterations or until `end` of the run, whichever comes first.
    void cool(double length, double start_heat, double end) {
        const double first_share = share();
        const std::int64_t first_iteration = iterations_;
        const auto progress = [&] {
            return std::max(static_cast<double>(iterations_ - first_iteration) / length,
                            (share() - first_share) / (end - first_share));
        };
        for (double done = 0; done < 1 && first_share < end;) {
            const double scale = cost_per_stop();
            const double temperature = scale * start_heat * std::pow(coldest / start_heat, done);
            const double epoch_end = std::min(1.0, done + 1.0 / epochs);
            int steps = 0;
            int complete_steps = 0;
            while (done < epoch_end) {
                for (int move = 0; move < moves_per_iteration; ++move) {
                    editor_.edit_at_random(seating_);
                    settle_edits(-temperature * std::log(1 - random_.uniform()));
                }
                ++iterations_;
                ++steps;
                done = progress();
                if (seating_.left_out() <= shared_.choices.beyond_help) ++complete_steps;
            }
            adjust_loss(complete_steps >= 0.3 * steps, scale);
            report();
        }
    }

    double cost_per_stop() const {
        int stops = 0;
        for (const BusLine& line : best_.lines) stops += static_cast<int>(line.stops.size());
        return stops == 0 ? full_loss_ : best_.cost / stops;
    }

    /// Full buses wall the search in, so a student may be left out cheaply for a while. The cost
    /// is steered so that everybody rides for a fair part of the time.
    void adjust_loss(bool often_complete, double scale) {
        const double loss = often_complete ? std::min(loss_ * 0.85, 2 * scale) : loss_ * 1.3;
        reseat(std::min(std::max(loss, 1e-3 * scale), full_loss_));
    }

    /// Keeps the editor's edits if they add no more than `allowance` to the cost.
    void settle_edits(double allowance) {
        new_prices_.clear();
        double route_cost = route_cost_;
        for (const LineEditor::Saved& saved : editor_.edited()) {
            const BusLine& line = editor_.lines()[saved.bus];
            new_prices_.push_back(shared_.routes.price(line.type, line.stops));
            route_cost += new_prices_.back() - prices_[saved.bus];
        }
        const double limit = route_cost_ + seating_.cost() + allowance - route_cost;
        if (limit < 0 || !reseat_within(limit)) {
            editor_.undo();
            return;
        }
        for (std::size_t index = 0; index < new_prices_.size(); ++index) {
            prices_[editor_.edited()[index].bus] = new_prices_[index];
        }
        route_cost_ = route_cost;
        editor_.keep();
        note_best();
    }

    bool reseat_within(double limit) {
        editor_.list_changes(seating_, changes_);
        if (changes_.empty()) return seating_.cost() <= limit && edited_lines_keep_time();
        std::uint64_t key = key_;
        reverts_.clear();
        for (const Seating::Change& change : changes_) {
            reverts_.push_back({change.stop, seating_.bus_of(change.stop)});
            key ^= key_of(change) ^ key_of(reverts_.back());
        }
        KnownBound& known = known_bounds_[key % known_bounds_.size()];
        if (known.key == key && known.bound > limit) return false;
        known = {key, seating_.change(changes_, limit)};
        if (known.bound > limit) return false;
        if (!edited_lines_keep_time()) {
            seating_.change(reverts_);
            return false;
        }
        key_ = key;
        return true;
    }

    static std::uint64_t key_of(Seating::Change change) {
        return Random(static_cast<std::uint64_t>(change.stop) << 32U |
                      static_cast<std::uint32_t>(change.bus))
            .next();
    }

    bool edited_lines_keep_time() {
        return !checking_ || std::ranges::all_of(editor_.edited(), [&](const auto& saved) {
            return keeps_time(editor_.lines()[saved.bus]);
        });
    }

    bool keeps_time(const BusLine& line) {
        const auto [entry, is_new] = checked_.try_emplace({line.type, line.stops});
        if (is_new) entry->second = shared_.routes.keeps_time(line);
        return entry->second;
    }

    /// Goes on from the best plan, less the far stops of routes that prove too slow.
    void start_checking() {
        std::vector<BusLine> lines = std::exchange(best_, {}).lines;
        for (int bus = 0; bus < std::ssize(lines); ++bus) {
            while (!keeps_time(lines[bus])) lines[bus].stops.pop_back();
            editor_.set_line(bus, lines[bus].stops);
        }
        editor_.keep();
        checking_ = true;
        reseat(full_loss_);
        construct();
    }

    void note_best() {
        const double cost = std::max(0.0, route_cost_ + seating_.walking_cost());
        const int left_out = seating_.left_out();
        if (!best_.lines.empty() && !beats(problem_, cost, left_out, best_)) return;
        best_.lines = editor_.lines();
        best_.cost = cost;
        best_.left_out = left_out;
        const bool is_complete = left_out == 0 || problem_.left_out_cost != never;
        if (is_complete &&
            objective_of(problem_, cost, left_out) <= shared_.options.target.value_or(-1)) {
            shared_.on_target = true;
        }
    }

    void report() const {
        if (!reports_ || !shared_.options.on_progress) return;
        shared_.options.on_progress({std::min(1.0, share()),
                                     objective_of(problem_, best_.cost, best_.left_out),
                                     best_.left_out});
    }

    /// A lower bound on the seating's cost with some set of stops on each bus.
    struct KnownBound {
        std::uint64_t key = 0;
        double bound = 0;
    };

    Shared& shared_;
    const model::SchoolProblem& problem_;
    bool reports_;
    Random random_;
    LineEditor editor_;
    Seating seating_;
    std::vector<double> prices_;  ///< Of each bus's line.
    double route_cost_ = 0;
    double full_loss_ = 0;
    double loss_ = 0;
    std::int64_t iterations_ = 0;
    Result best_;

    std::uint64_t key_ = 0;
    std::vector<KnownBound> known_bounds_ = std::vector<KnownBound>(std::size_t{1} << 16U);
    bool checking_ = false;
    std::map<std::pair<int, std::vector<int>>, bool> checked_;
    std::vector<double> new_prices_;
    std::vector<Seating::Change> changes_;
    std::vector<Seating::Change> reverts_;
};

}  // namespace

model::SchoolPlan solve(const model::SchoolProblem& problem, const search::Options& options) {
    Shared shared{options, search::Budget(options), BusRoutes(problem, options.threads)};
    if (shared.choices.usable == 0) return shared.routes.plan({});

    std::vector<Result> results(thread_count(options.threads));
    parallel_for(results.size(), options.threads, [&](std::size_t number, int) {
        results[number] = LineAnnealer(shared, static_cast<int>(number)).run();
    });
    const Result* best = &results.front();
    for (const Result& result : results) {
        if (beats(problem, result.cost, result.left_out, *best)) best = &result;
    }
    return shared.routes.plan(best->lines);
}

}  // namespace rahyab::school

#include "routing/school/annealer.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "routing/school/days/timing.hpp"
#include "routing/school/moves.hpp"

namespace rahyab::school {
namespace {

using model::never;

constexpr int moves_per_iteration = 50;
/// Temperatures, as shares of the cost per open stop.
constexpr double hottest = 0.25;
constexpr double mild = 0.04;
constexpr double coldest = 0.004;
/// How often in one cooling the cost of leaving a student out is adjusted.
constexpr int epochs = 150;

std::uint64_t mixed(std::uint64_t high, int low) {
    return Random(high * 0x100000001ULL ^ static_cast<std::uint32_t>(low)).next();
}

class LineAnnealer {
public:
    LineAnnealer(const Stage& stage, const AnnealingLimits& limits, std::uint64_t seed)
        : stage_(stage),
          routes_(stage.routes),
          limits_(limits),
          random_(seed),
          editor_(stage.routes, stage.choices, stage.schools, random_),
          seating_(stage.catchments, {}, 0),
          prices_(stage.routes.fleet().size()) {}

    Roster run() {
        if (!stage_.start.days.empty()) editor_.set_days(stage_.start.days);
        reseat(stage_.full_loss);
        construct();
        if (stage_.kind == StageKind::last) {
            if (stage_.checks_days) cool(never, 2 * coldest, 0.8);
            descend();
        } else {
            // Small problems gain more from many coolings than from one slow one.
            const double stops = stage_.usable_stops;
            for (int cycle = 0; share() < 1; ++cycle) {
                if (std::ranges::max(prices_) == 0) construct_at_any_cost();
                const bool is_mild = cycle == 0 && stage_.kind == StageKind::blend;
                cool((100 + 10 * stops * stops) * std::pow(1.3, cycle), is_mild ? mild : hottest,
                     1);
            }
        }
        return best_;
    }

private:
    /// How much of the stage is over.
    double share() const { return limits_.on_target ? 1 : limits_.budget.used(iterations_); }

    Riders riders() const { return stage_.counts_riders ? seating_.rider_counts() : Riders(); }

    double price(const BusDay& day) const {
        constexpr double tie_seconds = 1e5;
        const double price = routes_.price(day, riders());
        if (price == 0 || day.runs.size() == 1) return price;
        return price + tie_seconds * routes_.tie_price() + stage_.steering_cost(day);
    }

    bool is_fine(const BusDay& day) { return price(day) != never && passes_check(day); }

    bool passes_check(const BusDay& day) {
        if (!stage_.checks_days) return true;
        std::uint64_t key = day.type;
        for (const BusRun& run : day.runs) {
            key = mixed(key, -1);
            for (const int stop : run.stops) key = mixed(mixed(key, stop), riders()[stop]);
        }
        const auto [entry, is_new] = checked_.try_emplace(key);
        if (is_new) entry->second = keeps_rules(routes_, day, riders());
        return entry->second;
    }

    /// Solves the seating afresh, with a new cost for a student left out. A day that then breaks a
    /// rule loses stops.
    void reseat(double loss) {
        loss_ = loss;
        const auto is_fine = [this](const BusDay& day) { return this->is_fine(day); };
        for (seat_afresh(); !std::ranges::all_of(editor_.days(), is_fine); seat_afresh()) {
            std::vector<BusDay> days = editor_.days();
            for (BusDay& day : days) {
                if (!is_fine(day)) shorten(day, is_fine);
            }
            editor_.set_days(days);
        }
        route_cost_ = 0;
        for (std::size_t bus = 0; bus < prices_.size(); ++bus)
            route_cost_ += prices_[bus] = price(editor_.days()[bus]);
        key_ = random_.next();  // Leaves all remembered bounds behind.
        note_best();
    }

    void seat_afresh() {
        std::vector<Seating::Bus> buses;
        changes_.clear();
        for (int line = 0; line < editor_.line_count(); ++line) {
            for (const int stop : editor_.run(line).stops) changes_.push_back({stop, line});
            buses.push_back({routes_.seats(editor_.type_of(line)), editor_.type_of(line)});
        }
        seating_ = Seating(stage_.catchments, std::move(buses), loss_);
        seating_.change(changes_);
    }

    bool is_complete() const {
        return routes_.problem().are_all_to_ride()
                   ? seating_.unmet_claims() <= stage_.beyond_seats
                   : seating_.left_out() <= stage_.students_beyond_seats;
    }

    /// Seats as many as plain tries can, the farthest first, so that even the shortest search has a
    /// plan.
    void construct() {
        constexpr int most_idle_tries = 2000;
        constexpr int draws = 3;
        const std::vector<std::int64_t>& claims = stage_.catchments.claims;
        int fewest = seating_.left_out();
        for (int idle = 0; idle < most_idle_tries && !is_complete() && !limits_.budget.is_stopped();
             ++idle) {
            const std::vector<int>& left_out = seating_.left_out_students();
            int student = left_out[random_.below(left_out.size())];
            for (int draw = 1; draw < draws; ++draw) {
                const int other = left_out[random_.below(left_out.size())];
                if (claims[other] > claims[student]) student = other;
            }
            editor_.serve(student, seating_);
            settle_edits(0);
            editor_.edit_at_random(seating_);
            settle_edits(0);
            if (seating_.left_out() < fewest) idle = 0;
            fewest = std::min(fewest, seating_.left_out());
        }
    }

    /// Where no single stop pays for a bus, several together still may.
    void construct_at_any_cost() {
        reseat(stage_.full_loss + stage_.choices.price_of_single_runs);
        construct();
        reseat(stage_.full_loss);
    }

    /// One cooling, over `length` iterations or until `end` of the stage, whichever comes first.
    void cool(double length, double start_heat, double end) {
        const double first_share = share();
        const std::int64_t first_iteration = iterations_;
        const auto progress = [&] {
            return std::max(static_cast<double>(iterations_ - first_iteration) / length,
                            (share() - first_share) / (end - first_share));
        };
        // Seating a whole district afresh takes too long to do it after every few moves.
        const std::int64_t least_steps = std::ssize(stage_.catchments.students) / 10;
        std::int64_t steps = 0;
        std::int64_t complete_steps = 0;
        for (double done = 0; done < 1 && first_share < end;) {
            const double scale = cost_per_stop();
            const double temperature = scale * start_heat * std::pow(coldest / start_heat, done);
            for (const double epoch_end = std::min(1.0, done + 1.0 / epochs); done < epoch_end;) {
                iterate(temperature);
                ++steps;
                done = progress();
                if (is_complete()) ++complete_steps;
            }
            if (stage_.schools.size() == 1 || steps >= least_steps) {
                adjust_loss(10 * complete_steps >= 3 * steps, scale);
                steps = complete_steps = 0;
            }
            report();
        }
    }

    /// From the best plan, takes only what is no worse, until that has long found nothing.
    void descend() {
        editor_.set_days(best_.days);
        reseat(stage_.full_loss);
        const std::int64_t patience = 100 + 10 * static_cast<std::int64_t>(open_stops());
        for (std::int64_t idle = 0; idle < patience && share() < 1; ++idle) {
            const double before = best_.cost;
            iterate(0);
            if (best_.cost < before) idle = 0;
        }
    }

    void iterate(double temperature) {
        for (int move = 0; move < moves_per_iteration; ++move) {
            editor_.edit_at_random(seating_);
            settle_edits(-temperature * std::log(1 - random_.uniform()));
        }
        ++iterations_;
    }

    int open_stops() const {
        int stops = 0;
        for (const BusDay& day : best_.days) {
            for (const BusRun& run : day.runs) stops += static_cast<int>(run.stops.size());
        }
        return stops;
    }

    double cost_per_stop() const {
        const int stops = open_stops();
        return stops == 0 ? stage_.full_loss : best_.cost / stops;
    }

    /// Full buses wall the search in, so a student may be left out cheaply for a while. The cost
    /// is steered so that everybody rides for a fair part of the time.
    void adjust_loss(bool often_complete, double scale) {
        const double loss = often_complete ? std::min(loss_ * 0.85, 2 * scale) : loss_ * 1.3;
        reseat(std::min(std::max(loss, 1e-3 * scale), stage_.full_loss));
    }

    void note_bus_of(int line) {
        const int bus = editor_.bus_of_line(line);
        if (std::ranges::count(buses_, bus) == 0) buses_.push_back(bus);
    }

    /// The cost of all days, with those of `buses_` priced anew.
    double reprice() {
        new_prices_.clear();
        double route_cost = route_cost_;
        for (const int bus : buses_) {
            new_prices_.push_back(price(editor_.days()[bus]));
            route_cost += new_prices_.back() - prices_[bus];
            if (route_cost == never) break;
        }
        return route_cost;
    }

    /// Keeps the editor's edits if they add no more than `allowance` to the cost. The days are
    /// first priced with the riders that their stops had, and again once those have changed.
    void settle_edits(double allowance) {
        if (editor_.edited().empty()) return;
        buses_.clear();
        for (const LineEditor::Saved& saved : editor_.edited()) note_bus_of(saved.line);
        const double most = route_cost_ + seating_.cost() + allowance;
        double route_cost = reprice();
        if (route_cost > most || !reseat_within(most - route_cost)) return editor_.undo();

        if (stage_.counts_riders && !changes_.empty()) {
            for (const int line : seating_.touched()) {
                if (line < editor_.line_count()) note_bus_of(line);
            }
            route_cost = reprice();
        }
        const auto passes = [&](int bus) { return passes_check(editor_.days()[bus]); };
        if (stage_.counts_riders &&
            (route_cost + seating_.cost() > most || !std::ranges::all_of(buses_, passes))) {
            if (!changes_.empty()) seating_.revert();
            return editor_.undo();
        }
        for (std::size_t at = 0; at < buses_.size(); ++at) prices_[buses_[at]] = new_prices_[at];
        route_cost_ = route_cost;
        key_ = new_key_;
        editor_.keep();
        note_best();
    }

    bool reseat_within(double limit) {
        editor_.list_changes(seating_, changes_);
        new_key_ = key_;
        if (changes_.empty()) return seating_.cost() <= limit;
        for (const auto [stop, line] : changes_)
            new_key_ ^= mixed(stop, line) ^ mixed(stop, seating_.bus_of(stop));
        KnownBound& known = known_bounds_[new_key_ % known_bounds_.size()];
        if (known.key == new_key_ && known.bound > limit) return false;
        known = {new_key_, seating_.change(changes_, limit)};
        return known.bound <= limit;
    }

    void note_best() {
        const double cost = std::max(0.0, route_cost_ + seating_.walking_cost());
        const int left_out = seating_.left_out();
        const bool is_first = best_.days.empty();
        // Most plans are settled without making a Rank.
        const bool is_worse = cost >= best_.cost && left_out >= best_.left_out &&
                              seating_.unmet_claims() >= best_.unmet_claims;
        if (!is_first &&
            (is_worse ||
             !stage_.rank(cost, left_out, seating_.unmet_claims()).beats(stage_.rank(best_)))) {
            return;
        }
        best_.days = editor_.days();
        best_.riders.assign(seating_.rider_counts().begin(), seating_.rider_counts().end());
        best_.cost = cost;
        best_.left_out = left_out;
        best_.unmet_claims = seating_.unmet_claims();
        const bool all_are_settled =
            left_out + stage_.beyond_reach == 0 || !routes_.problem().are_all_to_ride();
        if (all_are_settled && stage_.objective(cost, left_out) <= limits_.target.value_or(-1))
            limits_.on_target = true;
    }

    void report() const {
        if (!limits_.on_progress) return;
        limits_.on_progress({std::min(1.0, share()), stage_.objective(best_.cost, best_.left_out),
                             best_.left_out + stage_.beyond_reach});
    }

    /// A lower bound on the seating's cost with some set of stops on each line.
    struct KnownBound {
        std::uint64_t key = 0;
        double bound = 0;
    };

    const Stage& stage_;
    const BusRoutes& routes_;
    const AnnealingLimits& limits_;
    Random random_;
    LineEditor editor_;
    Seating seating_;
    std::vector<double> prices_;  ///< Of each bus's day.
    double route_cost_ = 0;
    double loss_ = 0;
    std::int64_t iterations_ = 0;
    Roster best_;

    std::uint64_t key_ = 0;
    std::uint64_t new_key_ = 0;
    std::vector<KnownBound> known_bounds_ = std::vector<KnownBound>(std::size_t{1} << 16U);
    std::unordered_map<std::uint64_t, bool> checked_;
    std::vector<int> buses_;  ///< That the edits touch.
    std::vector<double> new_prices_;
    std::vector<Seating::Change> changes_;
};

}  // namespace

Roster anneal(const Stage& stage, const AnnealingLimits& limits, std::uint64_t seed) {
    return LineAnnealer(stage, limits, seed).run();
}

}  // namespace rahyab::school

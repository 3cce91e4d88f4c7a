#include "routing/dispatch/week/week_search.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <functional>
#include <tuple>

#include "routing/base/parallel.hpp"
#include "routing/base/random.hpp"
#include "routing/dispatch/week/crews.hpp"
#include "routing/dispatch/week/districts.hpp"
#include "routing/dispatch/week/exchange.hpp"
#include "routing/dispatch/week/judged.hpp"
#include "routing/dispatch/week/regroup.hpp"
#include "routing/dispatch/week/twins.hpp"
#include "routing/model/ranking.hpp"

namespace rahyab::dispatch {
namespace {

// Of the whole effort.
constexpr double trial_share = 0.04;
constexpr double first_share = 0.15;
constexpr double last_share = 0.33;  ///< What the main search leaves.

/// By which a week may be dearer than an earlier one while it is still being shaped.
constexpr double rough_allowance = 0.05;

/// Days that seem to need so many times a fleet may fit it once they are searched for longer.
constexpr double likely_gain = 1.025;

/// Up to so many chores, short searches are exact enough to choose among drawings.
constexpr std::size_t small_week = 400;

/// One search of the days.
struct Round {
    double share = 0;  ///< Of the whole effort.
    bool keeps_crews = false;
    bool is_main = false;
    bool is_warm = false;
    bool is_for_busiest = false;  ///< The other days stay as they are.
};

bool has_optional_work(const Weekday& day) {
    return std::ranges::any_of(day.problem.tasks,
                               [](const model::Task& task) { return task.skip_cost < model::never; });
}

int vehicles_in(const Week& week) {
    int count = 0;
    for (const model::VehicleType& type : week.days.front().problem.vehicle_types) count += type.count;
    return count;
}

class WeekSearch {
public:
    WeekSearch(const Week& week, const search::Options& options)
        : week_(week),
          owned_(vehicles_in(week)),
          options_(options),
          threads_(thread_count(options.threads)),
          random_(options.seed),
          survey_(survey(week, threads_)),
          strain_(week),
          has_choice_(
              std::ranges::any_of(week.choices, [](const auto& own) { return own.size() > 1; })) {}

    WeekPlan run() {
        start();
        if (!is_stopped()) search_in_earnest();
        if (!is_stopped()) press_busiest();
        take_back_vehicles();
        // Few chores have much to gain from other days, and their tables are soon made.
        for (int left = has_choice_ && is_small() ? 4 : 1; left > 0 && !is_stopped(); --left)
            refine((1 - spent_) / left);
        regroup();
        share_routes();
        return now_.plan;
    }

private:
    void start_anew(std::vector<Pattern> patterns, double share) {
        now_.plan = {std::move(patterns), std::vector<model::Plan>(week_.days.size())};
        search_days({.share = share});
    }

    bool is_small() const { return week_.choices.size() <= small_week; }

    std::vector<Drawing> draw(const Strain& strain) {
        return draw_districts(week_, survey_, strain, random_.next(), threads_);
    }

    Drawing shift_borders(const Strain& strain, const std::vector<Pattern>& patterns) {
        return refine_districts(week_, survey_, strain, random_.next(), patterns);
    }

    /// Even days tell how few vehicles will do. Then come the days with the least driving for those.
    void start() {
        std::vector<Pattern> even = draw(strain_).front().patterns;
        even_load_ = estimate(survey_, even);
        lend_vehicles();
        if (!has_choice_) return start_anew(std::move(even), first_share);
        if (!is_small()) {
            const auto any = [&](const Strain& strain) { return draw(strain); };
            return start_anew(draw_for_least_fleet(any).front().patterns, first_share);
        }
        start_anew(std::move(even), trial_share);
        constexpr int generations = 2;
        for (int generation = 0; generation < generations && !is_stopped(); ++generation) try_rivals();
    }

    /// The best few drawings get routes, and so take the place of a week that they beat.
    void try_rivals() {
        calibrate();
        constexpr std::size_t most_rivals = 4;
        const std::vector<Drawing> rivals = draw_for_least_fleet([&](const Strain& strain) {
            std::vector<Drawing> drawings = draw(strain);
            drawings.resize(std::min(drawings.size(), most_rivals));
            for (Drawing& drawing : drawings) drawing = shift_borders(strain, drawing.patterns);
            return drawings;
        });
        for (const Drawing& rival : rivals) {
            if (is_stopped()) return;
            const Judged before = now_;
            start_anew(rival.patterns, first_share / static_cast<double>(rivals.size()));
            fall_back_on(before, 0);
        }
    }

    /// A search that is short of vehicles is slow to fit the last work in, and its hours mislead.
    /// One that starts with a vehicle too many soon saves it. Among several types, lent vehicles
    /// might take the place of others that are there.
    void lend_vehicles() {
        constexpr double may_fit = 1.05;
        if (week_.days.front().problem.vehicle_types.size() > 1 ||
            strain_.peak(even_load_) > may_fit * owned_ ||
            std::ranges::any_of(week_.days, has_optional_work)) {
            return;
        }
        for (Weekday& day : week_.days) day.problem.vehicle_types.front().count += 1 + owned_ / 5;
    }

    /// A day that still needs some of them loses its shortest routes.
    void take_back_vehicles() {
        if (vehicles_in(week_) == owned_) return;
        for (std::size_t day = 0; day < week_.days.size(); ++day) {
            week_.days[day].problem.vehicle_types.front().count = owned_;
            std::vector<model::Route>& routes = now_.plan.plans[day].routes;
            if (std::ssize(routes) <= owned_) continue;
            std::ranges::stable_sort(routes, std::greater{},
                                     [](const model::Route& route) { return route.calls.size(); });
            routes.resize(owned_);
        }
        if (now_.fleet <= owned_) return;
        now_ = judge(week_, now_.plan, threads_);
        search_days({.share = trial_share, .keeps_crews = true, .is_warm = true});
    }

    /// The first routes correct the estimates. That shifts the borders, or calls for another fleet
    /// and new districts.
    std::vector<Pattern> redraw_districts() {
        const std::optional<int> fleet = strain_.fleet();
        const auto redraw = [&](const Strain& strain) {
            return std::vector{shift_borders(strain, strain.fleet() == fleet ? now_.plan.patterns : draw(strain).front().patterns)};
        };
        std::vector<Pattern> patterns = draw_for_least_fleet(redraw).front().patterns;
        if (strain_.fleet() != fleet) {
            const Judged first = now_;
            start_anew(patterns, first_share / 2);
            fall_back_on(first, rough_allowance);
            calibrate();
            patterns = shift_borders(strain_, now_.plan.patterns).patterns;
        }
        return patterns;
    }

    /// Whether windows or other rules keep out a vehicle that the hours and loads do not need.
    bool has_hidden_limits() const {
        constexpr double easy_fit = 0.88;
        return !now_.evaluations.empty() &&
               strain_.peak(estimate(survey_, now_.plan.patterns)) < easy_fit * (now_.fleet - 1);
    }

    /// Sets the fleet to the smallest that even days need. Where that fills the vehicles nearly to
    /// the minute, rarer visits can no longer share their neighbours' days. So the last vehicle is
    /// then saved only if that adds little work, if routes have already done without it, or if
    /// there is no other.
    std::vector<Drawing> draw_for_least_fleet(
        const std::function<std::vector<Drawing>(const Strain&)>& draw) {
        if (has_hidden_limits()) {
            strain_.set_fleet(std::nullopt);
            return draw(strain_);
        }
        const double peak = strain_.peak(even_load_);
        int fleet = std::min(static_cast<int>(std::ceil(peak / likely_gain)), owned_);
        const bool is_proven = now_.fleet > 0 && now_.fleet <= fleet && now_.missing.empty();
        if (is_proven) fleet = now_.fleet;
        strain_.set_fleet(fleet, peak);
        std::vector<Drawing> tight = draw(strain_);
        if (getenv("TRACE")) fprintf(stderr, "TR peak %.3f fleet %d value %.3f t=%.1f\n", peak, fleet, tight.front().value, clock() / 1e6);
        if (is_proven || peak <= nearly_full * fleet || fleet == owned_) return tight;

        strain_.set_fleet(fleet + 1);
        std::vector<Drawing> loose = draw(strain_);
        if (getenv("TRACE")) fprintf(stderr, "TR loose value %.3f t=%.1f\n", loose.front().value, clock() / 1e6);
        constexpr double little_share = 0.015;
        constexpr double little_days = 0.5;
        const double added = tight.front().value - loose.front().value;
        if (added > std::max(little_days, little_share * loose.front().value)) return loose;
        strain_.set_fleet(fleet, peak);
        return tight;
    }

    /// Less is better. Vehicles count only beyond the fleet that the days are drawn for.
    std::tuple<Judged::Missing, int, double> standing(const Judged& judged) const {
        return {judged.missing, std::max(judged.fleet, strain_.fleet().value_or(0)), judged.objective};
    }

    double stranger_penalty() const {
        // Of the driving for one visit, what it is worth that the usual crew makes it.
        const double stranger_share = getenv("STR") ? atof(getenv("STR")) : 0.15;
        return stranger_share * now_.cost_of_a_visit;
    }

    void regroup() {
        if (is_stopped()) return;
        now_ = judge(week_, regroup_trips(week_, now_, stranger_penalty(), random_.next(), threads_), threads_);
        if (getenv("TRACE")) trace();
    }

    void search_in_earnest() {
        calibrate();
        // Crews get their areas best once no vehicle is left that will soon be saved.
        if (may_shrink_fleet()) {
            search_days({.share = trial_share, .keeps_crews = true, .is_for_busiest = true});
            calibrate();
        }
        std::vector<Pattern> patterns = has_choice_ && !is_small() ? redraw_districts() : now_.plan.patterns;
        regroup();
        const Judged before = now_;
        now_.plan.patterns = std::move(patterns);
        for (std::size_t day = 0; day < week_.days.size(); ++day) {
            for (std::size_t earlier = 0; earlier < day; ++earlier) {
                if (!are_twins(week_, now_.plan, earlier, day)) continue;
                now_.plan.plans[day] = borrow_routes(week_, now_.plan, earlier, day);
                break;
            }
        }
        search_days({.share = 1 - last_share - spent_, .keeps_crews = true, .is_main = true});
        is_searched_well_ = true;
        strain_.set_fleet(strain_.fleet());
        fall_back_on(before, rough_allowance);
    }

    /// Where a few days keep the fleet one larger than it might be, they get all threads for a
    /// while.
    void press_busiest() {
        calibrate();
        const auto is_busiest = [&](const model::Plan& plan) { return std::ssize(plan.routes) >= now_.fleet; };
        const auto busiest = std::ranges::count_if(now_.plan.plans, is_busiest);
        if (!may_shrink_fleet() || 2 * busiest > std::ssize(week_.days)) return;
        search_days({.share = 0.17, .keeps_crews = true, .is_for_busiest = true});
    }

    void refine(double share) {
        regroup();
        const Judged before = now_;
        if (has_choice_) {
            calibrate();
            search::Options options = limits(share / 6);
            // Its steps are far cheaper than a search's, and serve all days at once.
            if (options.iterations) *options.iterations *= 10 * std::ssize(week_.days);
            exchange_days(week_, survey_, strain_, now_.evaluations, options, now_.plan);
        }
        search_days({.share = share, .keeps_crews = true, .is_warm = true});
        constexpr double allowance = 0.01;
        fall_back_on(before, allowance);
    }

    /// A day takes over a twin's routes as they are, if they suit it about as well as its own.
    void share_routes() {
        constexpr double allowance = 0.005;
        for (std::size_t day = 0; day < week_.days.size(); ++day) {
            for (std::size_t earlier = 0; earlier < day; ++earlier) {
                if (!are_twins(week_, now_.plan, earlier, day)) continue;
                model::Plan plan = borrow_routes(week_, now_.plan, earlier, day);
                const search::Part due = due_on(week_.days[day], now_.plan.patterns, plan);
                const model::Evaluation borrowed = evaluate(due.problem, due.plan, threads_);
                model::Rank own = rank_of(due.problem, now_.evaluations[day]);
                own.objective *= 1 + allowance;
                if (!borrowed.feasible() || own.beats(rank_of(due.problem, borrowed))) continue;
                now_.plan.plans[day] = std::move(plan);
                break;
            }
        }
    }

    bool is_stopped() const { return options_.stop != nullptr && *options_.stop; }

    double elapsed() const {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
    }

    /// For this share of the whole effort, out of what is left.
    search::Options limits(double share) {
        search::Options own{.seed = random_.next(), .threads = threads_, .stop = options_.stop};
        if (options_.seconds) {
            const double left = std::max(*options_.seconds - elapsed(), 0.0);
            own.seconds = left * std::min(1.0, share / (1 - spent_));
        }
        if (options_.iterations) {
            own.iterations = std::llround(share * static_cast<double>(*options_.iterations));
        }
        return own;
    }

    void calibrate() {
        ByWeekday needs = real_needs(week_, now_);
        for (std::size_t day = 0; day < week_.days.size() && is_searched_well_; ++day) {
            // Hours that seem to fit one vehicle fewer have proved too many for that.
            constexpr double a_little_more = 1.01;
            const double fewer = static_cast<double>(now_.plan.plans[day].routes.size()) - 1;
            double& need = needs[week_.days[day].number];
            need = std::max(need, a_little_more * fewer);
        }
        strain_.calibrate(estimate(survey_, now_.plan.patterns), needs);
    }

    /// A vehicle that only the busiest days need is owned all week, and those days share its price.
    /// Optional work would be dropped for that price, which is no real one.
    void price_vehicles(std::size_t day, CrewWishes& wishes) const {
        if (!has_optional_work(week_.days[day])) {
            wishes.spare_price = static_cast<double>(week_.days.size()) * now_.cost_of_a_route;
        }
        const std::vector<model::Plan>& plans = now_.plan.plans;
        for (int type = 0; type < std::ssize(wishes.fleet); ++type) {
            const auto is_busiest = [&](const model::Plan& plan) {
                return std::ranges::count(plan.routes, type, &model::Route::vehicle_type) ==
                       wishes.fleet[type];
            };
            const auto busiest = static_cast<double>(std::ranges::count_if(plans, is_busiest));
            wishes.crew_prices.push_back(is_busiest(plans[day]) ? wishes.spare_price / busiest : 0);
        }
    }

    /// Whether the work of every day would about fit one vehicle fewer.
    bool may_shrink_fleet() const {
        return now_.fleet > 1 &&
               strain_.peak(estimate(survey_, now_.plan.patterns)) <= likely_gain * (now_.fleet - 1);
    }

    bool may_spare_vehicle(std::size_t day) const {
        return std::ssize(now_.plan.plans[day].routes) >= now_.fleet && may_shrink_fleet();
    }

    model::Plan search_day(std::size_t day, const Round& round, const Roster& roster,
                           const std::vector<Crew>& usual, search::Options options) const {
        const Weekday& weekday = week_.days[day];
        search::Part due = due_on(weekday, now_.plan.patterns, now_.plan.plans[day]);
        if (!round.keeps_crews) return {due.in_whole(search::solve(due.problem, options))};

        CrewWishes wishes{.fleet = fleet_needed(week_, now_.plan),
                          .of_route = roster[day],
                          .penalty = stranger_penalty()};
        for (const int task : due.tasks) wishes.of_task.push_back(usual[weekday.chore_of[task]]);
        price_vehicles(day, wishes);
        if (!round.is_warm && may_spare_vehicle(day)) {
            // Trips pass freely only between vehicles of one type, and the fleet comes first.
            for (std::size_t type = 0; type < wishes.fleet.size(); ++type) {
                due.problem.vehicle_types[type].fixed_cost += wishes.crew_prices[type];
            }
            options.start = &due.plan;
            return {due.in_whole(search::solve(due.problem, options))};
        }
        options.is_warm = round.is_warm;
        return {due.in_whole(search_with_crews(due.problem, due.plan, wishes, options))};
    }

    /// The days run side by side, each on threads of its own.
    void search_days(const Round& round) {
        std::vector<std::size_t> days;  // Those to search.
        for (std::size_t day = 0; day < week_.days.size(); ++day) {
            const search::Part due =
                due_on(week_.days[day], now_.plan.patterns, now_.plan.plans[day]);
            now_.plan.plans[day].routes = due.in_whole(due.plan);
            if (round.is_for_busiest ? may_spare_vehicle(day) : !due.tasks.empty())
                days.push_back(day);
        }
        const Roster roster = name_crews(week_, now_.plan);
        const std::vector<Crew> usual = usual_crews(week_, now_.plan, roster);
        const search::Options whole = limits(round.share);
        const double ends = elapsed() + whole.seconds.value_or(0);
        WeekPlan next = now_.plan;
        const int count = static_cast<int>(days.size());
        for (int first = 0; first < count; first += threads_) {
            const int together = std::min(threads_, count - first);
            search::Options options = whole;
            options.threads = threads_ / together;
            if (options.iterations && round.is_for_busiest) {
                options.iterations =
                    *options.iterations * std::ssize(week_.days) / count / options.threads;
            }
            if (options.seconds) {
                options.seconds = std::max(ends - elapsed(), 1e-3) * together / (count - first);
            }
            parallel_for(together, together, [&](std::size_t index, int) {
                const std::size_t day = days[first + index];
                search::Options own = options;
                own.on_progress = [&](const search::Progress& progress) {
                    if (progress.is_cut_short && round.is_main) is_cut_short_ = true;
                };
                next.plans[day] = search_day(day, round, roster, usual, own);
            });
            report(spent_ + round.share * (first + together) / count);
        }
        now_ = judge(week_, std::move(next), threads_);
        spent_ += round.share;
        if (getenv("TRACE")) trace();
    }

    /// The week may cost more by the share `allowance`, as for steady crews, but no work and no
    /// vehicle.
    void fall_back_on(const Judged& earlier, double allowance) {
        auto rival = standing(earlier);
        std::get<double>(rival) *= 1 + allowance;
        if (rival < standing(now_)) now_ = earlier;
    }

    void trace() const { // TRACE
        double km = 0; const Workload est = estimate(survey_, now_.plan.patterns); const ByWeekday real = real_needs(week_, now_);
        for (std::size_t d = 0; d < week_.days.size(); ++d) { km += now_.evaluations[d].totals.metres / 1000; int w = week_.days[d].number;
            fprintf(stderr, "%zu:%.2f/%.2f ", now_.plan.plans[d].routes.size(), real[w], est.time[w]); }
        const Roster roster = name_crews(week_, now_.plan); std::vector<std::set<Crew>> c(week_.choices.size());
        for (std::size_t d = 0; d < week_.days.size(); ++d) for (std::size_t r = 0; r < roster[d].size(); ++r) for (auto& call : now_.plan.plans[d].routes[r].calls) if (call.kind == model::CallKind::task) c[week_.days[d].chore_of[call.index]].insert(roster[d][r]);
        double one = 0; for (auto& s : c) one += s.size() == 1;
        fprintf(stderr, "TR km %.1f obj %.1f crew %.2f t=%.1f cpu=%.1f\n", km, now_.objective, one / c.size(), elapsed(), clock() / 1e6);
        if (FILE* o = fopen("/tmp/w/wk/d1", "w")) { for (std::size_t i = 0; i < c.size(); ++i) fprintf(o, "%f %f %lu\n", survey_.chores[i].point.x, survey_.chores[i].point.y, now_.plan.patterns[i].to_ulong()); fclose(o); }
        if (getenv("QUIT") && spent_ > atof(getenv("QUIT"))) _Exit(0);
    } // TRACE

    void report(double share) const {
        if (!options_.on_progress || now_.evaluations.empty()) return;
        options_.on_progress({std::min(share, 1.0), now_.objective, now_.unserved, is_cut_short_});
    }

    std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
    Week week_;  ///< For a while with lent vehicles.
    int owned_;
    const search::Options& options_;
    int threads_;
    Random random_;
    Survey survey_;
    Strain strain_;
    bool has_choice_;
    Judged now_;
    Workload even_load_;  ///< Of days that are as even as they can be.
    bool is_searched_well_ = false;
    std::atomic<bool> is_cut_short_ = false;
    double spent_ = 0;  ///< The share of the effort.
};

}  // namespace

WeekPlan plan_week(const Week& week, const search::Options& options) {
    return WeekSearch(week, options).run();
}

}  // namespace rahyab::dispatch

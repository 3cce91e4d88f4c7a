#include "routing/dispatch/week/week_search.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <tuple>

#include "routing/base/parallel.hpp"
#include "routing/base/random.hpp"
#include "routing/dispatch/week/day_search.hpp"
#include "routing/dispatch/week/days/districts.hpp"
#include "routing/dispatch/week/days/exchange.hpp"
#include "routing/dispatch/week/fit_hops.hpp"
#include "routing/dispatch/week/least_fleet.hpp"
#include "routing/dispatch/week/lending.hpp"
#include "routing/dispatch/week/routes/judged.hpp"
#include "routing/dispatch/week/routes/regroup.hpp"
#include "routing/dispatch/week/routes/twins.hpp"
#include "routing/dispatch/week/side_by_side.hpp"

namespace rahyab::dispatch {
namespace {

// Of the whole effort.
constexpr double trial_share = 0.04;
constexpr double first_share = 0.15;
constexpr double pressing_share = 0.17;
// What the main search leaves, without any for pressing.
constexpr double last_share = 0.1;
constexpr double small_last_share = 0.33;

/// Up to so many chores, short searches are exact enough to choose among drawings.
constexpr std::size_t small_week = 400;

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
        if (surest_) fall_back_on(*surest_, 0);
        return_lent_vehicles();
        const Judged unrefined = now_;
        // Few chores have much to gain from other days, and their tables are soon made.
        for (int left = has_choice_ && is_small() ? 4 : 1; left > 0 && !is_stopped(); --left) {
            if (left == 2) give_up_smaller_fleet(unrefined);
            refine((1 - spent_) / left);
        }
        regroup();
        WeekPlan plan = with_shared_routes(week_, now_, threads_);
        plan.smaller_fleet = smaller_fleet();
        return plan;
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

    /// The best few with their borders shifted, which often changes their order. The best first.
    std::vector<Drawing> finish(const Strain& strain, std::vector<Drawing> drawings) {
        constexpr std::size_t most = 4;
        drawings.resize(std::min(drawings.size(), most));
        std::vector<std::uint64_t> seeds(drawings.size());
        for (std::uint64_t& seed : seeds) seed = random_.next();
        parallel_for(drawings.size(), threads_, [&](std::size_t at, int) {
            drawings[at] =
                refine_districts(week_, survey_, strain, seeds[at], drawings[at].patterns);
        });
        std::ranges::stable_sort(drawings, {}, &Drawing::value);
        return drawings;
    }

    /// Even days tell how few vehicles will do. Then come the days with the least driving for
    /// those.
    void start() {
        even_days_ = draw(strain_).front().patterns;
        lend_vehicles(strain_.peak(estimate(survey_, even_days_)), week_);
        if (!has_choice_) return start_anew(even_days_, first_share);
        if (!is_small()) {
            const auto any = [&](const Strain& strain) { return draw(strain); };
            std::vector<Drawing> rough = choose_fleet(any);
            return start_anew(finish(strain_, std::move(rough)).front().patterns, first_share);
        }
        start_anew(even_days_, trial_share);
        settle_first_routes();
        surest_ = now_;
        constexpr int generations = 2;
        for (int generation = 0; generation < generations && !is_stopped(); ++generation)
            try_rivals();
    }

    /// The best few drawings get routes, and so take the place of a week that they beat.
    void try_rivals() {
        calibrate();
        const std::vector<Drawing> rivals =
            choose_fleet([&](const Strain& strain) { return finish(strain, draw(strain)); });
        for (const Drawing& rival : rivals) {
            if (is_stopped()) return;
            const Judged before = now_;
            start_anew(rival.patterns, first_share / static_cast<double>(rivals.size()));
            if (!surest_ || standing(now_) < standing(*surest_)) surest_ = now_;
            if (promise(before) < promise(now_)) now_ = before;
        }
    }

    void return_lent_vehicles() {
        take_back_vehicles(owned_, week_, now_.plan);
        if (now_.fleet <= owned_) return;
        now_ = judge(week_, now_.plan, threads_);
        search_days({.share = trial_share, .keeps_crews = true, .is_warm = true});
    }

    /// The first routes correct the estimates. That may call for other borders, or for another
    /// fleet and new districts.
    std::vector<Pattern> redraw_districts() {
        if (is_too_rough()) return now_.plan.patterns;
        constexpr double far_too_short = 1.25;
        const bool was_misled = !was_hurried_ && fit_hops(week_, now_, survey_) > far_too_short;
        calibrate();
        const std::optional<int> fleet = strain_.fleet();
        const auto is_new = [&](const Strain& strain) {
            return was_misled || strain.fleet() != fleet;
        };
        const auto redraw = [&](const Strain& strain) {
            if (is_new(strain)) return finish(strain, draw(strain));
            return std::vector{shift_borders(strain, now_.plan.patterns)};
        };
        std::vector<Pattern> patterns = choose_fleet(redraw).front().patterns;
        if (is_new(strain_) && !is_stopped()) {
            const Judged first = now_;
            start_anew(patterns, first_share / 2);
            if (is_stopped()) fall_back_on(first, 0);
            settle_first_routes();
            patterns = shift_borders(strain_, now_.plan.patterns).patterns;
        }
        return patterns;
    }

    std::vector<Drawing> choose_fleet(const Draw& draw) {
        const FleetFacts facts{owned_, least_peak(), peak_now(), is_small(),
                               was_hurried_ && !is_small()};
        return draw_for_least_fleet(facts, now_, draw, strain_);
    }

    std::optional<int> smaller_fleet() const {
        if (is_small() || !is_searched_well_ || !now_.missing.empty()) return std::nullopt;
        // Any fuller, and it is a toss-up whether the search finds room for all.
        constexpr double fullest = 0.98;
        const auto least = static_cast<int>(std::ceil(least_peak() / fullest));
        if (least >= std::min(now_.fleet, strain_.fleet().value_or(0))) return std::nullopt;
        return least;
    }

    double least_peak() const { return strain_.pooled_peak(estimate(survey_, even_days_)); }
    double peak_now() const { return strain_.peak(estimate(survey_, now_.plan.patterns)); }

    /// Less is better. Vehicles count only beyond the fleet that the days are drawn for.
    std::tuple<Judged::Missing, int, double> standing(const Judged& judged) const {
        return {judged.missing, std::max(judged.fleet, strain_.fleet().value_or(0)),
                judged.objective};
    }

    /// The standing that a longer search is likely to give it.
    std::tuple<Judged::Missing, int, double> promise(const Judged& judged) const {
        auto likely = standing(judged);
        const int fleet = strain_.fleet().value_or(0);
        if (std::ranges::max(real_needs(week_, judged)) <= likely_gain * fleet)
            std::get<int>(likely) = fleet;
        return likely;
    }

    double stranger_penalty() const {
        // Of the driving for one visit, what it is worth that the usual crew makes it.
        constexpr double stranger_share = 0.15;
        return stranger_share * now_.cost_of_a_visit;
    }

    WeekPlan regrouped(const Judged& judged) {
        return regroup_trips(week_, judged, stranger_penalty(), random_.next(), threads_);
    }

    void regroup() {
        if (!is_stopped()) now_ = judge(week_, regrouped(now_), threads_);
    }

    /// A vehicle that the first routes can soon spare would mislead the choice of the fleet, and
    /// would get an area of its own.
    void settle_first_routes() {
        calibrate();
        // The second turn is all for the days that the first has left over.
        for (int turns = is_small() ? 1 : 2; turns > 0 && !is_stopped(); --turns) {
            const std::vector<bool> days = is_small() ? days_to_press() : days_beyond_need();
            if (std::ranges::count(days, true) == 0) return;
            search_days({.share = trial_share, .keeps_crews = is_small(), .only = days});
            calibrate();
        }
    }

    void search_in_earnest() {
        settle_first_routes();
        std::vector<Pattern> patterns =
            has_choice_ && !is_small() ? redraw_districts() : now_.plan.patterns;
        if (is_small()) regroup();
        const Judged before = now_;
        now_.plan.patterns = std::move(patterns);
        if (is_small()) {
            start_twins_alike(week_, now_.plan);
            search_days(
                {.share = 1 - small_last_share - spent_, .keeps_crews = true, .is_main = true});
        } else {
            lead_and_follow(1 - last_share - (may_shrink_fleet() ? pressing_share : 0) - spent_);
        }
        is_searched_well_ = true;
        strain_.set_fleet(strain_.fleet());
        constexpr double allowance = 0.05;
        fall_back_on(before, allowance);
    }

    /// Crews that are tied to their chores hold a large day to the shape of its first routes. So
    /// the days that set the crews' areas are searched without them.
    void lead_and_follow(double share) {
        auto [days, of_visits] = lead_days(week_, now_.plan.patterns);
        // The others inherit much of what a lead day gains.
        constexpr double weight = 1.5;
        const double lead_share = share * weight * of_visits / std::lerp(1, weight, of_visits);
        search_days({.share = lead_share,
                     .keeps_crews = true,
                     .is_main = true,
                     .is_lead = true,
                     .only = days});
        if (of_visits == 1) return;

        if (!is_stopped())
            now_.plan = regrouped(judge(week_, without_later_twins(week_, now_.plan), threads_));
        start_twins_alike(week_, now_.plan);
        days.flip();
        search_days(
            {.share = share - lead_share, .keeps_crews = true, .is_main = true, .only = days});
    }

    /// Where a few days keep the fleet one larger than it might be, they get all threads for a
    /// while.
    void press_busiest() {
        calibrate();
        const std::vector<bool> days = days_to_press();
        if (!may_shrink_fleet() || 2 * std::ranges::count(days, true) > std::ssize(days)) return;
        // The main search has left nothing for this if the smaller fleet only came in sight there.
        constexpr double most_of_rest = 0.55;
        const double share = std::min(pressing_share, most_of_rest * (1 - spent_));
        search_days({.share = share, .keeps_crews = true, .only = days});
    }

    /// Days that are evened out for a fleet that stays out of reach only add driving.
    void give_up_smaller_fleet(const Judged& earlier) {
        if (now_.fleet <= strain_.fleet().value_or(now_.fleet)) return;
        strain_.set_fleet(now_.fleet);
        fall_back_on(earlier, 0);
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

    /// Hurried first routes are several percent too long, which says nothing against the estimates.
    bool is_too_rough() const {
        if (!was_hurried_ || is_searched_well_) return false;
        const Workload load = estimate(survey_, now_.plan.patterns);
        Strain corrected = strain_;
        corrected.calibrate(load, real_needs(week_, now_));
        constexpr double roughness = 1.15;
        const double factor = corrected.pooled_peak(load) / strain_.pooled_peak(load);
        return factor > 1 && factor < roughness;
    }

    void calibrate() {
        if (is_too_rough()) return;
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

    /// Whether the work of every day would about fit one vehicle fewer.
    bool may_shrink_fleet() const {
        return now_.fleet > 1 && peak_now() <= likely_gain * (now_.fleet - 1);
    }

    /// Those that may spare a vehicle, and so make the fleet smaller.
    std::vector<bool> days_to_press() const {
        std::vector<bool> days(week_.days.size());
        if (!may_shrink_fleet()) return days;
        for (std::size_t day = 0; day < days.size(); ++day)
            days[day] = std::ssize(now_.plan.plans[day].routes) >= now_.fleet;
        return days;
    }

    /// Where vehicles cost nothing, windows make every day send out more than it needs.
    std::vector<bool> days_beyond_need() const {
        const double enough = std::max(1.0, std::ceil(peak_now() / likely_gain));
        std::vector<bool> days(week_.days.size());
        for (std::size_t day = 0; day < days.size(); ++day)
            days[day] = static_cast<double>(now_.plan.plans[day].routes.size()) > enough;
        return days;
    }

    void search_days(const Round& round) {
        std::vector<DayToSearch> days;
        for (std::size_t day = 0; day < week_.days.size(); ++day) {
            const search::Part due =
                due_on(week_.days[day], now_.plan.patterns, now_.plan.plans[day]);
            now_.plan.plans[day].routes = due.in_whole(due.plan);
            if (!due.tasks.empty() && (round.only.empty() || round.only[day]))
                days.push_back({day, due.tasks.size()});
        }
        const DaySearch day_search(week_, now_, round, strain_,
                                   estimate(survey_, now_.plan.patterns), days_to_press(),
                                   stranger_penalty());
        search::Options whole = limits(round.share);
        whole.on_progress = [&](const search::Progress& progress) {
            if (progress.is_cut_short) was_hurried_ = true;
            if (progress.is_cut_short && round.is_main) is_cut_short_ = true;
        };
        WeekPlan next = now_.plan;
        search_side_by_side(
            std::move(days), whole,
            round.only.empty() ? std::nullopt : std::optional(week_.days.size()),
            [&](std::size_t day, const search::Options& options) {
                next.plans[day] = day_search.run(day, options);
            },
            [&](double done) { report(spent_ + round.share * done); });
        now_ = judge(week_, std::move(next), threads_);
        spent_ += round.share;
    }

    /// The week may cost more by the share `allowance`, as for steady crews, but no work and no
    /// vehicle.
    void fall_back_on(const Judged& earlier, double allowance) {
        auto rival = standing(earlier);
        std::get<double>(rival) *= 1 + allowance;
        if (rival < standing(now_)) now_ = earlier;
    }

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
    std::optional<Judged> surest_;    ///< Of the rivals, the best as it stood.
    std::vector<Pattern> even_days_;  ///< As even as they can be.
    bool is_searched_well_ = false;
    std::atomic<bool> was_hurried_ = false;  ///< Any search so far, by the clock.
    std::atomic<bool> is_cut_short_ = false;
    double spent_ = 0;  ///< The share of the effort.
};

}  // namespace

WeekPlan plan_week(const Week& week, const search::Options& options) {
    return WeekSearch(week, options).run();
}

}  // namespace rahyab::dispatch

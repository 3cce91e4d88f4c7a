#include "plugin/app/week/week_job.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "plugin/app/build/fleet.hpp"
#include "plugin/app/build/tasks.hpp"
#include "routing/model/split_loads.hpp"

namespace rahyab::week {
namespace {

using build::Job;
using dispatch::days_in_week;
using scenario::Work;

std::vector<Job> place_fleets(const scenario::Scenario& scenario,
                              const importer::SharedNetwork& network, Warnings& warnings) {
    std::vector<Job> days;
    std::vector<const network::Graph*> graphs;
    for (int day = 0; day < days_in_week; ++day) {
        if (scenario.calendar->days_off[day]) continue;
        show_progress(static_cast<double>(day) / days_in_week, tr("reading each day's rules"));
        scenario::Scenario own = scenario;
        own.calendar->day = day;
        own.calendar->span = scenario::Span::day_of_week;
        days.push_back(build::place_fleet(own, network, warnings));
        for (const network::Graph* graph : build::graphs_of(days.back())) {
            if (std::ranges::count(graphs, graph) == 0) graphs.push_back(graph);
        }
    }
    if (scenario.streets.empty()) return days;
    const auto blocks = std::make_shared<network::Blocks>(*network, graphs);
    for (Job& day : days) day.blocks = blocks;
    return days;
}

dispatch::Weekday number_chores(const Job& job, WeekJob& week) {
    dispatch::Weekday day{job.scenario.calendar->day, job.problem};
    for (std::size_t task = 0; task < job.work.size(); ++task) {
        const Work& work = job.work[task];
        const auto [entry, is_new] = week.chore_numbers.emplace(key_of(work), week.chores.size());
        if (is_new) week.chores.push_back(work);
        day.chore_of.push_back(entry->second);
        dispatch::scale_amounts(day.problem.tasks[task],
                                1.0 / build::days_gathered(work.rules, job.scenario));
    }
    return day;
}

/// What a weekday's rules do to a chore, such as a market in its street.
struct Hindrance {
    int left_out = 0;  ///< Pieces of it.
    bool is_barred = false;
};
using Hindrances = std::array<Hindrance, days_in_week>;

std::vector<Hindrances> find_hindrances(const WeekJob& week) {
    std::vector<Hindrances> all(week.chores.size());
    for (const Job& job : week.days) {
        const int day = job.scenario.calendar->day;
        for (const Work& work : job.left_out) {
            const auto chore = week.chore_numbers.find(key_of(work));
            if (chore != week.chore_numbers.end()) ++all[chore->second][day].left_out;
        }
        for (const Work& work : job.work) {
            all[week.chore_numbers.at(key_of(work))][day].is_barred =
                !std::ranges::all_of(work.barred, &std::string::empty);
        }
    }
    return all;
}

/// Being served at all comes before even gaps, and those before being served from one's own street.
std::vector<Weekdays> choices_for(const scenario::WorkRules& rules, const Hindrances& hindrances,
                                  const scenario::Calendar& calendar) {
    const Weekdays allowed = rules.days & ~calendar.days_off;
    int fewest = std::numeric_limits<int>::max();
    for (int day = 0; day < days_in_week; ++day) {
        if (allowed[day]) fewest = std::min(fewest, hindrances[day].left_out);
    }
    Weekdays open;
    Weekdays barred;
    for (int day = 0; day < days_in_week; ++day) {
        open[day] = allowed[day] && hindrances[day].left_out == fewest;
        barred[day] = hindrances[day].is_barred;
    }
    const bool has_room = rules.per_week > 0 && static_cast<int>(open.count()) >= rules.per_week;
    std::vector<Weekdays> choices = calendar.choices(has_room ? open : allowed, rules.per_week);
    const auto trouble = [&](Weekdays days) {
        return std::pair((days & ~open).count(), (days & barred).count());
    };
    const auto least = trouble(std::ranges::min(choices, {}, trouble));
    std::erase_if(choices, [&](Weekdays days) { return trouble(days) != least; });
    return choices;
}

/// Work that no day can reach is listed on the days that it would have had.
bool is_due(const Work& work, const WeekJob& week, const std::vector<Weekdays>& patterns,
            const scenario::Calendar& calendar) {
    const auto chore = week.chore_numbers.find(key_of(work));
    if (chore != week.chore_numbers.end()) return patterns[chore->second][calendar.day];
    return calendar.choices(work.rules.days, work.rules.per_week).front()[calendar.day];
}

}  // namespace

WeekJob build_week(const scenario::Scenario& scenario, const importer::SharedNetwork& network,
                   const std::atomic<bool>* stop, Warnings& warnings) {
    WeekJob week{place_fleets(scenario, network, warnings)};
    std::set<scenario::VehicleNumber> named;
    for (Job& job : week.days) {
        build::load_work(job, warnings);
        if (stop != nullptr && *stop) throw Stopped();
        for (const Work& work : job.work)
            named.insert(work.rules.only.begin(), work.rules.only.end());
    }
    build::check_work(
        *std::ranges::max_element(
            week.days, {},
            [](const Job& job) { return std::pair(job.work.size(), job.left_out.size()); }),
        warnings);
    for (Job& job : week.days) {
        // A vehicle type must be the same on every day.
        build::settle_job(job, std::vector(named.begin(), named.end()), warnings);
        week.week.days.push_back(number_chores(job, week));
    }
    const std::vector<Hindrances> hindrances = find_hindrances(week);
    for (std::size_t chore = 0; chore < week.chores.size(); ++chore) {
        week.week.choices.push_back(
            choices_for(week.chores[chore].rules, hindrances[chore], *scenario.calendar));
    }
    return week;
}

Job job_of_day(const WeekJob& week, std::size_t day, const std::vector<Weekdays>& patterns,
               const search::Part& due) {
    const Job& whole = week.days[day];
    const scenario::Calendar& calendar = *whole.scenario.calendar;
    Job job = whole;
    job.problem = due.problem;
    job.work.clear();
    for (const int task : due.tasks) {
        Work& work = job.work.emplace_back(whole.work[task]);
        const Weekdays days = patterns[week.week.days[day].chore_of[task]];
        const double gathered = dispatch::days_gathered(days, calendar.day);
        const double share = gathered / build::days_gathered(work.rules, job.scenario);
        work.demand = scaled(work.demand, share);
        for (double& amount : work.pickup) amount *= share;
    }
    std::erase_if(job.left_out,
                  [&](const Work& work) { return !is_due(work, week, patterns, calendar); });
    return job;
}

}  // namespace rahyab::week

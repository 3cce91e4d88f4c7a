#include "plugin/app/week/earlier_week.hpp"

#include <algorithm>
#include <set>

#include "geodata/base/language.hpp"
#include "plugin/app/build/own_names.hpp"
#include "routing/base/error.hpp"
#include "routing/dispatch/week/days/kept_days.hpp"

namespace rahyab::week {

EarlierWeek read_earlier_week(const scenario::Source& source, const Names& locked,
                              const WeekJob& week, int threads) {
    EarlierWeek earlier{.vehicle_names = std::vector<Names>(week.days.size())};
    std::vector<Weekdays> listed(week.chores.size());
    std::set<std::string> fleet;
    std::size_t most_vehicles = 0;
    Warnings repeated_later;
    for (std::size_t day = 0; day < week.days.size(); ++day) {
        const dispatch::Weekday& weekday = week.week.days[day];
        build::PlanTable plan(source, week.days[day].scenario);
        build::DayReader reader(plan, week.days[day], build::PlanAge::earlier, repeated_later);
        for (const auto& vehicle : plan.list_vehicles(build::PlanAge::earlier, repeated_later)) {
            earlier.vehicle_names[day].push_back(vehicle.name);
            fleet.insert(vehicle.name);
            for (const int task : reader.read(vehicle, dispatch::missing_vehicle).all_tasks())
                listed[weekday.chore_of[task]].set(weekday.number);
        }
        most_vehicles = std::max(most_vehicles, earlier.vehicle_names[day].size());
        earlier.colours.merge(plan.colours());
    }
    if (std::ranges::none_of(listed, &Weekdays::any)) {
        throw InputError(tr("{} lists none of the scenario's work", to_utf8(source.file)));
    }
    const Names names(fleet.begin(), fleet.end());
    for (const std::string& asked : locked) {
        if (tables::NameIndex(names).find(asked)) continue;
        throw InputError(tr("--lock names '{}', but {} has only these vehicles: {}", asked,
                            to_utf8(source.file), list_words(names)));
    }
    earlier.patterns =
        dispatch::keep_days(week.week, listed, static_cast<int>(most_vehicles), threads);
    return earlier;
}

EarlierWeekday read_earlier_weekday(const scenario::Source& source, const Names& locked,
                                    const WeekJob& week, const EarlierWeek& earlier,
                                    std::size_t day, Warnings& warnings) {
    const dispatch::Weekday& weekday = week.week.days[day];
    build::Job job =
        job_of_day(week, day, earlier.patterns, dispatch::due_on(weekday, earlier.patterns, {}));
    for (std::size_t chore = 0; chore < week.chores.size(); ++chore) {
        if (!earlier.patterns[chore][weekday.number])
            job.not_due.push_back(week.chores[chore].label.id);
    }
    const tables::NameIndex working(earlier.vehicle_names[day]);
    Names at_work;
    for (const std::string& name : locked) {
        if (working.find(name)) {
            at_work.push_back(name);
        } else if (const std::optional<int> type = build::single_out_named(name, job)) {
            job.problem.vehicle_types[*type].count = job.scenario.vehicles[*type].type.count = 0;
        }
    }
    build::EarlierPlan plan = build::read_earlier_plan(source, at_work, job, warnings);
    return {std::move(job), std::move(plan)};
}

}  // namespace rahyab::week

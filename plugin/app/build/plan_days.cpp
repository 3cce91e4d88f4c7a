#include "plugin/app/build/plan_days.hpp"

#include <algorithm>

#include "geodata/base/language.hpp"
#include "geodata/tables/rows.hpp"
#include "routing/base/error.hpp"

namespace rahyab::build {
namespace {

/// None for a cell that names no weekdays.
Weekdays days_in(const tables::Row& row, std::size_t column) {
    return parse_weekdays(row.cells[column].text).value_or(Weekdays{});
}

tables::Column day_column(const tables::Table& plan) {
    return plan.named("day") ? plan.named("day") : plan.named("days");
}

void check_days(const tables::Table& plan, std::size_t column, Weekdays days_off) {
    const auto is_sound = [&](const tables::Row& row) {
        return (days_in(row, column) & ~days_off).any();
    };
    if (std::ranges::all_of(plan.rows, is_sound)) return;
    tables::RowReader reader(plan);
    for (const tables::Row& row : plan.rows) {
        const std::string& text = row.cells[column].text;
        if (days_in(row, column).none()) {
            reader.fault(row, tr("'{}' is no weekday; write one like \"saturday\"", text));
        } else if ((days_in(row, column) & ~days_off).none()) {
            reader.fault(row, tr("'{}' is a day off in [calendar]", text));
        }
    }
    reader.finish(tables::OtherColumns::expected);
}

}  // namespace

tables::Table rows_of_the_day(tables::Table plan, const scenario::Scenario& scenario) {
    const tables::Column column = day_column(plan);
    if (plans_a_week(scenario)) {
        if (!column) {
            throw InputError(
                tr("{} has no column 'day', which a plan for week = true needs", plan.source));
        }
        check_days(plan, *column, scenario.calendar->days_off);
    } else {
        // A column of the user's own may mean anything, unless it parts the rows by weekday.
        const auto names_one = [&](const tables::Row& row) {
            return days_in(row, *column).count() == 1;
        };
        const auto differs = [&](const tables::Row& row) {
            return days_in(row, *column) != days_in(plan.rows.front(), *column);
        };
        if (!plan.named("day") || !std::ranges::all_of(plan.rows, names_one) ||
            std::ranges::none_of(plan.rows, differs)) {
            return plan;
        }
        if (!scenario.calendar) {
            throw InputError(
                tr("{} holds several days; in [calendar], choose one as 'day' or write "
                   "week = true",
                   plan.source));
        }
    }
    plan.uses.push_back({"day", *column});
    const std::size_t others = std::erase_if(plan.rows, [&](const tables::Row& row) {
        return !days_in(row, *column)[scenario.calendar->day];
    });
    // A week reads the plan once for each day, and tells of it once.
    if (plans_a_week(scenario)) plan.rows_set_aside = others;
    return plan;
}

}  // namespace rahyab::build

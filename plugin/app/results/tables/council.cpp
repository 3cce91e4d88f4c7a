#include "plugin/app/results/tables/council.hpp"

#include <algorithm>
#include <cmath>

#include "geodata/output/shown.hpp"

namespace rahyab::results {
namespace {

using output::shown;
using output::Unit;
using solve::PlanFigures;

struct CouncilFigure {
    std::string label;
    Unit unit;
    double (*of)(const PlanFigures&);
    std::string_view with_unit = "{}";
    bool adds_up = true;  ///< From day to day.
};

std::vector<CouncilFigure> council_figures() {
    using Plan = const PlanFigures&;
    return {
        {tr("Vehicles"), Unit::whole, [](Plan plan) { return 1.0 * plan.vehicles; }, "{}", false},
        {tr("Distance"), Unit::metres, [](Plan plan) { return plan.totals.metres; },
         for_tr("{} km")},
        {tr("Working time"), Unit::seconds, [](Plan plan) { return plan.totals.seconds; },
         for_tr("{} h")},
        {tr("Fuel"), Unit::litres, [](Plan plan) { return plan.totals.litres; }, for_tr("{} L")},
        {tr("Cost"), Unit::money, [](Plan plan) { return plan.money; }}};
}

/// What is driven today, and what is proposed. Either is null where the results lack it.
struct Choice {
    const PlanFigures* today = nullptr;
    const PlanFigures* proposed = nullptr;
};

Choice choice_in(const Results& results) {
    const auto compared = [&](std::string_view key) -> const PlanFigures* {
        const std::vector<studies::Comparison>& others = results.findings.comparisons;
        const auto found = std::ranges::find(others, key, &studies::Comparison::key);
        return found == others.end() ? nullptr : &found->figures;
    };
    const PlanFigures* own = &results.outcome.figures;
    if (results.outcome.run.method == "given") return {own, compared("optimised")};
    return {compared("given"), own};
}

int working_days(const scenario::Scenario& scenario) {
    constexpr int school_days = 180;
    if (scenario.days_per_year) return *scenario.days_per_year;
    if (scenario.students) return school_days;
    const std::size_t days_off = scenario.calendar ? scenario.calendar->days_off.count() : 0;
    return 365 - 52 * static_cast<int>(days_off);
}

std::string daily_text(const CouncilFigure& figure, double value) {
    return tr(fmt::runtime(figure.with_unit), shown(value, figure.unit));
}

/// In whole kilometres, hours and so on, as a year is only an estimate.
std::string yearly_text(const CouncilFigure& figure, double value, int days) {
    if (!figure.adds_up) return {};
    const double unit = figure.unit == Unit::metres    ? 1000
                        : figure.unit == Unit::seconds ? seconds_per_hour
                                                       : 1;
    return tr(fmt::runtime(figure.with_unit), shown(value * days / unit, Unit::whole));
}

std::string change_from_today(const CouncilFigure& figure, double today, double proposed) {
    const double size = std::abs(proposed - today);
    if (shown(size, figure.unit) == shown(0, figure.unit)) return tr("the same as today");
    std::string change = daily_text(figure, size);
    if (figure.adds_up && today > 0) change += " (" + shown(size / today, Unit::share) + ")";
    return proposed < today ? tr("{} less than today", change) : tr("{} more than today", change);
}

std::string year_note(const Choice& choice, int days) {
    std::string year =
        tr("A year is {} working days like this one; set days_per_year for another number.", days);
    if (choice.today == nullptr) {
        return year + ' ' +
               tr("To compare with the routes that you drive today, give them with --start.");
    }
    if (choice.proposed == nullptr || choice.today->served == choice.proposed->served) return year;
    return year + ' ' +
           tr("The two do not do the same work: today's plan serves {}, and the new one {}.",
              choice.today->served, choice.proposed->served);
}

}  // namespace

std::vector<Headline> headlines(const Results& results) {
    const Choice choice = choice_in(results);
    const PlanFigures& own = results.outcome.figures;
    const int days = working_days(results.outcome.job.scenario);
    std::vector<Headline> lines;
    for (const CouncilFigure& figure : council_figures()) {
        const double value = figure.of(own);
        Headline& line = lines.emplace_back(Headline{figure.label, daily_text(figure, value)});
        line.year = figure.adds_up ? tr("{} a year", yearly_text(figure, value, days))
                                   : counted(own.trips, "{} trip", "{} trips");
        if (choice.today == nullptr || choice.today == &own) continue;
        line.change = change_from_today(figure, figure.of(*choice.today), value);
        line.is_saving = value <= figure.of(*choice.today);
    }
    return lines;
}

output::Layer year_table(const Results& results) {
    using Figure = const CouncilFigure&;
    const Choice choice = choice_in(results);
    const int days = working_days(results.outcome.job.scenario);
    output::Attributes<CouncilFigure> columns{{"figure", Unit::text, &CouncilFigure::label, ""}};
    const auto add = [&](const std::string& title, auto value, bool is_yearly) {
        const auto text = [=](Figure figure) {
            return is_yearly ? yearly_text(figure, value(figure), days)
                             : daily_text(figure, value(figure));
        };
        columns.push_back({title, Unit::real, text, title});
    };
    const auto today = [&](Figure figure) { return figure.of(*choice.today); };
    const auto proposed = [&](Figure figure) { return figure.of(*choice.proposed); };
    if (choice.today != nullptr && choice.proposed != nullptr) {
        const auto saving = [&](Figure figure) { return today(figure) - proposed(figure); };
        add(tr("Today's plan"), today, false);
        add(tr("New plan"), proposed, false);
        add(tr("Saved a day"), saving, false);
        add(tr("Today's plan, a year"), today, true);
        add(tr("New plan, a year"), proposed, true);
        add(tr("Saved a year"), saving, true);
    } else {
        const auto own = [&](Figure figure) { return figure.of(results.outcome.figures); };
        add(tr("A day"), own, false);
        add(tr("A year"), own, true);
    }
    output::Layer table =
        output::tabulate("year", tr("A day and a year"), council_figures(), columns);
    table.note = year_note(choice, days);
    return table;
}

}  // namespace rahyab::results

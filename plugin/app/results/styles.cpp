#include "plugin/app/results/styles.hpp"

#include <algorithm>

#include <set>

#include "geodata/base/language.hpp"
#include "geodata/base/text.hpp"
#include "plugin/app/scenario/roster.hpp"

namespace rahyab::results {
namespace {

using output::Category;

namespace qml = output::qml;

/// Lets the Temporal Controller play the day. Features stay once they have appeared.
std::string temporal() {
    return R"(<temporal enabled="1" mode="1" startField="t_start" endField="t_end" accumulate="1" )"
           R"(durationUnit="min" fixedDuration="0" limitMode="0"/>)"
           "\n";
}

std::string single_marker(const std::string& layers) {
    return "<renderer-v2 type=\"singleSymbol\"><symbols>\n" + qml::symbol("0", "marker", layers) +
           "</symbols></renderer-v2>\n";
}

/// An expression for a word or two on why work is unserved. The field `reason` has the rest.
std::string short_reason() {
    const std::vector<std::pair<const char*, std::string>> words{
        {"'fleet_full'", tr("no room")},
        {"'too_far', 'no_street_matched'", tr("no street")},
        {"'unreachable'", tr("no way in")},
        {"'no_vehicle_allowed'", tr("no vehicle")},
        {"'no_site_takes_it'", tr("no site")},
        {"'too_large', 'does_not_fit_floor', 'too_many_loads'", tr("too large")},
        {"'over_max_km'", tr("too far")},
        {"'window_missed', 'transfer_closed', 'shift_too_short', 'gap_does_not_fit', "
         "'ready_too_late', 'break_does_not_fit'",
         tr("no time")},
        {"'not_worth_it'", tr("skipped")},
        {"'not_in_plan'", tr("not listed")}};
    const auto quoted = [](const std::string& text) {
        return "'" + replaced(text, "'", "''") + "'";
    };
    std::string expression = "CASE";
    for (const auto& [codes, text] : words) {
        expression += std::string(R"( WHEN "code" IN ()") + codes + ") THEN " + quoted(text);
    }
    return expression + " ELSE " + quoted(tr("not served")) + " END";
}

/// Each vehicle's by its place in the scenario's fleet, so that it is the same whichever others
/// work. None if a name is the user's own, or for school buses, whose stops go by the route.
Names fleet_colours(const solve::Outcome& outcome) {
    constexpr int most_of_a_kind = 200;
    if (outcome.job.scenario.students) return {};
    Names fleet;
    for (const scenario::VehicleSpec& kind : outcome.job.scenario.vehicles) {
        if (kind.single_of >= 0) continue;
        const int count = kind.type.count + static_cast<int>(kind.singled_out.size());
        for (int number = 0; number < std::min(count, most_of_a_kind); ++number) {
            fleet.push_back(scenario::vehicle_of(kind, number).name);
        }
    }
    Names colours;
    for (const std::string& name : outcome.vehicle_names) {
        const auto found = std::ranges::find(fleet, name);
        if (found == fleet.end()) return {};
        colours.push_back(output::series_colour(found - fleet.begin()));
    }
    return colours;
}

}  // namespace

Names kept_colours(const Names& vehicles, const std::map<std::string, std::string>& given) {
    std::set<std::string> taken;
    for (const auto& [name, colour] : given) taken.insert(colour);
    Names colours;
    std::size_t next = 0;
    for (const std::string& name : vehicles) {
        // The series repeats in the end, so each given colour is passed over once only.
        while (taken.erase(output::series_colour(next)) > 0) ++next;
        colours.push_back(given.contains(name) ? given.at(name) : output::series_colour(next++));
    }
    return colours;
}

std::vector<Category> vehicle_categories(const solve::Outcome& outcome) {
    std::vector<Category> categories = output::series_categories(outcome.vehicle_names);
    const Names colours = outcome.colours.empty() ? fleet_colours(outcome) : outcome.colours;
    for (std::size_t route = 0; route < colours.size(); ++route) {
        categories[route].colour = colours[route];
    }
    return categories;
}

std::string legs_style(const std::vector<Category>& vehicles) {
    std::vector<Category> categories;
    for (const auto& [value, label, colour] : vehicles) {
        categories.push_back({"1 " + value, tr("{}, serving", label), colour});
        categories.push_back({"0 " + value, tr("{}, driving", label), colour});
    }
    const auto draw = [](const std::string& name, const Category& category) {
        return category.value.front() == '1'
                   ? qml::line_symbol(name, category.colour, 1.1, output::Stroke::arrowed)
                   : qml::line_symbol(name, category.colour, 0.35, output::Stroke::dashed);
    };
    return qml::document(qml::categorized(R"("serving" || ' ' || "vehicle")", categories, draw), {},
                         temporal());
}

std::string visits_style(const std::vector<Category>& vehicles) {
    std::vector<Category> categories = {{"depot", tr("depot"), qml::ink},
                                        {"disposal", tr("disposal site"), qml::ink},
                                        {"break", tr("break"), qml::ink}};
    for (const auto& [value, label, colour] : vehicles) {
        categories.push_back({"by " + value, label, colour});
    }
    const auto draw = [](const std::string& name, const Category& category) {
        const auto shaped = [&](const char* shape, double size_mm) {
            return qml::symbol(name, "marker", qml::marker(shape, category.colour, size_mm));
        };
        if (category.value == "depot") return shaped("square", 4);
        if (category.value == "disposal") return shaped("triangle", 5);
        return category.value == "break" ? shaped("diamond", 3.5) : shaped("circle", 2);
    };
    const std::string is_work = R"("kind" IN ('stop', 'street'))";
    return qml::document(
        qml::categorized("if(" + is_work + R"(, 'by ' || "vehicle", "kind"))", categories, draw),
        qml::labels("if(" + is_work + R"(, "seq", NULL))", qml::ink, 7'500), temporal());
}

std::string territories_style(std::vector<Category> vehicles) {
    vehicles.push_back({"", tr("other vehicles, or several"), shared_grey});
    return output::area_style("vehicle", vehicles);
}

std::string links_style() {
    return output::line_style("code",
                              {{"far", tr("served from far away"), qml::ink},
                               {"barred", tr("its own street is barred"), "#e66100"}},
                              0.5, output::Stroke::dashed);
}

std::string unserved_style() {
    return qml::document(single_marker(qml::marker("circle", alarm_red, 3.2) +
                                       qml::marker("cross2", "#ffffff", 1.6)),
                         qml::labels(short_reason(), alarm_red, 7'500));
}

std::string broken_style() {
    // One label for all the rules that are broken at a place, since labels do not overlap.
    const std::string reasons =
        R"(concatenate_unique("vehicle" || ': ' || "reason", "id", concatenator:='\n'))";
    return qml::document(
        single_marker(qml::marker("diamond", alarm_red, 8) + qml::marker("diamond", "#ffffff", 3)),
        qml::labels(reasons, alarm_red, 500'000));
}

}  // namespace rahyab::results

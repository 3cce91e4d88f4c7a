#include "plugin/app/results/styles.hpp"

#include <set>

#include "geodata/base/language.hpp"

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
    for (std::size_t route = 0; route < outcome.colours.size(); ++route) {
        categories[route].colour = outcome.colours[route];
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
    return qml::document(
        "<renderer-v2 type=\"singleSymbol\"><symbols>\n" +
            qml::symbol("0", "marker",
                        qml::marker("circle", alarm_red, 4) + qml::marker("cross2", "#ffffff", 2)) +
            "</symbols></renderer-v2>\n",
        qml::labels(R"("id" || ': ' || "reason")", alarm_red, 50'000));
}

}  // namespace rahyab::results

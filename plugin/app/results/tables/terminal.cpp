#include "plugin/app/results/tables/terminal.hpp"

#include <fmt/format.h>

#include "geodata/base/language.hpp"
#include "geodata/output/shown.hpp"
#include "plugin/app/results/tables/plan_tables.hpp"

namespace rahyab::results {
namespace {

/// Keeps a long table's first rows and its last, which may be the total.
void abridge(output::Layer& table) {
    const int most = table.name == "unserved" ? 6 : 20;
    std::vector<output::Feature>& rows = table.features;
    if (std::ssize(rows) <= most) return;
    rows[most - 2].values = {tr("({} more)", rows.size() - most + 1)};
    rows.erase(rows.begin() + most - 1, rows.end() - 1);
}

}  // namespace

std::string closing_table(const Results& results) {
    return closing_table(shown_tables(results), results.outcome.figures);
}

std::string closing_table(std::vector<output::Layer> tables, const solve::PlanFigures& figures) {
    tables.front().title =
        tr("{}, {}, {} served, {} unserved", counted(figures.vehicles, "{} vehicle", "{} vehicles"),
           counted(figures.trips, "{} trip", "{} trips"),
           output::shown(figures.served, output::Unit::whole),
           output::shown(figures.unserved, output::Unit::whole));
    std::string text;
    for (output::Layer& table : tables) {
        abridge(table);
        text += (text.empty() ? "" : "\n") + table.title + '\n' + output::aligned(table, "  ");
        if (!table.note.empty()) text += "  " + table.note + '\n';
    }
    return text;
}

}  // namespace rahyab::results

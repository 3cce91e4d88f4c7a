#include "plugin/app/check/check.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "geodata/base/language.hpp"
#include "geodata/output/output.hpp"
#include "geodata/output/shown.hpp"
#include "geodata/output/styles.hpp"
#include "plugin/app/check/oddities.hpp"
#include "plugin/app/check/records.hpp"
#include "plugin/app/import/tables_read.hpp"
#include "plugin/app/results/styles.hpp"
#include "plugin/app/run/result_files.hpp"
#include "plugin/app/scenario/sections/root.hpp"
#include "routing/base/error.hpp"

namespace rahyab::check {
namespace {

using output::Layer;
using output::Unit;
using Reading = tables::Understanding::Reading;

constexpr std::size_t most_doubts_printed = 30;

Layer columns_table(const tables::Understanding& table) {
    const auto read_as = [](const Reading& column) {
        if (column.name.empty()) return tr("not used");
        return column.note.empty() ? column.name : fmt::format("{} ({})", column.name, column.note);
    };
    const auto example = [](const Reading& column) {
        return std::string(cut_text(column.example, 60));
    };
    return output::tabulate("check_columns",
                            table.source + ": " + counted(table.rows, "{} row", "{} rows"),
                            table.columns,
                            {{"file", Unit::text, [&](auto&) { return table.source; }},
                             {"heading", Unit::text, &Reading::heading, tr("Column")},
                             {"read_as", Unit::text, read_as, tr("Read as")},
                             {"example", Unit::text, example, tr("First value")}});
}

std::string tables_text() {
    std::string text;
    for (const tables::Understanding& table : importer::tables_read()) {
        const Layer columns = columns_table(table);
        text += columns.title + '\n';
        if (!table.columns.empty()) text += output::aligned(output::as_shown(columns), "  ");
        if (table.numbers_rows) text += tr("  Row numbers from 1 stand in for ids.\n");
        text += '\n';
    }
    return text;
}

Layer all_columns() {
    Layer all = columns_table({});
    for (const tables::Understanding& table : importer::tables_read()) {
        const Layer own = columns_table(table);
        all.features.insert(all.features.end(), own.features.begin(), own.features.end());
    }
    return all;
}

std::string doubts_style() {
    namespace qml = output::qml;
    const std::vector<output::Category> categories{
        {"far", tr("far from a street"), "#e8820c"},
        {"barred", tr("its own street is barred"), "#8c564b"},
        {"duplicate", tr("duplicate"), "#8e44ad"},
        {"outlier", tr("outlier"), "#1f6fc5"},
        {"", tr("cannot be served"), results::alarm_red}};
    const auto dot = [](const std::string& name, const output::Category& category) {
        return qml::symbol(name, "marker", qml::marker("circle", category.colour, 3.6));
    };
    return qml::document(qml::categorized("code", categories, dot),
                         qml::labels(R"("id" || ': ' || "reason")", qml::ink, 50'000));
}

Layer records_layer(const Records& records, bool doubtful) {
    const auto reasons = [](const Record& record) {
        Names texts(record.doubts.size());
        std::ranges::transform(record.doubts, texts.begin(), &scenario::Reason::text);
        return fmt::format("{}", fmt::join(texts, ". "));
    };
    const auto snap_metres = [](const Record& record) {
        return record.label.way_id != 0 ? record.label.snap_metres : output::no_value;
    };
    output::Attributes<Record> attributes{
        {"id", Unit::text, [](auto& record) { return record.label.id; }, tr("Id")},
        {"name", Unit::text, [](auto& record) { return record.label.name; }},
        {"kind", Unit::text, &Record::kind, tr("Kind")},
        {"row", Unit::text, [](auto& record) { return record.label.row; }},
        {"snap_m", Unit::metres, snap_metres}};
    if (doubtful) {
        attributes.push_back(
            {"code", Unit::text, [](auto& record) { return record.doubts[0].code; }});
        attributes.push_back({"reason", Unit::text, reasons, tr("Doubt")});
    }
    Layer layer{doubtful ? "doubts" : "check_passed", Shape::point, output::fields_of(attributes)};
    layer.style = doubtful
                      ? doubts_style()
                      : output::point_style("kind", {{"", tr("nothing doubtful"), "#9aa0a6"}}, 1.6);
    for (const Record& record : records) {
        if (record.doubts.empty() == doubtful) continue;
        layer.features.push_back(
            {record.label.has_position ? Geometry{{record.label.at}} : Geometry{},
             output::values_of(attributes, record), record.label.id});
    }
    return layer;
}

std::string doubts_text(const Layer& doubts, std::size_t passed) {
    const std::size_t count = doubts.features.size();
    if (count == 0)
        return tr("Nothing is doubtful in {}.\n", counted(passed, "{} place", "{} places"));
    Layer shown = output::as_shown(doubts);
    shown.features.resize(std::min(count, most_doubts_printed));
    std::string text =
        tr("Doubtful: {} of {}\n{}", count, counted(count + passed, "{} place", "{} places"),
           output::aligned(shown, "  "));
    if (count > most_doubts_printed) {
        text += tr("  and {} more, which -o writes as a layer\n", count - most_doubts_printed);
    }
    return text;
}

}  // namespace

std::size_t run_check(const CheckRequest& request,
                      const std::function<void(const std::string&)>& print) {
    if (request.folder.empty() && !request.formats.empty()) {
        throw InputError(tr("--format needs a folder for the layers, given with -o"));
    }
    const std::vector<output::Format> formats = run::parse_formats(request.formats);
    const scenario::Scenario scenario = scenario::read_scenario(request.scenario);
    Warnings warnings;
    Records records;
    tables::on_table_read = importer::keep_table;
    try {
        records = read_records(scenario, warnings);
    } catch (const std::invalid_argument&) {
        print(tables_text());
        throw;
    }
    doubt_oddities(records);
    const std::vector layers{records_layer(records, true), records_layer(records, false),
                             all_columns()};
    if (!request.folder.empty()) {
        // As single files, since a folder's commit would remove a plan that lies there.
        auto output = output::PendingOutput::file(request.folder / "check.gpkg", scenario.inputs);
        for (const output::Format format : formats) {
            output::write_layers(layers, format, output.path().parent_path(), "check");
        }
        output.commit();
    }
    print(tables_text() + doubts_text(layers[0], layers[1].features.size()));
    return layers[0].features.size();
}

}  // namespace rahyab::check

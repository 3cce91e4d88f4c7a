#include "plugin/app/results/export.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <functional>

#include "geodata/base/text.hpp"
#include "geodata/output/output.hpp"
#include "plugin/app/base/console.hpp"
#include "plugin/app/results/floors.hpp"
#include "plugin/app/results/layers.hpp"
#include "plugin/app/results/report/report.hpp"
#include "plugin/app/results/summary.hpp"
#include "plugin/app/results/tables.hpp"
#include "routing/base/parallel.hpp"

namespace rahyab::app {
namespace {

using geodata::Format;
using geodata::Layer;
using Path = std::filesystem::path;

constexpr const char* stem = "plan";

/// Safe on every file system. The number keeps apart names that differ only in what is replaced.
std::string file_stem(std::size_t route, const std::string& vehicle) {
    std::string name(cut_text(vehicle, 80));
    std::ranges::replace_if(
        name, [](unsigned char byte) { return byte < 0x80 && std::isalnum(byte) == 0; }, '-');
    return fmt::format("{:02}-{}", route + 1, name);
}

/// One file for the whole fleet, and one for each driver's phone.
void write_gpx(std::span<const Day> days, const Path& folder) {
    geodata::write_layers(navigation_layers(days), Format::gpx, folder, stem);
    for (std::size_t route = 0; route < days.size(); ++route) {
        std::filesystem::create_directories(folder / "gpx");
        geodata::write_layers(navigation_layers(days.subspan(route, 1)), Format::gpx,
                              folder / "gpx", file_stem(route, days[route].vehicle));
    }
}

/// A globe viewer shows every layer at once, and the legs would only hide the routes.
void write_kml(const std::vector<Layer>& layers, const Path& folder) {
    std::vector<Layer> shown_layers;
    std::ranges::copy_if(layers, std::back_inserter(shown_layers),
                         [](const Layer& layer) { return layer.name != "legs"; });
    geodata::write_layers(shown_layers, Format::kml, folder, stem);
}

void write_tables(const Outcome& outcome, const std::vector<FloorLayout>& layouts,
                  const Path& folder) {
    std::vector<Layer> tables;
    for (const FigureTable& table : finding_tables(outcome)) tables.push_back(as_layer(table));
    if (!layouts.empty()) tables.push_back(as_layer(loading_table(layouts)));
    geodata::write_layers(tables, Format::csv, folder, stem);
    for (const FloorLayout& layout : layouts) {
        const std::string name =
            fmt::format("{}-trip-{}.svg", file_stem(layout.route, layout.vehicle), layout.trip);
        geodata::write_file(folder / "loading" / to_path(name), floor_drawing(layout));
    }
}

}  // namespace

std::vector<Format> parse_formats(const std::vector<std::string>& names) {
    std::vector<Format> formats;
    for (const std::string_view list : names) {
        for (std::size_t begin = 0; begin <= list.size();) {
            const std::size_t end = std::min(list.find(',', begin), list.size());
            const Format format = geodata::parse_format(trim(list.substr(begin, end - begin)));
            if (std::ranges::count(formats, format) == 0) formats.push_back(format);
            begin = end + 1;
        }
    }
    return formats.empty() ? std::vector{Format::gpkg} : formats;
}

void write_results(const Outcome& outcome, const Extras& extras, const std::vector<Format>& formats,
                   const Path& folder, int threads) {
    show_progress(0, "writing the results");
    std::filesystem::create_directories(folder);
    const std::vector<Day> days = trace_days(outcome, threads);
    const std::vector<FloorLayout> layouts = floor_layouts(outcome, days);
    std::vector<Layer> layers = plan_layers(outcome, days);
    layers.insert(layers.end(), extras.layers.begin(), extras.layers.end());

    const auto write_format = [&](Format format) {
        if (format == Format::gpx) {
            write_gpx(days, folder);
        } else if (format == Format::kml) {
            write_kml(layers, folder);
        } else {
            geodata::write_layers(layers, format, folder, stem);
        }
    };
    // GDAL stays on one thread, while the report is made on another.
    const std::vector<std::function<void()>> jobs = {
        [&] {
            std::ranges::for_each(formats, write_format);
            write_tables(outcome, layouts, folder);
        },
        [&] {
            geodata::write_file(folder / "summary.json", summary_json(outcome, extras));
            geodata::write_file(folder / "report.html",
                                report_html(outcome, extras, days, layouts));
        }};
    parallel_for(jobs.size(), threads, [&](std::size_t job, int) { jobs[job](); });
    end_progress();
}

}  // namespace rahyab::app

#include "plugin/app/run/result_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <functional>
#include <map>
#include <mutex>
#include <optional>

#include "geodata/base/language.hpp"
#include "geodata/base/text.hpp"
#include "geodata/output/output.hpp"
#include "geodata/output/workbook.hpp"
#include "plugin/app/base/console.hpp"
#include "plugin/app/results/floors.hpp"
#include "plugin/app/results/layers/layers.hpp"
#include "plugin/app/results/phone/phone.hpp"
#include "plugin/app/results/report/report.hpp"
#include "plugin/app/results/tables/day_lists.hpp"
#include "plugin/app/results/tables/plan_tables.hpp"
#include "plugin/app/results/tables/summary.hpp"
#include "routing/base/parallel.hpp"

namespace rahyab::run {
namespace {

using output::Format;
using output::Layer;
using output::write_layers;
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
void write_gpx(std::span<const results::TracedRoute> routes, const Path& folder) {
    write_layers(results::navigation_layers(routes), Format::gpx, folder, stem);
    for (std::size_t route = 0; route < routes.size(); ++route) {
        std::filesystem::create_directories(folder / "gpx");
        write_layers(results::navigation_layers(routes.subspan(route, 1)), Format::gpx,
                     folder / "gpx", file_stem(route, routes[route].vehicle));
    }
}

/// The map layers' files in all formats but GPX, which holds other layers.
class MapFiles {
public:
    MapFiles(const std::vector<Format>& formats, const Path& folder) {
        for (const Format format : formats) {
            if (format != Format::gpx)
                writers_[format] = output::start_writing(format, folder, stem);
        }
    }

    void add(const Layer& layer) {
        // A globe viewer shows every layer at once, and these would only hide the routes.
        const bool hides_routes = layer.name == "legs" || layer.name == "territories";
        for (const auto& [format, writer] : writers_) {
            if (format != Format::kml || !hides_routes) writer->add(layer);
        }
    }

    void finish() {
        for (const auto& [format, writer] : writers_) writer->finish();
    }

private:
    std::map<Format, std::unique_ptr<output::LayerWriter>> writers_;
};

/// Returns the layers that the day's lists need.
std::vector<Layer> add_plan_layers(const results::Results& results,
                                   const std::vector<results::TracedRoute>& routes, MapFiles& files,
                                   std::vector<Layer>* all_layers) {
    std::vector<Layer> listed;
    results::make_plan_layers(results, routes, [&](Layer layer) {
        files.add(layer);
        if (results::is_listed(layer)) {
            if (all_layers != nullptr) all_layers->push_back(layer);
            listed.push_back(std::move(layer));
        } else if (all_layers != nullptr) {
            all_layers->push_back(std::move(layer));
        }
    });
    return listed;
}

void write_tables(const results::Results& results, const std::vector<results::FloorLayout>& layouts,
                  const Path& folder) {
    std::vector<Layer> tables = results::finding_tables(results);
    if (!layouts.empty()) tables.push_back(results::loading_table(layouts));
    write_layers(tables, Format::csv, folder, stem);
    for (const results::FloorLayout& layout : layouts) {
        const std::string name =
            fmt::format("{}-trip-{}.svg", file_stem(layout.route, layout.vehicle), layout.trip);
        std::string drawing = results::floor_drawing(layout);
        drawing.insert(drawing.rfind("</svg>"),
                       "<style>" + results::font_for(drawing) + "</style>");
        output::write_file(folder / "loading" / to_path(name), drawing);
    }
}

}  // namespace

std::vector<Format> parse_formats(const Names& names) {
    std::vector<Format> formats;
    for (const std::string_view list : names) {
        for (const std::string_view name : split(list, ",")) {
            const Format format = output::parse_format(trim(name));
            if (std::ranges::count(formats, format) == 0) formats.push_back(format);
        }
    }
    return formats.empty() ? std::vector{Format::gpkg} : formats;
}

void write_map_layers(const std::vector<Layer>& layers, const std::vector<Format>& formats,
                      const Path& folder) {
    MapFiles files(formats, folder);
    for (const Layer& layer : layers) files.add(layer);
    files.finish();
}

void write_results(const results::Results& results, const std::vector<Format>& formats,
                   const Path& folder, int threads, std::vector<Layer>* layers) {
    show_progress(0, tr("writing the results"));
    std::filesystem::create_directories(folder);
    const std::vector<results::TracedRoute> routes =
        results::trace_routes(results.outcome, threads);
    const std::vector<results::FloorLayout> layouts =
        results::floor_layouts(results.outcome, routes);

    std::once_flag has_pages;
    std::optional<results::PageData> page_data;
    const auto pages = [&]() -> const results::PageData& {
        std::call_once(has_pages, [&] { page_data.emplace(results, routes); });
        return *page_data;
    };
    // GDAL runs on one thread at a time, while the pages are made on the others.
    std::vector<std::function<void()>> jobs = {
        [&] {
            if (std::ranges::count(formats, Format::gpx) > 0) write_gpx(routes, folder);
            MapFiles files(formats, folder);
            std::vector<Layer> listed = add_plan_layers(results, routes, files, layers);
            write_tables(results, layouts, folder);
            listed.push_back(results::loading_table(layouts));
            // Indexing a city's layers takes about as long as its workbook.
            parallel_for(2, threads, [&](std::size_t job, int) {
                if (job == 0) return files.finish();
                output::write_workbook(results::day_lists(results, routes, std::move(listed)),
                                       folder / "lists.xlsx");
            });
        },
        [&] {
            output::write_file(folder / "summary.json", results::summary_json(results));
            output::write_file(folder / "report.html", results::report_html(pages(), layouts));
        }};
    const results::PageFrame frame = results::phone_frame();
    for (std::size_t route = 0; route < routes.size(); ++route) {
        jobs.emplace_back([&, route] {
            const std::string name = file_stem(route, routes[route].vehicle) + ".html";
            output::write_file(folder / "phone" / to_path(name),
                               results::phone_html(frame, pages(), route));
        });
    }
    parallel_for(jobs.size(), threads, [&](std::size_t job, int) { jobs[job](); });
    end_progress();
}

}  // namespace rahyab::run

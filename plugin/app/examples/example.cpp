#include "plugin/app/examples/example.hpp"

#include <fmt/format.h>

#include <cmath>
#include <sstream>

#include "geodata/base/language.hpp"
#include "geodata/base/paths.hpp"
#include "geodata/base/text.hpp"
#include "geodata/output/formats.hpp"
#include "geodata/output/output.hpp"
#include "plugin/app/base/embedded.hpp"
#include "plugin/app/examples/cases.hpp"
#include "plugin/app/import/open.hpp"
#include "routing/base/error.hpp"

namespace rahyab::examples {
namespace {

using Path = std::filesystem::path;

void check(const ExampleRequest& request) {
    if (request.name == "town") {
        if (request.network.empty() && request.dems.empty() && !request.count && !request.seed)
            return;
        throw InputError(tr("the sample town is always the same; give it no option but -o"));
    }
    if (request.count && case_study(request.name).count == 0) {
        throw InputError(tr("{} serves whole streets and takes no --count", request.name));
    }
    if (!request.dems.empty() && request.network.empty()) {
        throw InputError(tr("--dem needs --network; the sample town has its own elevation"));
    }
    for (const Path& dem : request.dems) {
        if (!exists(dem)) throw InputError(tr("{}: there is no such file", to_utf8(dem)));
    }
}

/// As TOML; relative where the file lies in the example's own folder, so that this can be moved.
std::string quoted_path(const Path& file, const Path& folder) {
    const Path whole = resolved_path(file);
    const Path inside = whole.lexically_relative(resolved_path(folder));
    const bool is_inside = !inside.empty() && *inside.begin() != "..";
    return output::json_string(to_utf8(is_inside ? inside : whole));
}

std::string network_lines(const ExampleRequest& request, const CaseStudy& study) {
    if (request.network.empty()) {
        return fmt::format("network = \"{}\"           # the synthetic sample town\n",
                           town_streets_file) +
               (study.is_flat ? "" : fmt::format("dem = \"{}\"\n", town_elevation_file));
    }
    std::string dems;
    for (const Path& dem : request.dems)
        dems += (dems.empty() ? "" : ", ") + quoted_path(dem, request.folder);
    return "network = " + quoted_path(request.network, request.folder) + '\n' +
           (dems.empty() ? "" : "dem = [" + dems + "]\n");
}

/// The scenario of examples/, with this network, these sites and a fleet for this much work.
std::string fitted_scenario(const ExampleRequest& request, const CaseStudy& study,
                            const std::vector<LonLat>& sites, double scale) {
    constexpr std::string_view count_key = "count = ";
    std::string text;
    std::size_t sites_used = 0;
    std::istringstream original{std::string(embedded_file("examples/" + study.name + ".toml"))};
    for (std::string line; std::getline(original, line);) {
        if (line.starts_with("network = ")) {
            text += network_lines(request, study);
        } else if (line.starts_with("at = ") || line.starts_with("school = ")) {
            const LonLat at = sites.at(sites_used++);
            text +=
                line.substr(0, line.find('[')) + fmt::format("[{:.6f}, {:.6f}]\n", at.lon, at.lat);
        } else if (line.starts_with(count_key) && scale != 1) {
            const double vehicles =
                std::stoi(line.substr(count_key.size())) * std::pow(scale, study.fleet_growth);
            text += fmt::format("{}{:.0f}\n", count_key, std::ceil(vehicles));
        } else {
            text += line + '\n';
        }
    }
    return text;
}

std::vector<TextFile> case_files(const ExampleRequest& request, const Path& network_file) {
    const CaseStudy& study = case_study(request.name);
    const int count = request.count.value_or(study.count);
    const double scale = request.count ? static_cast<double>(count) / study.count : 1;
    // More work is both denser and wider, as it is in a larger town.
    const District district(importer::open_network(network_file), study.area.middle(),
                            study.radius * std::cbrt(scale));
    Random random(request.seed.value_or(1));
    CaseData data = study.draw(district, count, random);
    data.files.push_back({"scenario.toml", fitted_scenario(request, study, data.sites, scale)});
    return data.files;
}

}  // namespace

std::vector<std::string> write_example(const ExampleRequest& request) {
    check(request);
    std::vector<Path> inputs = request.dems;
    if (!request.network.empty()) inputs.push_back(request.network);
    auto output = output::PendingOutput::folder(request.folder, inputs);
    std::vector<std::string> names;
    const auto write = [&](const std::vector<TextFile>& files) {
        for (const auto& [name, text] : files) {
            output::write_file(output.path() / to_path(name), text);
            names.push_back(name);
        }
    };
    if (request.network.empty()) write(sample_town_files());
    if (request.name != "town") {
        write(case_files(request, request.network.empty() ? output.path() / town_streets_file
                                                          : request.network));
    }
    output.commit();
    return names;
}

}  // namespace rahyab::examples

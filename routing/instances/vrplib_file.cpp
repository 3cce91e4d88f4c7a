#include "routing/instances/vrplib_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geodata/base/language.hpp"

namespace rahyab::instances {
namespace {

using travel::Rounding;

constexpr int most_nodes = 1'000'000;

constexpr Dialect dialects[] = {{"HFVRP", Rounding::exact, 100},
                                {"MDVRPTW", Rounding::exact},
                                {"SDVRPTW", Rounding::exact},
                                {"PCVRPTW", Rounding::down_to_tenths},
                                {"MTVRPTWR", Rounding::down_to_tenths}};

struct SectionForm {
    std::string_view name;
    bool lists_vehicles;
    std::size_t columns;  ///< After the number of the node or vehicle; 0 for any.
    bool needs_dialect;
};

constexpr SectionForm section_forms[] = {{"NODE_COORD_SECTION", false, 2, false},
                                         {"DEMAND_SECTION", false, 1, false},
                                         {"TIME_WINDOW_SECTION", false, 2, false},
                                         {"SERVICE_TIME_SECTION", false, 1, false},
                                         {"PRIZE_SECTION", false, 1, true},
                                         {"RELEASE_TIME_SECTION", false, 1, true},
                                         {"VEHICLES_RELOAD_DEPOT_SECTION", true, 0, true},
                                         {"CAPACITY_SECTION", true, 1, true},
                                         {"VEHICLES_FIXED_COST_SECTION", true, 1, true},
                                         {"VEHICLES_UNIT_DISTANCE_COST_SECTION", true, 1, true},
                                         {"VEHICLES_DEPOT_SECTION", true, 1, true},
                                         {"VEHICLES_ALLOWED_CLIENTS_SECTION", true, 0, true}};

const SectionForm* form_of(std::string_view section) {
    const auto* form = std::ranges::find(section_forms, section, &SectionForm::name);
    return form == std::end(section_forms) ? nullptr : form;
}

void require_dialect(const Lines& lines, const VrplibFile& file) {
    if (file.dialect != nullptr) return;
    lines.fail(
        tr("{} needs a TYPE of HFVRP, MDVRPTW, SDVRPTW, PCVRPTW or MTVRPTWR above it; set that",
           lines.words().front()));
}

void open_section(const Lines& lines, const SectionForm& form, VrplibFile& file) {
    if (form.needs_dialect) require_dialect(lines, file);
    const int rows = form.lists_vehicles ? file.vehicles.value_or(0) : file.size;
    if (rows == 0 || file.size == 0) {
        lines.fail(tr("{} must come before the sections; move it up",
                      file.size == 0 ? "DIMENSION" : "VEHICLES"));
    }
    file.sections[form.name].resize(rows);
}

void read_header(const Lines& lines, VrplibFile& file) {
    const std::string_view key = lines.words().front();
    if (key == "DIMENSION" && file.size == 0) {
        file.size = lines.whole_number(1, 1, most_nodes);
    } else if (key == "TYPE") {
        const auto* dialect = std::ranges::find(dialects, lines.words().back(), &Dialect::type);
        if (dialect != std::end(dialects)) file.dialect = dialect;
    } else if (key == "CAPACITY") {
        file.capacity = lines.amount(1);
    } else if (key == "VEHICLES" && !file.vehicles) {
        file.vehicles = lines.whole_number(1, 1, most_nodes);
    } else if (key == "VEHICLES_MAX_DURATION") {
        require_dialect(lines, file);
        file.longest_day = lines.amount(1);
    } else if (key == "SERVICE_TIME") {
        file.service_time = lines.amount(1);
    } else if (key == "EDGE_WEIGHT_TYPE") {
        if (lines.words().back() != "EUC_2D")
            lines.fail(tr("only EUC_2D distances are read; use those"));
    } else if (const SectionForm* form = form_of(key)) {
        open_section(lines, *form, file);
    } else if (key != "NAME" && key != "COMMENT" && key != "DEPOT_SECTION") {
        lines.fail(tr("{} is repeated or states a rule that is not supported; remove it", key));
    }
}

void read_depot(const Lines& lines, VrplibFile& file) {
    if (lines.number(0) == -1) return;
    if (file.dialect == nullptr && lines.number(0) != 1)
        lines.fail(tr("make node 1 the only depot"));
    file.depots.insert(lines.whole_number(0, 1, file.size) - 1);
}

void read_row(const Lines& lines, std::string_view section, VrplibFile& file) {
    if (section == "DEPOT_SECTION") return read_depot(lines, file);
    const SectionForm* form = form_of(section);
    if (form == nullptr) lines.fail(tr("these numbers are in no section; add its name above"));
    auto& rows = file.sections[form->name];
    auto& row = rows[lines.whole_number(0, 1, static_cast<int>(rows.size())) - 1];
    if (row) {
        lines.fail(tr("this {} is listed twice; remove one of the lines",
                      form->lists_vehicles ? tr("vehicle") : tr("node")));
    }
    const std::size_t columns = form->columns > 0 ? form->columns : lines.words().size() - 1;
    if (lines.words().size() > columns + 1) lines.fail(tr("too many numbers; remove the rest"));
    const bool names_nodes = form->columns == 0 || section == "VEHICLES_DEPOT_SECTION";
    row.emplace();
    for (std::size_t word = 1; word <= columns; ++word) {
        row->push_back(names_nodes ? lines.whole_number(word, 1, file.size) - 1
                       : section == "NODE_COORD_SECTION" ? lines.number(word)
                                                         : lines.amount(word));
    }
}

}  // namespace

VrplibFile read_vrplib_file(Lines& lines) {
    VrplibFile file;
    std::string_view section;
    while (lines.next() && lines.words().front() != "EOF") {
        if (lines.starts_with_number()) {
            read_row(lines, section, file);
        } else {
            section = lines.words().front();
            read_header(lines, file);
        }
    }
    if (file.capacity < 0 && !file.has("CAPACITY_SECTION"))
        lines.fail(tr("the file ends without CAPACITY; add it"));
    for (const char* needed : {"NODE_COORD_SECTION", "DEMAND_SECTION"}) {
        if (!file.has(needed)) lines.fail(tr("the file ends without {}; add it", needed));
    }
    for (const auto& [name, rows] : file.sections) {
        const auto gap =
            std::ranges::find(rows, false, [](const auto& row) { return row.has_value(); });
        if (gap == rows.end()) continue;
        lines.fail(tr("{} lacks {} {}; add it", name,
                      form_of(name)->lists_vehicles ? tr("vehicle") : tr("node"),
                      gap - rows.begin() + 1));
    }
    if (file.depots.empty()) file.depots = {0};
    return file;
}

}  // namespace rahyab::instances

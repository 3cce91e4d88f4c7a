#include "plugin/app/build/school_input.hpp"

#include <fmt/format.h>

#include <cmath>

#include "geodata/base/words.hpp"
#include "routing/base/error.hpp"

namespace rahyab::app {
namespace {

constexpr Range walk_range{0, 10'000};

Names home_columns() {
    return {"id", "name", "max_walk_m"};
}

Names candidate_columns() {
    return {"id", "name", "opening_cost", "side", "stop_min"};
}

void read_stops(const Section& section, SchoolSpec& spec) {
    spec.usual_stop.opening_cost = section.number("opening_cost").value_or(0);
    spec.usual_stop.standing_seconds = read_minutes(section, "stop_min").value_or(30);
    const Setting* candidates = section.find("candidates");
    if (candidates == nullptr) {
        section.forbid("side", "is for 'candidates'; a proposed stop has a kerb on either side");
        spec.usual_stop.needs_kerb = false;
        spec.stop_spacing_metres = section.number("stop_spacing_m", {20, 5000});
        return;
    }
    section.forbid("stop_spacing_m",
                   "is for proposed stops, so it cannot stand beside 'candidates'");
    spec.usual_stop.needs_kerb = section.choice("side", {"kerb", "either"}) != "either";
    if (candidates->kind == Setting::Kind::text) {
        spec.candidates = Source{*section.file("candidates")};
    } else {
        const Section source = *section.section("candidates");
        source.allow_only(source_keys());
        spec.candidates = read_source(source, candidate_columns());
    }
}

void refuse_unsuited_rules(const Scenario& scenario, const SchoolSpec& spec) {
    const Section& section = *scenario.students;
    const auto refuse_if = [&](bool is_asked, std::string_view what) {
        if (is_asked) section.fail("", fmt::format("school buses cannot be planned with {}", what));
    };
    const Objective& objective = scenario.objective;
    refuse_if(scenario.dimensions.size() > 1, "several capacities; give only { seats = 40 }");
    refuse_if(objective.balance > 0, "'balance'");
    refuse_if(objective.compactness > 0, "'compactness'");
    refuse_if(objective.use_every_vehicle, "'use_every_vehicle' or minimize = \"return_times\"");
    refuse_if(objective.compare_least_time, "'compare_least_time'");
    for (const char* key : {"fare", "opening_cost", "walk_cost_per_m", "left_out_cost"}) {
        if (objective.name != "cost")
            section.forbid(key, "is money, so it needs minimize = \"cost\"");
    }
    for (const SiteSpec& depot : scenario.sites) {
        const model::Site& site = depot.site;
        refuse_if(site.id == spec.school.site.id, "a depot whose id is 'school'; rename it");
        refuse_if(
            site.service_seconds > 0 || site.window.open > 0 || site.window.close != model::never,
            "a depot's 'open', 'close' or 'unload_minutes'; use the buses' 'shift'");
    }
    for (const VehicleSpec& bus : scenario.vehicles) {
        const model::VehicleType& type = bus.type;
        refuse_if(type.driver_break.has_value(), "a 'break'");
        refuse_if(type.most_trips > 1 && type.most_trips != model::VehicleType().most_trips,
                  "'max_trips' above 1");
        refuse_if(type.capacity[0] != std::floor(type.capacity[0]), "a part of a seat");
        refuse_if(spec.is_morning && type.end_site != type.start_site,
                  "'end' in the morning, when every run ends at the school");
        refuse_if(spec.is_morning && !type.may_leave_late,
                  "flexible_start = false in the morning, when the bell sets the start");
        if (spec.bell < type.shift.open || spec.bell > type.shift.close) {
            section.fail("bell", fmt::format("the bell is outside the shift of '{}'", type.id));
        }
    }
}

Label label_of(WorkTable& table, const geodata::Row& row, std::set<std::string>& ids) {
    const LonLat at = table.reader().point(row);
    return {table.unique_id(row, ids), table.text(row, "name"), at};
}

}  // namespace

SchoolSpec read_school_spec(const Scenario& scenario) {
    const Section& section = *scenario.students;
    section.allow_only(source_keys() +
                       split_words("school school_name bell run max_walk_m max_ride_min stop_min "
                                   "candidates side stop_spacing_m opening_cost fare "
                                   "walk_cost_per_m left_out_cost",
                                   " "));
    SchoolSpec spec{read_source(section, home_columns())};
    section.require("school");
    section.require("bell");
    spec.school = {{.id = "school"},
                   section.text("school_name").value_or(""),
                   *section.point("school"),
                   section.place("school")};
    spec.bell = *section.clock("bell");
    spec.is_morning = section.choice("run", {"morning", "afternoon"}) != "afternoon";
    spec.longest_walk_metres =
        section.number("max_walk_m", walk_range).value_or(spec.longest_walk_metres);
    spec.longest_ride_seconds = read_minutes(section, "max_ride_min").value_or(model::never);
    spec.fare = section.number("fare").value_or(0);
    spec.cost_per_metre_walked = section.number("walk_cost_per_m").value_or(0);
    spec.left_out_cost = section.number("left_out_cost").value_or(model::never);
    read_stops(section, spec);
    refuse_unsuited_rules(scenario, spec);
    return spec;
}

Homes read_homes(const SchoolSpec& spec, const TableContext& context) {
    WorkTable table(spec.homes, home_columns(), context);
    if (table.table().rows.size() > most_students) {
        throw InputError(
            fmt::format("{}: one plan holds at most {} students; plan them district by district",
                        table.table().source, most_students));
    }
    Homes homes;
    std::set<std::string> ids;
    for (const geodata::Row& row : table.table().rows) {
        homes.labels.push_back(label_of(table, row, ids));
        const LonLat at = homes.labels.back().position;
        const double walk = table.reader()
                                .amount(row, table.column("max_walk_m"))
                                .value_or(spec.longest_walk_metres);
        if (walk > walk_range.most) {
            table.reader().fault(row, fmt::format("max_walk_m is over {}", walk_range.most));
        }
        homes.places.push_back({at, walk});
    }
    table.reader().finish();
    return homes;
}

std::vector<Candidate> read_candidates(const SchoolSpec& spec, const TableContext& context) {
    WorkTable table(*spec.candidates, candidate_columns(), context);
    geodata::RowReader& reader = table.reader();
    std::vector<Candidate> candidates;
    std::set<std::string> ids;
    for (const geodata::Row& row : table.table().rows) {
        Candidate stop = spec.usual_stop;
        stop.label = label_of(table, row, ids);
        stop.opening_cost =
            reader.amount(row, table.column("opening_cost")).value_or(stop.opening_cost);
        if (const auto minutes = reader.amount(row, table.column("stop_min"))) {
            stop.standing_seconds = *minutes * seconds_per_minute;
        }
        table.read_word(row, "side", stop.needs_kerb, [](const std::string& word) {
            const StopSide side = parse_side(word);
            if (side == StopSide::kerb || side == StopSide::either) return side == StopSide::kerb;
            throw BadWord("a bus stop's side is kerb or either");
        });
        candidates.push_back(std::move(stop));
    }
    reader.finish();
    return candidates;
}

}  // namespace rahyab::app

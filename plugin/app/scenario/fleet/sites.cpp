#include "plugin/app/scenario/fleet/sites.hpp"

#include <algorithm>

#include "geodata/tables/naming/names.hpp"
#include "plugin/app/scenario/fleet/dimensions.hpp"
#include "plugin/app/scenario/fleet/rows.hpp"

namespace rahyab::scenario {
namespace {

using model::Flow;

constexpr int open_end = -1;

void read_takes(const Section& section, const Scenario& scenario, model::Site& site) {
    const tables::NameIndex known(scenario.dimensions);
    Names taken;
    for (const std::string& word : split_list_cell(*section.words("takes"))) {
        const std::optional<std::string> name = known.find(word);
        // A site may well take what today's vehicles do not collect.
        if (!name && !names_waste(word)) {
            section.fail("takes",
                         tr("'takes' names '{}', but the vehicles' capacities name only: {}", word,
                            list_words(scenario.dimensions)));
        }
        taken.push_back(name.value_or(word));
    }
    if (std::ranges::all_of(scenario.dimensions, is_measure)) {
        section.fail("takes", tr("'takes' needs capacities by kind of waste, such as "
                                 "capacity = { glass = 3000, paper = 2000 }"));
    }
    for (int index = 0; index < std::ssize(scenario.dimensions); ++index) {
        const std::string& name = scenario.dimensions[index];
        if (!is_measure(name) && std::ranges::count(taken, name) == 0)
            site.refused.push_back(index);
    }
}

void add_site(const Section& section, bool is_depot, Scenario& scenario) {
    SiteSpec spec{.site = {.is_depot = is_depot}, .place = section.place("at")};
    Keys keys = Keys{{"id", as_text(spec.site.id), Presence::required},
                     {"at", as_point(section, spec.at), Presence::required},
                     {"name", as_text(spec.name)},
                     {"unload_minutes", as_minutes(spec.site.service_seconds)}} +
                window_keys(spec.openings, scenario.day) +
                Keys{{"takes", by([&] { read_takes(section, scenario, spec.site); })}};
    if (is_depot) keys.push_back({"reload_minutes", as_minutes(spec.site.service_seconds)});
    section.read(keys);
    if (scenario.flow == Flow::delivery) {
        section.forbid("takes", tr("is for collections"));
        section.forbid("unload_minutes",
                       tr("is for collections; a delivery takes 'reload_minutes'"));
    } else {
        section.forbid("reload_minutes",
                       tr("needs job = \"delivery\"; a collection takes 'unload_minutes'"));
    }
    const auto has_same_id = [&](const SiteSpec& other) { return other.site.id == spec.site.id; };
    if (std::ranges::any_of(scenario.sites, has_same_id)) {
        section.fail("id", tr("the id '{}' is used twice", spec.site.id));
    }
    if (scenario.sites.size() == most_sites) {
        section.fail("id", tr("at most {} depots and sites can be planned", most_sites));
    }
    scenario.sites.push_back(spec);
}

std::vector<int> all_sites(const Scenario& scenario, bool depots) {
    std::vector<int> indices;
    for (int index = 0; index < std::ssize(scenario.sites); ++index) {
        if (scenario.sites[index].site.is_depot == depots) indices.push_back(index);
    }
    return indices;
}

int site_named(const Section& vehicle, std::string_view key, const std::string& id,
               const Scenario& scenario, bool depots) {
    Names ids;
    const std::vector<int> sites = all_sites(scenario, depots);
    ids.reserve(sites.size());
    for (const int index : sites) ids.push_back(scenario.sites[index].site.id);
    if (const auto found = tables::NameIndex(ids).find(id)) {
        return sites[std::ranges::find(ids, *found) - ids.begin()];
    }
    const std::string known =
        ids.empty() ? tr("there is none") : tr("there is: {}", list_words(ids));
    vehicle.fail(key, depots ? tr("no depot has the id '{}'; {}", id, known)
                             : tr("no disposal site has the id '{}'; {}", id, known));
}

std::vector<int> sites_named(const Section& vehicle, std::string_view key, const Scenario& scenario,
                             bool depots) {
    std::vector<int> indices;
    for (const std::string& id : vehicle.texts(key)) {
        const int index = site_named(vehicle, key, id, scenario, depots);
        if (std::ranges::find(indices, index) == indices.end()) indices.push_back(index);
    }
    if (indices.empty()) vehicle.fail(key, tr("'{}' names no site", key));
    return indices;
}

void read_start_and_end(const Section& vehicle, const Scenario& scenario,
                        model::VehicleType& type) {
    const std::vector<int> depots = all_sites(scenario, true);
    if (const auto id = vehicle.text("depot")) {
        type.start_site = site_named(vehicle, "depot", *id, scenario, true);
    } else if (depots.size() > 1) {
        vehicle.fail("depot", tr("there are several depots, so say which with the key 'depot'"));
    } else {
        type.start_site = depots.empty() ? open_end : depots.front();
    }
    if (depots.empty()) vehicle.forbid("end", tr("needs a [[depots]] section"));
    const std::optional<std::string> end = vehicle.text("end");
    if (!end) {
        type.end_site = type.start_site;
    } else {
        type.end_site =
            *end == "anywhere" ? open_end : site_named(vehicle, "end", *end, scenario, true);
    }
}

std::vector<int> read_transfer_sites(const Section& vehicle, const Scenario& scenario,
                                     const model::VehicleType& type) {
    if (scenario.flow == Flow::delivery) {
        vehicle.forbid("disposal_sites", tr("is for collections; a delivery takes 'reload_at'"));
        if (vehicle.has("reload_at")) return sites_named(vehicle, "reload_at", scenario, true);
        return type.start_site == open_end ? std::vector<int>{} : std::vector{type.start_site};
    }
    vehicle.forbid("reload_at", tr("needs job = \"delivery\""));
    if (vehicle.has("disposal_sites")) {
        return sites_named(vehicle, "disposal_sites", scenario, false);
    }
    std::vector<int> sites = all_sites(scenario, false);
    if (!sites.empty() || type.start_site == open_end) return sites;
    if (type.end_site == open_end) {
        const bool wants_trips = vehicle.has("max_trips") && type.most_trips > 1;
        return wants_trips ? std::vector{type.start_site} : sites;
    }
    if (type.end_site == type.start_site) return {type.start_site};
    return {type.start_site, type.end_site};
}

}  // namespace

void read_sites(const Section& root, Scenario& scenario) {
    SiteSections sections{root.sections("depots"), root.sections("disposal_sites")};
    if (const std::optional<Section> table = root.section("sites"))
        read_site_rows(*table, sections);
    if (sections.depots.empty() && !scenario.students) {
        root.fail(root.has("sites") ? "sites" : "depots",
                  root.has("sites")
                      ? tr("no row is of the kind 'depot'; add one, where the vehicles start")
                      : tr("add a [[depots]] section, where the vehicles start"));
    }
    const bool collects = scenario.flow == Flow::collection && !scenario.students;
    if (scenario.flow == Flow::delivery)
        root.forbid("disposal_sites", tr("is for collections; a delivery reloads at [[depots]]"));
    if (!collects && !sections.disposal_sites.empty())
        sections.disposal_sites.front().fail("", tr("a disposal site is for collections of waste"));
    bool has_takes = false;
    for (const bool is_depot : {true, false}) {
        for (const Section& site : is_depot ? sections.depots : sections.disposal_sites) {
            add_site(site, is_depot, scenario);
            has_takes |= site.has("takes");
        }
    }
    for (int index = 0; collects && index < std::ssize(scenario.dimensions); ++index) {
        const std::string& name = scenario.dimensions[index];
        if (names_waste(name) || (has_takes && !is_measure(name)))
            scenario.streams.push_back(index);
    }
}

void read_sites_of(const Section& vehicle, const Scenario& scenario, model::VehicleType& type) {
    read_start_and_end(vehicle, scenario, type);
    type.transfer_sites = read_transfer_sites(vehicle, scenario, type);
}

}  // namespace rahyab::scenario

#include "plugin/app/scenario/fleet/dimensions.hpp"

#include <algorithm>

#include "geodata/tables/naming/vocabulary.hpp"
#include "plugin/app/scenario/keys/work_table.hpp"

namespace rahyab::scenario {
namespace {

bool is_listed(std::string_view word, std::string_view list) {
    return std::ranges::count(split(list, ","), name_key(word), name_key) > 0;
}

/// Kilograms in one unit of a dimension that is a weight, else 0.
double kilograms_in(std::string_view dimension) {
    const std::string name = name_key(dimension);
    if (name == "kg" || name == "weight" || name == "weightkg") return 1;
    if (name == "t" || name == "tonnes" || name == "tons") return 1000;
    return name == "lb" ? 0.45359237 : 0;
}

}  // namespace

bool is_measure(std::string_view dimension) {
    const auto is_unit = [&](const tables::UnitWords& unit) {
        const bool is_load =
            unit.quantity == tables::Quantity::mass || unit.quantity == tables::Quantity::volume;
        return is_load && is_listed(dimension, unit.words);
    };
    return std::ranges::any_of(tables::unit_words(), is_unit) ||
           is_listed(dimension,
                     "weight,weight kg,mass,volume,volume m3,yards,load,bins,containers,pallets,"
                     "units,seats,وزن,حجم");
}

bool names_waste(std::string_view dimension) {
    return std::ranges::any_of(split_words(dimension, "_- "), [](const std::string& word) {
        return is_listed(word,
                         "glass,paper,cardboard,plastic,plastics,metal,metals,cans,packaging,"
                         "organic,organics,bio,food,garden,green,compost,textiles,wood,residual,"
                         "general,mixed,refuse,recycling,recyclables,bulky,wet,dry,hazardous,شیشه,"
                         "کاغذ,مقوا,پلاستیک,فلز,تر,خشک,عفونی,نخاله");
    });
}

void add_dimensions(const std::vector<Section>& vehicles, const Names& stop_columns,
                    Scenario& scenario) {
    Names& dimensions = scenario.dimensions;
    for (const Section& vehicle : vehicles) {
        vehicle.require("capacity");
        const Section capacity = *vehicle.section("capacity");
        if (capacity.keys().empty()) vehicle.fail("capacity", tr("give one such as { kg = 5000 }"));
        for (const std::string& name : capacity.keys()) {
            if (std::ranges::count(dimensions, name) > 0) continue;
            for (const std::string& taken :
                 stop_columns + amount_columns(dimensions) + Names{"lon", "lat", "serve", ""}) {
                if (name_key(taken) != name_key(name)) continue;
                capacity.fail(name, tr("'{}' cannot name a dimension, since it reads like the "
                                       "column '{}'; choose another name",
                                       name, taken));
            }
            dimensions.push_back(name);
            if (dimensions.size() > most_dimensions)
                capacity.fail(name, tr("at most {} dimensions can be planned", most_dimensions));
        }
    }
}

void choose_weight_dimension(Scenario& scenario) {
    const auto weight = std::ranges::find_if(scenario.dimensions, kilograms_in);
    if (weight != scenario.dimensions.end())
        scenario.weight_dimension = static_cast<int>(weight - scenario.dimensions.begin());
}

void read_capacity(const Section& vehicle, const Scenario& scenario, VehicleSpec& spec) {
    const Section capacity = *vehicle.section("capacity");
    model::Load& limits = spec.type.capacity;
    for (const std::string& dimension : scenario.dimensions) {
        limits.push_back(capacity.number(dimension, {}).value_or(model::never));
    }
    const auto is_named = [&](int stream) { return capacity.has(scenario.dimensions[stream]); };
    for (const int stream : scenario.streams) {
        if (!is_named(stream) && std::ranges::any_of(scenario.streams, is_named))
            limits[stream] = 0;
    }
    if (std::ranges::none_of(limits, [](double most) { return most > 0 && most < model::never; })) {
        vehicle.fail("capacity", tr("a vehicle with a capacity of 0 can carry nothing"));
    }
    const double kilograms = kilograms_in(scenario.dimensions[scenario.weight_dimension]);
    const double payload = limits[scenario.weight_dimension];
    if (kilograms > 0 && payload < model::never)
        spec.street.fuel.body.payload_kg = kilograms * payload;
}

void read_max_load(const Section& section, const Scenario& scenario, model::VehicleType& type) {
    section.allow_only(scenario.dimensions);
    for (const std::string& dimension : scenario.dimensions)
        type.most_load.push_back(section.number(dimension, {}).value_or(model::never));
}

}  // namespace rahyab::scenario

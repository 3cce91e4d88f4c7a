#include "plugin/app/build/given/plan_vehicles.hpp"

#include <algorithm>

#include "geodata/base/language.hpp"
#include "plugin/app/build/own_names.hpp"
#include "routing/dispatch/replan/earlier_day.hpp"

namespace rahyab::build {
namespace {

/// What a plan says of one of its vehicles.
struct Identity {
    bool is_named = false;  ///< Its name is that of a vehicle of today's.
    std::optional<int> kind;
    bool states_kind = false;  ///< Even if there is no such kind.
};

class Identifier {
public:
    Identifier(PlanTable& plan, const Job& job)
        : plan_(plan), job_(job), earlier_kinds_(plan.earlier_kinds()) {}

    Identity identify(const ListedVehicle& vehicle) const {
        const std::string stated = plan_.reader.text(vehicle.first_row(), plan_.type);
        const std::optional<int> holder = type_holding(vehicle.name, job_);
        if (holder && (stated.empty() || kind_in_cell(stated) == kind_of(*holder)))
            return {true, kind_of(*holder), true};
        if (!stated.empty()) return {false, kind_in_cell(stated), true};
        if (const auto earlier = earlier_kinds_.find(vehicle.name); earlier != earlier_kinds_.end())
            return {false, kind_in_cell(earlier->second), true};
        if (const std::string id = plan_.kind_by_name(vehicle.name); !id.empty())
            return {false, kind_named(id, job_.scenario), true};
        return {};
    }

    /// Any name will do where there is nothing to choose from.
    std::optional<int> only_kind() const {
        const auto is_kind = [](const scenario::VehicleSpec& spec) { return spec.single_of < 0; };
        if (std::ranges::count_if(job_.scenario.vehicles, is_kind) != 1) return std::nullopt;
        return 0;
    }

    void refuse(const ListedVehicle& vehicle) const {
        Names known;
        for (const scenario::VehicleSpec& spec : job_.scenario.vehicles) {
            if (spec.single_of >= 0) continue;
            if (spec.names.empty()) known.push_back(spec.type.id);
            known.insert(known.end(), spec.names.begin(), spec.names.end());
        }
        plan_.reader.fault(vehicle.first_row(),
                           tr("the kind of the vehicle '{}' is unknown; start its name "
                              "with one of these, or add a veh_type column: {}",
                              vehicle.name, list_words(known)));
    }

private:
    int kind_of(int type) const {
        const int kind = job_.scenario.vehicles[type].single_of;
        return kind >= 0 ? kind : type;
    }

    /// A row of [fleet] for one vehicle is its own kind.
    std::optional<int> kind_in_cell(const std::string& text) const {
        if (const std::optional<int> kind = kind_named(text, job_.scenario)) return kind;
        const std::optional<int> holder = type_holding(text, job_);
        return holder ? std::optional(kind_of(*holder)) : std::nullopt;
    }

    PlanTable& plan_;
    const Job& job_;
    std::map<std::string, std::string> earlier_kinds_;
};

std::vector<Identity> identify_all(const Identifier& identifier,
                                   const std::vector<ListedVehicle>& vehicles) {
    std::vector<Identity> identities;
    identities.reserve(vehicles.size());
    for (const ListedVehicle& vehicle : vehicles)
        identities.push_back(identifier.identify(vehicle));
    return identities;
}

}  // namespace

std::vector<int> types_to_score(PlanTable& plan, const std::vector<ListedVehicle>& vehicles,
                                const Job& job) {
    const Identifier identifier(plan, job);
    const std::vector<Identity> identities = identify_all(identifier, vehicles);
    std::vector<int> types(vehicles.size());
    std::vector<int> used(job.scenario.vehicles.size());
    for (std::size_t index = 0; index < vehicles.size(); ++index) {
        if (!identities[index].is_named) continue;
        types[index] = type_holding(vehicles[index].name, job).value_or(0);
        ++used[types[index]];
    }
    for (std::size_t index = 0; index < vehicles.size(); ++index) {
        if (identities[index].is_named) continue;
        std::optional<int> kind = identities[index].kind;
        if (!kind && plan.reader.text(vehicles[index].first_row(), plan.type).empty())
            kind = identifier.only_kind();
        if (!kind) {
            identifier.refuse(vehicles[index]);
            continue;
        }
        const std::vector<int> choices = types_of_kind(*kind, job.scenario);
        const auto free = std::ranges::find_if(
            choices, [&](int type) { return used[type] < job.scenario.vehicles[type].type.count; });
        types[index] = free == choices.end() ? *kind : *free;
        ++used[types[index]];
    }
    return types;
}

std::vector<int> types_to_keep(PlanTable& plan, const std::vector<ListedVehicle>& vehicles,
                               Job& job) {
    const Identifier identifier(plan, job);
    const std::vector<Identity> identities = identify_all(identifier, vehicles);
    std::vector<int> types(vehicles.size(), dispatch::missing_vehicle);
    std::set<int> taken;
    bool names_rows = false;
    for (std::size_t index = 0; index < vehicles.size(); ++index) {
        if (!identities[index].is_named) continue;
        const std::optional<int> type = single_out_named(vehicles[index].name, job);
        if (type && taken.insert(*type).second) types[index] = *type;
        names_rows |= !job.scenario.vehicles[identities[index].kind.value_or(0)].names.empty();
    }
    for (std::size_t index = 0; index < vehicles.size(); ++index) {
        if (types[index] != dispatch::missing_vehicle) continue;
        std::optional<int> kind = identities[index].kind;
        // Among the names of [fleet], one that is unknown is a row that has been taken out.
        if (!identities[index].states_kind && !names_rows) {
            kind = identifier.only_kind();
            if (!kind) identifier.refuse(vehicles[index]);
        }
        if (!kind) continue;
        types[index] = name_free_vehicle(vehicles[index].name, *kind, taken, job)
                           .value_or(dispatch::missing_vehicle);
    }
    return types;
}

}  // namespace rahyab::build

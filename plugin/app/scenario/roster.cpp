#include "plugin/app/scenario/roster.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "geodata/tables/naming/names.hpp"

namespace rahyab::scenario {
namespace {

using Likeness = std::string (*)(std::string_view);

std::optional<int> number_in(const std::vector<std::string>& list, std::string_view name,
                             Likeness form) {
    const auto found = std::ranges::find(list, form(name), form);
    return found == list.end() ? std::nullopt : std::optional<int>(found - list.begin());
}

std::optional<int> number_named(const VehicleSpec& kind, std::string_view name, Likeness form) {
    if (!kind.names.empty()) return number_in(kind.names, name, form);
    const std::size_t dash = name.rfind('-');
    if (dash == std::string_view::npos || form(name.substr(0, dash)) != form(kind.type.id))
        return std::nullopt;
    const std::string digits = ascii_digits(trim(name.substr(dash + 1)));
    int number = 0;
    const char* end = digits.data() + digits.size();
    if (std::from_chars(digits.data(), end, number).ptr != end || number < 1) return std::nullopt;
    const bool exists = number <= kind.type.count + std::ssize(kind.singled_out);
    return exists || kind.type.count == 0 ? std::optional(number - 1) : std::nullopt;
}

}  // namespace

Vehicle vehicle_of(const VehicleSpec& kind, int number) {
    const auto own = [&](const std::vector<std::string>& list) {
        return number < std::ssize(list) ? list[number] : "";
    };
    const std::string name = own(kind.names);
    const bool is_row = !name.empty() && kind.single_of < 0;
    return {name.empty() ? fmt::format("{}-{}", kind.type.id, number + 1) : name,
            is_row ? name : kind.type.id, own(kind.plates), own(kind.drivers)};
}

int number_for_route(const VehicleSpec& kind, int route) {
    for (const int gone : kind.singled_out) route += gone <= route ? 1 : 0;
    return route;
}

std::optional<VehicleNumber> find_vehicle(std::string_view name, const Scenario& scenario) {
    const auto working = static_cast<int>(scenario.vehicles.size());
    const auto first_that = [&](auto number_of) -> std::optional<VehicleNumber> {
        for (int index = 0; index < working + std::ssize(scenario.idle_kinds); ++index) {
            const VehicleSpec& kind =
                index < working ? scenario.vehicles[index] : scenario.idle_kinds[index - working];
            const std::optional<int> number = number_of(kind);
            if (number && !std::ranges::binary_search(kind.singled_out, *number))
                return VehicleNumber{index, *number};
        }
        return std::nullopt;
    };
    const Likeness exact = [](std::string_view text) { return std::string(text); };
    for (const Likeness form : {exact, &tables::id_key}) {
        const auto by_name = [&](const VehicleSpec& kind) {
            return number_named(kind, name, form);
        };
        if (const auto found = first_that(by_name)) return found;
    }
    if (name.empty()) return std::nullopt;
    return first_that(
        [&](const VehicleSpec& kind) { return number_in(kind.plates, name, &tables::id_key); });
}

Scenario with_idle_kinds(Scenario scenario) {
    for (VehicleSpec& kind : scenario.idle_kinds) {
        scenario.day = {std::min(scenario.day.start, kind.type.shift.open),
                        std::max(scenario.day.end, kind.type.shift.close)};
        scenario.vehicles.push_back(std::move(kind));
    }
    scenario.idle_kinds.clear();
    return scenario;
}

std::vector<model::Window> shifts_of(const Scenario& scenario, const std::vector<int>& kinds) {
    std::vector<model::Window> shifts;
    for (int kind = 0; kind < std::ssize(scenario.vehicles); ++kind) {
        if (kinds.empty() || std::ranges::count(kinds, kind) > 0)
            shifts.push_back(scenario.vehicles[kind].type.shift);
    }
    return shifts;
}

}  // namespace rahyab::scenario

#include "plugin/app/scenario/scenario.hpp"

#include <fmt/format.h>

#include "geodata/base/language.hpp"
#include "routing/base/error.hpp"

namespace rahyab::scenario {

bool plans_a_week(const Scenario& scenario) {
    return scenario.calendar && scenario.calendar->span != Span::day;
}

void refuse_too_many_tasks(std::size_t count, std::string_view source) {
    if (count <= most_tasks) return;
    throw InputError(
        tr("{}: this makes over {} visits and street passes, the most that "
           "one plan can hold; plan it district by district",
           source, most_tasks));
}

CostRates weighted(const CostRates& money, const Weights& weights) {
    return {.fixed = weights.money * money.fixed,
            .per_km = weights.money * money.per_km + weights.km,
            .per_hour = weights.money * money.per_hour + weights.hours,
            .per_driving_hour = weights.money * money.per_driving_hour + weights.driving_hours,
            .per_litre = weights.money * money.per_litre + weights.litres,
            .per_co2_kg = weights.money * money.per_co2_kg + weights.co2_kg,
            .overtime_surcharge = weights.money * money.overtime_surcharge};
}

}  // namespace rahyab::scenario

#include "routing/dispatch/week/owning.hpp"

#include <algorithm>

#include "routing/dispatch/week/lending.hpp"

namespace rahyab::dispatch {

double owning_price(const Week& week, const Judged& judged, std::size_t day) {
    if (has_optional_work(week.days[day])) return 0;
    return static_cast<double>(week.days.size()) * judged.cost_of_a_route;
}

void price_vehicles(const Week& week, const Judged& judged, std::size_t day, CrewWishes& wishes) {
    wishes.spare_price = owning_price(week, judged, day);
    const std::vector<model::Plan>& plans = judged.plan.plans;
    for (int type = 0; type < std::ssize(wishes.fleet); ++type) {
        const auto is_busiest = [&](const model::Plan& plan) {
            return std::ranges::count(plan.routes, type, &model::Route::vehicle_type) ==
                   wishes.fleet[type];
        };
        const auto busiest = static_cast<double>(std::ranges::count_if(plans, is_busiest));
        wishes.crew_prices.push_back(is_busiest(plans[day]) ? wishes.spare_price / busiest : 0);
    }
}

}  // namespace rahyab::dispatch

#include "routing/model/split_loads.hpp"

#include <algorithm>
#include <cmath>

namespace rahyab::model {

FuzzyLoad scaled(FuzzyLoad load, double factor) {
    for (Fuzzy& amount : load) amount = amount * factor;
    return load;
}

Load planned_load(const FuzzyLoad& load, double credibility) {
    Load planned;
    planned.reserve(load.size());
    for (const Fuzzy amount : load) planned.push_back(planned_amount(amount, credibility));
    return planned;
}

double loads_needed(const Load& demand, std::span<const VehicleType> fleet,
                    std::span<const int> types) {
    // Beyond this the amount is surely in the wrong unit, and better reported as too large.
    constexpr double most_loads = 200;
    double fewest = never;
    for (const int index : types) {
        const VehicleType& type = fleet[index];
        if (type.count == 0) continue;
        double loads = 1;
        for (std::size_t dimension = 0; dimension < demand.size(); ++dimension) {
            const double most =
                std::min(type.capacity[dimension],
                         type.most_load.empty() ? never : type.most_load[dimension]);
            if (demand[dimension] > most) loads = std::max(loads, demand[dimension] / most);
        }
        fewest = std::min(fewest, loads);
    }
    return fewest <= most_loads ? fewest : 1;
}

std::vector<double> load_shares(double loads) {
    constexpr double rounding = 1e-12;  // Keeps a full load from coming out a hair over.
    if (loads <= 1) return {1};
    std::vector<double> shares;
    while (shares.size() + 1 < loads - rounding) shares.push_back(1 / loads);
    shares.push_back(1 - shares.size() / loads);
    for (double& share : shares) share *= 1 - rounding;
    return shares;
}

int equal_parts(double loads) {
    constexpr double margin = 1e-9;  // An exact multiple could come out a hair over.
    return loads <= 1 ? 1 : static_cast<int>(std::ceil(loads * (1 + margin)));
}

}  // namespace rahyab::model

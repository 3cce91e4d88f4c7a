// What a day's hauls save by the mix of its work. Each saving shrinks the more of it one day takes,
// so districts do best that each get their share: wedges from the site, which divide the ground
// behind the depot between them.
#pragma once

#include <array>

#include "routing/dispatch/week/days/survey.hpp"

namespace rahyab::dispatch {

/// Of some chores, in vehicle days unless it says otherwise.
struct Hauls {
    static constexpr int rings = 8;   ///< Around the site, of equal width.
    static constexpr int levels = 8;  ///< Of what a first trip saves.

    std::array<double, rings> hops{};     ///< Between the chores in each ring.
    std::array<double, rings> hauling{};  ///< Through each ring.
    /// What first trips would save beyond each level, if every load could be on one.
    std::array<double, levels> head_starts{};

    /// With the amounts of so many days. With a `sign` of -1 it takes them away.
    void add(const Hauls& other, int days_gathered, double sign);
};

class HaulSavings {
public:
    explicit HaulSavings(const Survey& survey);

    /// With what gathers in one day.
    Hauls of(const ChoreFacts& chore) const;

    /// Of a day on which so many vehicles go out.
    double saving(const Hauls& day, double vehicles) const;

private:
    double ring_width_ = 0;
    std::array<double, Hauls::levels> levels_{};
};

}  // namespace rahyab::dispatch

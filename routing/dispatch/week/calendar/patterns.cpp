#include "routing/dispatch/week/calendar/patterns.hpp"

#include <limits>

namespace rahyab::dispatch {

int days_gathered(Pattern pattern, int day) {
    if (!pattern[day]) return 0;
    int days = 1;
    while (!pattern[(day + days_in_week - days) % days_in_week]) ++days;
    return days;
}

std::vector<Pattern> even_patterns(Pattern allowed, int visits) {
    std::vector<Pattern> evenest;
    int least_squares = std::numeric_limits<int>::max();
    for (unsigned bits = 1; bits < 1U << days_in_week; ++bits) {
        const Pattern pattern(bits);
        if (static_cast<int>(pattern.count()) != visits || (pattern & ~allowed).any()) continue;
        int squares = 0;
        for (int day = 0; day < days_in_week; ++day) {
            squares += days_gathered(pattern, day) * days_gathered(pattern, day);
        }
        if (squares < least_squares) evenest.clear();
        if (squares > least_squares) continue;
        least_squares = squares;
        evenest.push_back(pattern);
    }
    return evenest;
}

}  // namespace rahyab::dispatch

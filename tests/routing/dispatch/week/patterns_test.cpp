#include "routing/dispatch/week/calendar/patterns.hpp"

#include <algorithm>

#include "tests/support/catch.hpp"

namespace rahyab::dispatch {
namespace {

std::vector<int> gaps_of(Pattern pattern) {
    std::vector<int> gaps;
    for (int day = 0; day < days_in_week; ++day) {
        if (pattern[day]) gaps.push_back(days_gathered(pattern, day));
    }
    return gaps;
}

TEST_CASE("whatever its days, a chore's visits collect seven days' amounts") {
    for (unsigned bits = 1; bits < 128; ++bits) {
        int sum = 0;
        for (const int gap : gaps_of(bits)) sum += gap;
        REQUIRE(sum == 7);
    }
    CHECK(gaps_of(0b0010101) == std::vector{3, 2, 2});
}

TEST_CASE("with every day allowed, gaps differ by a day at most and may start on any day") {
    for (int visits = 1; visits < 7; ++visits) {
        const std::vector<Pattern> patterns = even_patterns(0b1111111, visits);
        CHECK(patterns.size() >= 7);
        for (const Pattern pattern : patterns) {
            const auto [least, most] = std::ranges::minmax(gaps_of(pattern));
            CHECK(most - least <= 1);
        }
    }
}

TEST_CASE("with Friday off, the even and the odd days are among those for three visits") {
    CHECK(even_patterns(0b0111111, 3) ==
          std::vector<Pattern>{0b0010101, 0b0100101, 0b0101001, 0b0101010});
}

TEST_CASE("patterns keep to the allowed days, and too few days give none") {
    for (unsigned bits = 0; bits < 128; ++bits) {
        const Pattern allowed(bits);
        for (std::size_t visits = 1; visits <= 7; ++visits) {
            const std::vector<Pattern> patterns = even_patterns(allowed, static_cast<int>(visits));
            REQUIRE(patterns.empty() == (visits > allowed.count()));
            for (const Pattern pattern : patterns) {
                REQUIRE((pattern.count() == visits && (pattern & ~allowed).none()));
            }
        }
    }
}

}  // namespace
}  // namespace rahyab::dispatch

// Rules of the road that depend on the vehicle, its errand or the hour, as they are stored.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

namespace rahyab::network {

// The numbers behind these enums are written to network files: only ever add to their ends.

enum class Profile : std::uint8_t { car, truck, bus, foot };
constexpr std::array<std::string_view, 4> profile_names{"car", "truck", "bus", "foot"};

/// One bit for each profile.
using Profiles = std::uint8_t;
constexpr Profiles bit(Profile profile) {
    return 1U << static_cast<unsigned>(profile);
}
constexpr Profiles motor_profiles = bit(Profile::car) | bit(Profile::truck) | bit(Profile::bus);
constexpr Profiles all_profiles = motor_profiles | bit(Profile::foot);

/// From the most open to the least. The middle two are entered only to reach something there.
enum class Access : std::uint8_t { open, destination, private_road, closed };
using AccessByProfile = std::array<Access, profile_names.size()>;

constexpr float no_limit = std::numeric_limits<float>::infinity();

constexpr double day_seconds = 86'400;
constexpr int day_minutes = 1440;
/// Weekdays count from 0, Saturday. A public holiday is an eighth kind of day.
constexpr int weekdays = 7;
constexpr int holiday = weekdays;
constexpr int kinds_of_day = weekdays + 1;

/// What a rule decides. Those from `weight` to `axle_load` are in tonnes or metres.
enum class Subject : std::uint8_t {
    access,
    one_way,
    weight,
    height,
    width,
    length,
    axle_load,
    speed,    ///< The map's limit or the user's own speed, in km/h.
    closure,  ///< By the user.
};

constexpr bool is_size(Subject subject) {
    return subject >= Subject::weight && subject <= Subject::axle_load;
}

/// Both ends are included.
struct SizeRange {
    Subject measure = Subject::weight;
    float least = 0;
    float most = no_limit;

    bool operator==(const SizeRange&) const = default;
};

/// Minutes through the kinds of day, from Saturday's first; `to` is not included.
struct WeekSpan {
    std::uint16_t from = 0;
    std::uint16_t to = 0;
    bool doubtful = false;  ///< It also hangs on something unknown, such as the date.

    bool operator==(const WeekSpan&) const = default;
};

/// Holds when all of its parts do.
struct Condition {
    std::vector<SizeRange> sizes;
    std::vector<WeekSpan> hours;  ///< Empty for always.
    bool to_serve = false;        ///< Only for a vehicle with something to do there.
    bool doubtful = false;        ///< It may or may not hold.

    bool operator==(const Condition&) const = default;
};

/// One value of a rule: an access or a limit, as its subject needs.
struct Clause {
    Access access = Access::open;
    float limit = no_limit;
    Condition when;
    std::string source;  ///< The tag or the row that says so, for messages.

    bool operator==(const Clause&) const = default;
};

/// One bit for a way's own direction, and one for the opposite.
using Directions = std::uint8_t;
constexpr Directions direction_bit(bool backward) {
    return backward ? 2 : 1;
}
constexpr Directions both_directions = 3;

/// The first clause that surely holds counts, unless a doubtful one before it is stricter.
struct Rule {
    Subject subject = Subject::access;
    Profiles profiles = motor_profiles;
    Directions directions = both_directions;
    std::vector<Clause> clauses;
};

using Rules = std::vector<Rule>;

}  // namespace rahyab::network

#include "routing/network/graph/ruling.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace rahyab::network {
namespace {

constexpr double minute_seconds = 60;

void add_minutes_of_change(const Rules& rules, std::set<int>& minutes) {
    for (const Rule& rule : rules) {
        for (const Clause& clause : rule.clauses) {
            for (const WeekSpan span : clause.when.hours) {
                minutes.insert({0, span.from % day_minutes, span.to % day_minutes});
            }
        }
    }
}

std::vector<double> times_within(const std::set<int>& minutes, const Occasion& occasion) {
    std::vector<double> times;
    const auto first_day = static_cast<int>(std::floor(occasion.from / day_seconds));
    for (int day = first_day; day * day_seconds < occasion.to; ++day) {
        for (const int minute : minutes) {
            const double time = day * day_seconds + minute * minute_seconds;
            if (occasion.from < time && time < occasion.to) times.push_back(time);
        }
    }
    return times;
}

/// Calls `visit` with enough minutes of the week to meet every state of the rules on the occasion.
template <typename Visit>
void for_each_moment(const Rules& rules, const Rules& more, const Occasion& occasion, Visit visit) {
    if (!has_hours(rules) && !has_hours(more)) return visit(0);
    std::set<int> minutes;
    add_minutes_of_change(rules, minutes);
    add_minutes_of_change(more, minutes);
    std::vector<double> times = times_within(minutes, occasion);
    times.push_back(occasion.from);
    for (const double time : times) {
        const auto days = static_cast<int>(std::floor(time / day_seconds));
        const auto minute = static_cast<int>((time - days * day_seconds) / minute_seconds);
        if (occasion.weekday) {
            const int day = ((*occasion.weekday + days) % weekdays + weekdays) % weekdays;
            visit(day * day_minutes + minute);
            continue;
        }
        for (int day = 0; day < kinds_of_day; ++day) visit(day * day_minutes + minute);
    }
}

/// An access and what gave it.
struct Finding {
    Access access = Access::open;
    Subject subject = Subject::access;
    float limit = no_limit;
    const Clause* clause = nullptr;

    /// Of two closures the more telling one is kept: any other before a wrong way.
    void tighten(const Finding& other) {
        if (other.access > access || (other.access == access && subject == Subject::one_way)) {
            *this = other;
        }
    }
};

/// The strictest clause so far that may hold, and whether one surely did.
struct Choice {
    const Clause* clause = nullptr;
    bool is_settled = false;
};

/// Applies rules to one vehicle in one direction at one minute of the week.
class Interpreter {
public:
    Interpreter(const Vehicle& vehicle, bool backward, int minute)
        : vehicle_(vehicle), backward_(backward), minute_(minute) {}

    Finding on_street(const Way& way, const Segment& segment) const {
        Finding found = by_plain_fields(way.access[side()], way.limits);
        Finding direction{closed_if(way.wrong_way[side()]), Subject::one_way};
        for (const Rule& rule : way.rules) {
            (rule.subject == Subject::one_way ? direction : found).tighten(by_rule(rule));
        }
        const Rules& own = segment.overrides;
        found.tighten(overridden({closed_if(segment.closed_to), Subject::closure}, own));
        if (!own.empty()) {
            for (const Subject size : {Subject::weight, Subject::height, Subject::width,
                                       Subject::length, Subject::axle_load}) {
                found.tighten(overridden({Access::open, size}, own));
            }
        }
        found.tighten(overridden(direction, own));
        return found;
    }

    Finding at_barrier(const Barrier& barrier) const {
        Finding found = by_plain_fields(barrier.access, barrier.limits);
        found.tighten(by_rules(barrier.rules));
        return found;
    }

    Finding by_rules(const Rules& rules) const {
        Finding found;
        for (const Rule& rule : rules) found.tighten(by_rule(rule));
        return found;
    }

    float limit_kmh(const Way& way) const {
        float limit = way.limit_kmh[side()];
        if (vehicle_.profile == Profile::truck) limit = std::min(limit, way.truck_limit_kmh);
        for (const Rule& rule : way.rules) {
            if (rule.subject != Subject::speed) continue;
            const Choice choice = choose(rule, false);
            if (choice.clause != nullptr) limit = std::min(limit, choice.clause->limit);
        }
        return limit;
    }

    double kmh(const Way& way, const Segment& segment, float limit) const {
        const float set = segment.set_kmh[static_cast<std::size_t>(vehicle_.profile)];
        const double usual = set > 0 ? set : free_kmh(way, vehicle_.profile, limit);
        const Choice own = latest(segment.overrides, Subject::speed);
        if (own.clause == nullptr || own.clause->limit == no_limit) return usual;
        return own.is_settled ? own.clause->limit : std::min<double>(usual, own.clause->limit);
    }

private:
    enum class Truth { no, perhaps, yes };

    std::size_t side() const { return backward_ ? 1 : 0; }

    Access closed_if(Profiles profiles) const {
        return (profiles & bit(vehicle_.profile)) != 0 ? Access::closed : Access::open;
    }

    Truth holds(const Condition& when, bool is_serving) const {
        if (when.to_serve && !is_serving) return Truth::no;
        for (const SizeRange& range : when.sizes) {
            const float size = size_of(vehicle_, range.measure);
            if (size < range.least || size > range.most) return Truth::no;
        }
        const Truth otherwise = when.doubtful ? Truth::perhaps : Truth::yes;
        for (const WeekSpan span : when.hours) {
            if (span.from <= minute_ && minute_ < span.to) {
                return span.doubtful ? Truth::perhaps : otherwise;
            }
        }
        return when.hours.empty() ? otherwise : Truth::no;
    }

    Choice choose(const Rule& rule, bool is_serving, Choice choice = {}) const {
        if ((rule.profiles & bit(vehicle_.profile)) == 0) return choice;
        if ((rule.directions & direction_bit(backward_)) == 0) return choice;
        for (const Clause& clause : rule.clauses) {
            if (choice.is_settled) break;
            const Truth truth = holds(clause.when, is_serving);
            if (truth == Truth::no) continue;
            if (choice.clause == nullptr || clause.access > choice.clause->access ||
                clause.limit < choice.clause->limit) {
                choice.clause = &clause;
            }
            choice.is_settled = truth == Truth::yes;
        }
        return choice;
    }

    Choice latest(const Rules& overrides, Subject subject) const {
        Choice choice;
        for (auto rule = overrides.rbegin(); rule != overrides.rend(); ++rule) {
            if (rule->subject == subject) choice = choose(*rule, false, choice);
        }
        return choice;
    }

    Finding by_limit(Subject measure, float limit, const Clause* clause = nullptr) const {
        if (size_of(vehicle_, measure) <= limit) return {};
        return {Access::closed, measure, limit, clause};
    }

    Finding by_clause(Subject subject, const Clause* clause) const {
        if (clause == nullptr) return {};
        if (is_size(subject)) return by_limit(subject, clause->limit, clause);
        return {clause->access, subject, no_limit, clause};
    }

    /// What lets in only a vehicle with something to do there is destination-only.
    Finding by_rule(const Rule& rule) const {
        const Finding passing = by_clause(rule.subject, choose(rule, false).clause);
        if (passing.access <= Access::destination) return passing;
        Finding serving = by_clause(rule.subject, choose(rule, true).clause);
        serving.access = std::max(serving.access, Access::destination);
        return serving.access < passing.access ? serving : passing;
    }

    Finding by_plain_fields(const AccessByProfile& access, const Size& limits) const {
        Finding found{access[static_cast<std::size_t>(vehicle_.profile)]};
        found.tighten(by_limit(Subject::weight, limits.tonnes));
        found.tighten(by_limit(Subject::height, limits.height_m));
        found.tighten(by_limit(Subject::width, limits.width_m));
        found.tighten(by_limit(Subject::length, limits.length_m));
        return found;
    }

    Finding overridden(const Finding& otherwise, const Rules& overrides) const {
        const Choice own = latest(overrides, otherwise.subject);
        Finding found = by_clause(otherwise.subject, own.clause);
        if (!own.is_settled) found.tighten(otherwise);
        return found;
    }

    const Vehicle& vehicle_;
    bool backward_;
    int minute_;
};

Finding find_on(const Network& network, Directed street, const Vehicle& vehicle,
                const Occasion& occasion) {
    const Way& way = network.way(street);
    const Segment& segment = network.segment(street);
    Finding found;
    for_each_moment(way.rules, segment.overrides, occasion, [&](int minute) {
        found.tighten(Interpreter(vehicle, is_backward(street), minute).on_street(way, segment));
    });
    return found;
}

Finding find_at(const Network& network, int junction, const Vehicle& vehicle,
                const Occasion& occasion) {
    Finding found;
    if (network.junctions[junction].barrier < 0) return found;
    const Barrier& barrier = network.barriers[network.junctions[junction].barrier];
    for_each_moment(barrier.rules, {}, occasion, [&](int minute) {
        found.tighten(Interpreter(vehicle, false, minute).at_barrier(barrier));
    });
    return found;
}

std::optional<Bar> bar_of(const Finding& found) {
    if (found.access != Access::closed) return std::nullopt;
    if (found.clause == nullptr) return Bar{found.subject, found.limit};
    return Bar{found.subject, found.limit, found.clause->source, !found.clause->when.hours.empty()};
}

}  // namespace

Ruling ruling_on(const Network& network, Directed street, const Vehicle& vehicle,
                 const Occasion& occasion) {
    const Way& way = network.way(street);
    const Segment& segment = network.segment(street);
    Ruling ruling{.free_kmh = no_limit};
    for_each_moment(way.rules, segment.overrides, occasion, [&](int minute) {
        const Interpreter interpreter(vehicle, is_backward(street), minute);
        const float limit = interpreter.limit_kmh(way);
        ruling = {std::max(ruling.access, interpreter.on_street(way, segment).access),
                  std::min(ruling.limit_kmh, limit),
                  std::min(ruling.free_kmh, interpreter.kmh(way, segment, limit))};
    });
    return ruling;
}

Access access_to(const Network& network, Directed street, const Vehicle& vehicle,
                 const Occasion& occasion) {
    return find_on(network, street, vehicle, occasion).access;
}

Access access_through(const Network& network, int junction, const Vehicle& vehicle,
                      const Occasion& occasion) {
    return find_at(network, junction, vehicle, occasion).access;
}

bool binds(const Restriction& restriction, const Vehicle& vehicle, const Occasion& occasion) {
    const auto is_for_it = [&](Profiles profiles) {
        return (profiles & bit(vehicle.profile)) != 0;
    };
    if (!is_for_it(restriction.profiles)) return false;
    bool is_bound = std::ranges::none_of(restriction.rules, is_for_it, &Rule::profiles);
    for_each_moment(restriction.rules, {}, occasion, [&](int minute) {
        is_bound =
            is_bound ||
            Interpreter(vehicle, false, minute).by_rules(restriction.rules).access != Access::open;
    });
    return is_bound;
}

std::optional<Bar> bar_on(const Network& network, Directed street, const Vehicle& vehicle,
                          const Occasion& occasion) {
    return bar_of(find_on(network, street, vehicle, occasion));
}

std::optional<Bar> bar_at(const Network& network, int junction, const Vehicle& vehicle,
                          const Occasion& occasion) {
    return bar_of(find_at(network, junction, vehicle, occasion));
}

bool has_hours(const Rules& rules) {
    for (const Rule& rule : rules) {
        for (const Clause& clause : rule.clauses) {
            if (!clause.when.hours.empty()) return true;
        }
    }
    return false;
}

std::vector<double> rule_changes(const Network& network, const Occasion& occasion) {
    std::set<int> minutes;
    for (const Way& way : network.ways) add_minutes_of_change(way.rules, minutes);
    for (const Segment& part : network.segments) add_minutes_of_change(part.overrides, minutes);
    for (const Barrier& barrier : network.barriers) add_minutes_of_change(barrier.rules, minutes);
    for (const Restriction& turn : network.restrictions) add_minutes_of_change(turn.rules, minutes);
    return times_within(minutes, occasion);
}

}  // namespace rahyab::network

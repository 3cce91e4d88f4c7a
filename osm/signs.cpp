#include "osm/signs.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "osm/conditions.hpp"

namespace rahyab::osm {
namespace {

using network::both_directions;
using network::Clause;
using network::Profile;
using network::Subject;

/// A truck above this weight is `hgv`, and one up to it `goods`.
constexpr float heaviest_goods_tonnes = 3.5F;

enum class Weight { any, light, heavy };
enum class Force {
    full,
    /// A ban on a smaller vehicle binds a larger one too, but leave for it does not.
    only_bans,
    /// A limit for a larger vehicle binds a smaller one too, and so does leave to enter.
    from_larger,
};

/// A vehicle's key, and how far it speaks for a profile.
struct Kin {
    std::string_view vehicle;
    Force force = Force::full;
    Weight weight = Weight::any;
};

/// From the narrowest to the widest.
std::span<const Kin> kin_of(Profile profile, Subject subject) {
    static const std::array<std::vector<Kin>, network::profile_names.size()> kin{{
        {{"motorcar"}, {"motor_vehicle"}, {"vehicle"}, {""}},
        {{"hgv", Force::full, Weight::heavy},
         {"goods", Force::full, Weight::light},
         {"goods", Force::only_bans, Weight::heavy},
         {"hgv", Force::from_larger, Weight::light},
         {"motorcar", Force::only_bans},
         {"motor_vehicle"},
         {"vehicle"},
         {""}},
        {{"school_bus"},
         {"bus"},
         {"psv"},
         {"motorcar", Force::only_bans},
         {"motor_vehicle"},
         {"vehicle"},
         {""}},
        {{"foot"}, {""}},
    }};
    const std::span<const Kin> own = kin[static_cast<std::size_t>(profile)];
    return profile == Profile::foot && subject != Subject::access ? own.first(1) : own;
}

bool is_vehicle(std::string_view word) {
    return is_any(word, {"vehicle", "motor_vehicle", "motorcar", "goods", "hgv", "psv", "bus",
                         "school_bus", "foot"});
}

bool is_family(std::string_view word) {
    return word.starts_with("max") ||
           is_any(word, {"access", "oneway", "restriction", "width", "est_width"});
}

/// Nothing for a key that is no sign, or one for a vehicle that no profile is.
std::optional<Sign> parse_key(std::string_view key) {
    std::size_t end = std::min(key.find(':'), key.size());
    Sign sign{.family = key.substr(0, end), .key = key};
    if (is_vehicle(sign.family)) {
        sign.vehicle = std::exchange(sign.family, "access");
    } else if (!is_family(sign.family)) {
        return std::nullopt;
    }
    while (end < key.size()) {
        const std::size_t start = end + 1;
        end = std::min(key.find(':', start), key.size());
        const std::string_view part = key.substr(start, end - start);
        if (part == "physical" && start == sign.family.size() + 1) {
            sign.family = key.substr(0, end);
        } else if (part == "conditional") {
            sign.is_conditional = true;
        } else if (part == "forward" || part == "backward") {
            sign.directions = network::direction_bit(part == "backward");
        } else if (is_vehicle(part) && sign.vehicle.empty()) {
            sign.vehicle = part;
        } else {
            return std::nullopt;
        }
    }
    return sign;
}

bool is_stricter(const Clause& one, const Clause& other) {
    return one.access > other.access || one.limit < other.limit;
}

bool depends_on_nothing(const Clause& clause) {
    return clause.when.sizes.empty() && clause.when.hours.empty() && !clause.when.to_serve;
}

class ClauseLister {
public:
    ClauseLister(const std::vector<Sign>& signs, const Question& question, const Meaning& meaning)
        : signs_(signs), question_(question), meaning_(meaning) {}

    std::vector<Clause> run(const Clause& otherwise) {
        for (const Kin& kin : kin_of(question_.profile, question_.subject)) {
            for (const bool has_direction : {true, false}) {
                for (const bool is_conditional : {true, false}) {
                    add_signs(kin, has_direction, is_conditional);
                }
            }
        }
        if (!is_complete()) clauses_.push_back(otherwise);
        drop_needless_leave();
        const auto is_as_last = [&](const Clause& clause) {
            return !is_stricter(clause, clauses_.back()) && !is_stricter(clauses_.back(), clause);
        };
        if (std::ranges::all_of(clauses_, depends_on_nothing) ||
            std::ranges::all_of(clauses_, is_as_last)) {
            Clause strictest = *std::ranges::min_element(clauses_, is_stricter);
            strictest.when = {};
            return {strictest};
        }
        return std::move(clauses_);
    }

private:
    bool is_complete() const {
        return !clauses_.empty() && clauses_.back().when == network::Condition{};
    }

    void add_signs(const Kin& kin, bool has_direction, bool is_conditional) {
        for (auto sign = signs_.rbegin(); sign != signs_.rend() && !is_complete(); ++sign) {
            if (sign->is_conditional == is_conditional && sign->vehicle == kin.vehicle &&
                (sign->directions != both_directions) == has_direction &&
                (sign->directions & question_.directions) != 0 &&
                sign->family == question_.family) {
                add(*sign, kin);
            }
        }
    }

    void add(const Sign& sign, const Kin& kin) {
        std::optional<Clause> clause = meaning_(sign);
        if (!clause) return;
        const bool is_limit = question_.subject >= Subject::weight;
        if (kin.force == Force::from_larger && !is_limit) {
            if (question_.family != "access") return;
            leave_.push_back(clauses_.size());
        }
        const bool is_doubtful = clause->when.doubtful || kin.force == Force::only_bans ||
                                 (kin.force == Force::from_larger && is_limit) ||
                                 (question_.directions & ~sign.directions) != 0;
        clause->when = sign.when;
        clause->when.doubtful = sign.when.doubtful || is_doubtful;
        if (kin.weight == Weight::light) {
            clause->when.sizes.push_back({Subject::weight, 0, heaviest_goods_tonnes});
        } else if (kin.weight == Weight::heavy) {
            clause->when.sizes.push_back(
                {Subject::weight, std::nextafter(heaviest_goods_tonnes, network::no_limit)});
        }
        clause->source = sign.tag();
        clauses_.push_back(std::move(*clause));
    }

    /// What a larger vehicle is told counts for a smaller one only where it opens the way.
    void drop_needless_leave() {
        for (auto index = leave_.rbegin(); index != leave_.rend(); ++index) {
            if (is_stricter(clauses_.back(), clauses_[*index])) continue;
            clauses_.erase(clauses_.begin() + static_cast<std::ptrdiff_t>(*index));
        }
    }

    const std::vector<Sign>& signs_;
    const Question& question_;
    const Meaning& meaning_;
    std::vector<Clause> clauses_;
    std::vector<std::size_t> leave_;
};

}  // namespace

std::vector<Sign> read_signs(const Tags& tags, Unread& unread) {
    std::vector<Sign> signs;
    for (const auto& [key, text] : tags.pairs) {
        std::optional<Sign> sign = parse_key(key);
        if (!sign || trimmed(text).empty()) continue;
        sign->text = text;
        sign->value = trimmed(text);
        // A condition is sometimes written under the plain key.
        sign->is_conditional = sign->is_conditional || text.find('@') != std::string_view::npos;
        if (!sign->is_conditional) {
            signs.push_back(std::move(*sign));
            continue;
        }
        const std::vector<ConditionalValue> values = parse_conditional(text);
        for (const ConditionalValue& one : values) {
            sign->value = one.value;
            sign->when = one.when;
            signs.push_back(*sign);
        }
        if (!std::ranges::all_of(values, &ConditionalValue::is_understood)) {
            unread.conditions.push_back(sign->tag());
        }
    }
    return signs;
}

std::vector<Clause> clauses_for(const std::vector<Sign>& signs, const Question& question,
                                const Meaning& meaning, const Clause& otherwise) {
    return ClauseLister(signs, question, meaning).run(otherwise);
}

void add_rule(network::Rules& rules, const Question& question, std::vector<Clause> clauses) {
    const network::Profiles profile = network::bit(question.profile);
    for (network::Rule& rule : rules) {
        if (rule.subject == question.subject && rule.directions == question.directions &&
            rule.clauses == clauses) {
            rule.profiles |= profile;
            return;
        }
    }
    rules.push_back({question.subject, profile, question.directions, std::move(clauses)});
}

}  // namespace rahyab::osm

#include "osm/conditions.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>

#include "osm/hours.hpp"
#include "osm/values.hpp"

namespace rahyab::osm {
namespace {

using network::no_limit;
using network::Subject;
constexpr std::size_t absent = std::string_view::npos;

std::vector<std::string_view> split_outside_brackets(std::string_view text,
                                                     std::string_view separator) {
    std::vector<std::string_view> parts;
    std::size_t start = 0;
    int depth = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == '(') ++depth;
        if (text[at] == ')') depth = std::max(0, depth - 1);
        if (depth > 0 || at < start || !text.substr(at).starts_with(separator)) continue;
        parts.push_back(text.substr(start, at - start));
        start = at + separator.size();
    }
    parts.push_back(text.substr(start));
    return parts;
}

/// Whether its first bracket closes only at its end.
bool is_bracketed(std::string_view text) {
    int depth = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        depth += (text[at] == '(' ? 1 : 0) - (text[at] == ')' ? 1 : 0);
        if (depth <= 0) return depth == 0 && at > 0 && at + 1 == text.size();
    }
    return false;
}

std::optional<Subject> measure_named(std::string_view name) {
    if (name.starts_with("max")) name.remove_prefix(3);
    if (is_any(name, {"weight", "weightrating", "gcweight", "gcweightrating"})) {
        return Subject::weight;
    }
    if (name == "axleload") return Subject::axle_load;
    if (name == "height") return Subject::height;
    if (name == "width") return Subject::width;
    if (name == "length") return Subject::length;
    return std::nullopt;
}

/// From "weight>7.5" or "length <= 12 m".
std::optional<network::SizeRange> parse_comparison(std::string_view term) {
    const std::size_t first = term.find_first_of("<>=");
    const std::size_t after = term.find_first_not_of("<>=", first);
    if (after == absent) return std::nullopt;
    const std::optional<Subject> measure = measure_named(trimmed(term.substr(0, first)));
    if (!measure || term.find(';') != absent) return std::nullopt;
    const bool is_weight = measure == Subject::weight || measure == Subject::axle_load;
    const std::optional<float> size = (is_weight ? parse_tonnes : parse_metres)(term.substr(after));
    if (!size || *size == no_limit) return std::nullopt;
    const std::string_view sign = term.substr(first, after - first);
    if (sign == ">") return {{*measure, std::nextafter(*size, no_limit), no_limit}};
    if (sign == ">=") return {{*measure, *size, no_limit}};
    if (sign == "<") return {{*measure, 0, std::nextafter(*size, 0.0F)}};
    if (sign == "<=") return {{*measure, 0, *size}};
    if (sign == "=") return {{*measure, *size, *size}};
    return std::nullopt;
}

bool is_errand(std::string_view word) {
    return is_any(word, {"destination", "delivery", "customers", "customer", "loading"});
}

/// What a fleet's vehicle is not, and does not carry.
bool is_for_others(std::string_view word) {
    return word.starts_with("hazmat") ||
           is_any(word, {"agricultural", "forestry", "emergency", "disabled", "permit_holder",
                         "permit", "military", "police", "taxi", "doctor"});
}

/// Gathers the terms that AND joins.
class ConditionReader {
public:
    explicit ConditionReader(std::string_view text) { add(plain_text(text)); }

    std::optional<ConditionalValue> with_value(std::string_view value) {
        if (never_holds_ || (week_ && week_->possibly.none())) return std::nullopt;
        if (week_ && !week_->surely.all()) when_.hours = spans_of(*week_);
        return {{value, when_, !when_.doubtful && !(week_ && week_->has_unknowns)}};
    }

private:
    void add(std::string_view text) {
        for (std::string_view term : split_outside_brackets(text, " and ")) {
            term = trimmed(term);
            if (is_bracketed(term)) {
                add(term.substr(1, term.size() - 2));
            } else {
                add_term(term);
            }
        }
    }

    void add_term(std::string_view term) {
        std::string listed(term);
        std::ranges::replace(listed, ',', ';');
        const std::vector<std::string_view> words = split_list(listed);
        if (const std::optional<network::SizeRange> range = parse_comparison(term)) {
            when_.sizes.push_back(*range);
        } else if (!words.empty() && std::ranges::all_of(words, is_for_others)) {
            never_holds_ = true;
        } else if (!words.empty() && std::ranges::all_of(words, [](std::string_view word) {
                       return is_errand(word) || is_for_others(word);
                   })) {
            when_.to_serve = true;
        } else if (const std::optional<Week> week = parse_hours(term)) {
            if (!week_) week_ = week;
            week_->surely &= week->surely;
            week_->possibly &= week->possibly;
            week_->has_unknowns = week_->has_unknowns || week->has_unknowns;
        } else {
            when_.doubtful = true;
        }
    }

    network::Condition when_;
    std::optional<Week> week_;
    bool never_holds_ = false;
};

std::string_view joined(std::string_view first, std::string_view last) {
    return {std::to_address(first.begin()), std::to_address(last.end())};
}

/// Mappers leave out brackets, so a part without `@` belongs to the condition before it. At the
/// start it belongs to the value after it.
std::vector<std::string_view> split_values(std::string_view text) {
    std::vector<std::string_view> parts;
    for (const std::string_view part : split_outside_brackets(text, ";")) {
        if (trimmed(part).empty()) continue;
        if (parts.empty() || (part.find('@') != absent && parts.back().find('@') != absent)) {
            parts.push_back(part);
        } else {
            parts.back() = joined(parts.back(), part);
        }
    }
    return parts;
}

}  // namespace

std::vector<ConditionalValue> parse_conditional(std::string_view text) {
    std::vector<ConditionalValue> values;
    for (const std::string_view part : split_values(text)) {
        const std::size_t mark = part.find('@');
        const std::string_view condition = mark == absent ? "" : part.substr(mark + 1);
        if (auto value = ConditionReader(condition).with_value(trimmed(part.substr(0, mark)))) {
            values.push_back(std::move(*value));
        }
        // A bracket left open or a comma may hide another value, which may then hold at any time.
        for (std::size_t next = condition.find('@'); next != absent;
             next = condition.find('@', next + 1)) {
            const std::string_view before = trimmed(condition.substr(0, next));
            const std::string_view hidden = before.substr(before.find_last_of(" ;,)") + 1);
            if (hidden.empty() || trimmed(condition.substr(next + 1)).empty()) continue;
            values.push_back({hidden, {.doubtful = true}, false});
        }
    }
    return values;
}

}  // namespace rahyab::osm

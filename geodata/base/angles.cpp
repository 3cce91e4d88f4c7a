#include "geodata/base/angles.hpp"

#include <algorithm>
#include <cmath>

#include "geodata/base/text.hpp"

namespace rahyab {
namespace {

constexpr std::size_t longest_pair_bytes = 120;

struct Hemisphere {
    std::string_view word;
    Axis axis;
    double sign;
};

constexpr Hemisphere hemispheres[] = {{"n", Axis::lat, 1},     {"s", Axis::lat, -1},
                                      {"e", Axis::lon, 1},     {"w", Axis::lon, -1},
                                      {"شمالی", Axis::lat, 1}, {"جنوبی", Axis::lat, -1},
                                      {"شرقی", Axis::lon, 1},  {"غربی", Axis::lon, -1}};

/// With what keyboards and word processors put in their place.
constexpr std::string_view angle_marks[] = {"°",  "º", "˚", "'", "′", "‘",    "´",     "`",
                                            "\"", "″", "”", "“", ":", "درجه", "دقیقه", "ثانیه"};

std::optional<double> angle_part(std::string_view text) {
    const bool point = text.find('.') != std::string_view::npos;
    return parse_number(text, point ? DecimalMark::point : DecimalMark::comma);
}

const Hemisphere* take_hemisphere(std::string_view& text) {
    for (const Hemisphere& side : hemispheres) {
        if (text.ends_with(side.word)) {
            text.remove_suffix(side.word.size());
            return &side;
        }
        if (text.starts_with(side.word)) {
            text.remove_prefix(side.word.size());
            return &side;
        }
    }
    return nullptr;
}

/// Degrees, then any minutes and seconds. Only the last may have decimals.
std::optional<double> sum_of_parts(const std::vector<std::string>& parts) {
    if (parts.empty() || parts.size() > 3) return {};
    double degrees = 0;
    double per_degree = 1;
    for (const std::string& part : parts) {
        const std::optional<double> value = angle_part(part);
        const bool is_first = per_degree == 1;
        if (!value || (&part != &parts.back() && part.find_first_of(".,") != std::string::npos) ||
            (!is_first && (part.starts_with('-') || *value >= 60))) {
            return {};
        }
        degrees += std::abs(*value) / per_degree;
        per_degree *= 60;
    }
    return parts.front().starts_with('-') ? -degrees : degrees;
}

/// The numbers after "@" or "q=" in a web map's address, or within brackets.
std::string bare_pair(std::string_view text) {
    if (!text.starts_with("http") && !text.starts_with("geo:")) {
        const bool bracketed = (text.starts_with('(') && text.ends_with(')')) ||
                               (text.starts_with('[') && text.ends_with(']'));
        return ascii_digits(bracketed ? text.substr(1, text.size() - 2) : text);
    }
    // The pin of a place, where "@" is only the middle of the view.
    const std::string address = replaced(replaced(text, "%2C", ","), "!4d", ",");
    for (const std::string_view lead : {"!3d", "q=", "query=", "ll=", "@", "geo:"}) {
        const std::size_t start = address.find(lead);
        if (start == std::string::npos) continue;
        const auto parts = split(std::string_view(address).substr(start + lead.size()), ",&/?!#;");
        if (parts.size() >= 2) return std::string(parts[0]) + ',' + std::string(parts[1]);
    }
    return {};
}

/// A coordinate of a pair must not be what half of one number could be.
std::optional<Angle> half_of_pair(std::string_view text) {
    text = trim(text);
    const std::optional<Angle> angle = parse_angle(text);
    if (!angle || text.starts_with(',') || text.ends_with(',')) return {};
    const bool is_whole = text.find_first_not_of("+-0123456789") == std::string_view::npos;
    return is_whole && std::abs(angle->degrees) < 10'000 ? std::nullopt : angle;
}

}  // namespace

std::optional<Angle> parse_angle(std::string_view text) {
    if (const auto number = angle_part(text)) return Angle{*number};
    const std::string plain = lower_case(ascii_digits(replaced(trim(text), "ي", "ی")));
    std::string_view rest = plain;
    const Hemisphere* side = take_hemisphere(rest);
    std::string spaced(rest);
    for (const std::string_view mark : angle_marks) spaced = replaced(spaced, mark, " ");
    const std::vector<std::string> parts = split_words(spaced, " ");
    const bool is_marked = side != nullptr || spaced != rest || parts.size() == 3;
    const std::optional<double> degrees = sum_of_parts(parts);
    if (!degrees || !is_marked || (side != nullptr && *degrees < 0 && side->sign > 0)) return {};
    if (side == nullptr) return Angle{*degrees};
    return Angle{side->sign * std::abs(*degrees), side->axis};
}

std::optional<std::array<Angle, 2>> parse_angle_pair(std::string_view text) {
    const std::string plain = replaced(bare_pair(trim(text)), "؛", ";");
    if (plain.size() > longest_pair_bytes || angle_part(text) || angle_part(plain)) return {};
    const std::string_view view = plain;
    for (const char separator : {';', ',', '/', ' '}) {
        std::optional<std::array<Angle, 2>> found;
        for (auto at = view.find(separator); at != std::string_view::npos;
             at = view.find(separator, at + 1)) {
            const auto first = half_of_pair(view.substr(0, at));
            const auto second = half_of_pair(view.substr(at + 1));
            if (!first || !second) continue;
            const bool both_lettered = first->axis != Axis::unstated &&
                                       first->axis != second->axis &&
                                       second->axis != Axis::unstated;
            if (!both_lettered && (first->axis != Axis::unstated || second->axis != Axis::unstated))
                continue;
            if (found && (*found)[0].degrees != first->degrees) return {};
            found = {*first, *second};
        }
        if (found) return found;
    }
    return {};
}

}  // namespace rahyab

#include "plugin/app/scenario/section.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geodata/base/text.hpp"
#include "geodata/base/words.hpp"
#include "routing/base/error.hpp"

namespace rahyab::app {
namespace {

using Kind = Setting::Kind;

std::string describe(const Setting& value) {
    if (value.kind == Kind::list) return "a list of " + counted(value.parts.size(), "value");
    if (value.kind == Kind::table) return "a section";
    return value.kind == Kind::text ? fmt::format("\"{}\"", value.text) : value.text;
}

}  // namespace

Section::Section(Setting table, std::filesystem::path scenario_file, std::string title)
    : table_(std::move(table)),
      scenario_file_(std::move(scenario_file)),
      title_(std::move(title)) {}

void Section::allow_only(const std::vector<std::string>& known) const {
    for (const Setting& part : table_.parts) {
        if (std::ranges::find(known, part.key) != known.end()) continue;
        fail(part.key, fmt::format("unknown key '{}'; the nearest known one is '{}'", part.key,
                                   nearest_word(part.key, known)));
    }
}

void Section::require(std::string_view key) const {
    if (!has(key)) fail(key, fmt::format("the key '{}' is missing", key));
}

void Section::forbid(std::string_view key, std::string_view why) const {
    if (has(key)) fail(key, fmt::format("'{}' {}", key, why));
}

const Setting* Section::find(std::string_view key) const {
    const auto found = std::ranges::find(table_.parts, key, &Setting::key);
    return found == table_.parts.end() ? nullptr : &*found;
}

std::vector<std::string> Section::keys() const {
    std::vector<std::string> keys;
    keys.reserve(table_.parts.size());
    for (const Setting& part : table_.parts) keys.push_back(part.key);
    return keys;
}

std::optional<std::string> Section::text(std::string_view key) const {
    if (!has(key)) return std::nullopt;
    return as_text(key, *find(key));
}

std::optional<std::string> Section::choice(std::string_view key,
                                           const std::vector<std::string>& choices) const {
    if (!has(key)) return std::nullopt;
    const std::string typed = name_key(*text(key));
    for (const std::string& choice : choices) {
        if (name_key(choice) == typed) return choice;
    }
    wrong(key, *find(key), "one of " + list_words(choices));
}

std::optional<double> Section::number(std::string_view key, Range range) const {
    if (!has(key)) return std::nullopt;
    return as_number(key, *find(key), range);
}

std::optional<int> Section::whole(std::string_view key, Range range) const {
    const std::optional<double> value = number(key, range);
    if (!value) return std::nullopt;
    if (*value != std::floor(*value)) wrong(key, *find(key), "a whole number");
    return static_cast<int>(*value);
}

std::optional<bool> Section::flag(std::string_view key) const {
    if (!has(key)) return std::nullopt;
    if (find(key)->kind != Kind::flag) wrong(key, *find(key), "true or false, without quotes");
    return find(key)->flag;
}

std::optional<double> Section::clock(std::string_view key) const {
    if (!has(key)) return std::nullopt;
    return as_clock(key, *find(key));
}

std::optional<LonLat> Section::point(std::string_view key) const {
    if (!has(key)) return std::nullopt;
    const std::vector<double> pair = numbers(key, {-1e12, 1e12});
    if (pair.size() != 2) wrong(key, *find(key), "[longitude, latitude]");
    if (std::abs(pair[0]) > 180 || std::abs(pair[1]) > 90) {
        fail(key, fmt::format("'{}' must be [longitude, latitude] in degrees; [{}, {}] is swapped "
                              "or projected",
                              key, pair[0], pair[1]));
    }
    return LonLat{pair[0], pair[1]};
}

std::optional<std::filesystem::path> Section::file(std::string_view key) const {
    if (!has(key)) return std::nullopt;
    return as_file(key, *find(key));
}

std::vector<std::string> Section::texts(std::string_view key) const {
    std::vector<std::string> values;
    for (const Setting* member : members(key)) values.push_back(as_text(key, *member));
    return values;
}

std::vector<double> Section::numbers(std::string_view key, Range range) const {
    std::vector<double> values;
    for (const Setting* member : members(key)) values.push_back(as_number(key, *member, range));
    return values;
}

std::vector<double> Section::clocks(std::string_view key) const {
    std::vector<double> values;
    for (const Setting* member : members(key)) values.push_back(as_clock(key, *member));
    return values;
}

std::vector<std::filesystem::path> Section::files(std::string_view key) const {
    std::vector<std::filesystem::path> values;
    for (const Setting* member : members(key)) values.push_back(as_file(key, *member));
    return values;
}

std::optional<Section> Section::section(std::string_view key) const {
    if (!has(key)) return std::nullopt;
    return as_section(key, *find(key), false);
}

std::vector<Section> Section::sections(std::string_view key) const {
    std::vector<Section> values;
    for (const Setting* member : members(key)) {
        values.push_back(as_section(key, *member, member != find(key)));
    }
    return values;
}

std::string Section::place(std::string_view key) const {
    std::string place = to_utf8(scenario_file_);
    if (has(key) || !title_.empty()) {
        const int line = has(key) ? find(key)->line : table_.line;
        place += line > 0 ? fmt::format(", line {}", line) : ", as changed by --vary";
    }
    return title_.empty() ? place : place + ", in " + title_;
}

void Section::fail(std::string_view key, std::string_view message) const {
    throw InputError(fmt::format("{}: {}", place(key), message));
}

std::vector<const Setting*> Section::members(std::string_view key) const {
    const Setting* value = find(key);
    if (value == nullptr) return {};
    if (value->kind != Kind::list) return {value};
    std::vector<const Setting*> members;
    members.reserve(value->parts.size());
    for (const Setting& part : value->parts) members.push_back(&part);
    return members;
}

std::string Section::as_text(std::string_view key, const Setting& value) const {
    const bool is_word = value.kind == Kind::text || value.kind == Kind::number;
    if (!is_word || trim(value.text).empty()) wrong(key, value, "some text in quotes");
    return std::string(trim(value.text));
}

double Section::as_number(std::string_view key, const Setting& value, Range range) const {
    if (value.kind != Kind::number) wrong(key, value, "a number, without quotes");
    if (!std::isfinite(value.number)) wrong(key, value, "a finite number");
    if (value.number < range.least) wrong(key, value, fmt::format("at least {}", range.least));
    if (value.number > range.most) wrong(key, value, fmt::format("at most {}", range.most));
    return value.number;
}

double Section::as_clock(std::string_view key, const Setting& value) const {
    const auto seconds = value.kind == Kind::text ? parse_clock(value.text) : std::nullopt;
    if (!seconds) wrong(key, value, "a time such as \"06:30\"");
    return *seconds;
}

std::filesystem::path Section::as_file(std::string_view key, const Setting& value) const {
    std::filesystem::path path = scenario_file_.parent_path() / to_path(as_text(key, value));
    std::error_code error;
    if (!std::filesystem::exists(path, error)) {
        fail(key, fmt::format("the file {} does not exist; paths are relative to the scenario file",
                              to_utf8(path)));
    }
    return path;
}

Section Section::as_section(std::string_view key, const Setting& value, bool in_list) const {
    if (value.kind != Kind::table) {
        wrong(key, value,
              title_.empty() ? fmt::format("a section, headed [{}]", key) : "like { key = value }");
    }
    if (!title_.empty()) return {value, scenario_file_, fmt::format("'{}' of {}", key, title_)};
    return {value, scenario_file_, in_list ? fmt::format("[[{}]]", key) : fmt::format("[{}]", key)};
}

void Section::wrong(std::string_view key, const Setting& value, std::string_view wanted) const {
    fail(key, fmt::format("'{}' must be {}, not {}", key, wanted, describe(value)));
}

}  // namespace rahyab::app

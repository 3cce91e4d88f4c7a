#include "plugin/app/scenario/keys/setting.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <span>
#include <tuple>

#include "geodata/base/words.hpp"
#include "plugin/app/scenario/keys/typed_toml.hpp"
#include "routing/base/error.hpp"

namespace rahyab::scenario {
namespace {

using Kind = Setting::Kind;

/// toml++ recurses once for each part of a dotted key, without a limit of its own.
constexpr int most_dots_in_a_key = 64;

Setting convert(const toml::node& node) {
    Setting setting{.kind = Kind::text, .line = static_cast<int>(node.source().begin.line)};
    if (const auto* table = node.as_table()) {
        setting.kind = Kind::table;
        for (const auto& [key, value] : *table) {
            setting.parts.push_back(convert(value));
            setting.parts.back().key = key.str();
        }
        std::ranges::sort(setting.parts, {}, [&](const Setting& part) {
            const auto start = table->get(part.key)->source().begin;
            return std::tuple(start.line, start.column);
        });
    } else if (const auto* list = node.as_array()) {
        setting.kind = Kind::list;
        for (const toml::node& member : *list) setting.parts.push_back(convert(member));
    } else if (const auto* text = node.as_string()) {
        setting.text = text->get();
    } else if (const auto* whole = node.as_integer()) {
        setting.kind = Kind::number;
        setting.number = static_cast<double>(whole->get());
        setting.text = std::to_string(whole->get());
    } else if (const auto* number = node.as_floating_point()) {
        setting.kind = Kind::number;
        setting.number = number->get();
        setting.text = fmt::format("{}", setting.number);
    } else if (const auto* flag = node.as_boolean()) {
        setting.kind = Kind::flag;
        setting.flag = flag->get();
        setting.text = setting.flag ? "true" : "false";
    } else if (const auto* time = node.as_time()) {
        const toml::time clock = time->get();
        setting.text = fmt::format("{:02}:{:02}:{:02}", clock.hour, clock.minute, clock.second);
    } else {
        const toml::date date = node.is_date() ? **node.as_date() : (*node.as_date_time())->date;
        setting.text = fmt::format("{}-{:02}-{:02}", date.year, date.month, date.day);
    }
    return setting;
}

void refuse_endless_keys(std::string_view text, std::string_view source) {
    int line = 1;
    int dots = 0;
    bool in_comment = false;
    for (const char letter : text) {
        if (letter == '\n') ++line;
        if (letter == '\n' || letter == '#') in_comment = letter == '#';
        if (letter == '\n' || letter == ',' || letter == '=') dots = 0;
        if (letter == '.' && !in_comment && ++dots > most_dots_in_a_key) {
            throw InputError(tr("{}, line {}: a key has too many parts", source, line));
        }
    }
}

/// The slips that people who do not write TOML make most.
std::string hint_for(const toml::parse_error& error, std::string_view toml) {
    const std::string_view description = error.description();
    const std::vector<std::string_view> lines = split(toml, "\n");
    const std::string_view line =
        lines[std::clamp<std::size_t>(error.source().begin.line, 1, lines.size()) - 1];
    for (const std::string_view quote : {"“", "”", "«", "»", "‘", "’"}) {
        if (line.find(quote) != std::string_view::npos)
            return tr("Replace the curly quotes with \"straight ones\"");
    }
    if (description.find("escape") != std::string_view::npos ||
        description.find("unicode scalar") != std::string_view::npos) {
        return tr("Write paths with / or inside 'single quotes'");
    }
    if (std::ranges::any_of(line, [](char byte) { return (byte & 0x80) != 0; })) {
        return tr("Text and times stand in \"quotes\", and so does a key in Persian letters");
    }
    return tr("Text and times stand in \"quotes\", and each key is set once");
}

void forget_lines(Setting& setting) {
    setting.line = 0;
    for (Setting& part : setting.parts) forget_lines(part);
}

Setting parse_value(std::string_view value) {
    try {
        Setting setting = parse_settings(fmt::format("value = {}", value), "").parts.front();
        forget_lines(setting);
        return setting;
    } catch (const InputError&) {
        return {.kind = Kind::text, .text = std::string(value)};
    }
}

bool has_id(const Setting& section, std::string_view id) {
    return std::ranges::any_of(
        section.parts, [&](const Setting& part) { return part.key == "id" && part.text == id; });
}

/// False when the path runs into something that holds no keys.
bool assign(Setting& parent, std::span<const std::string> path, const Setting& value) {
    if (path.empty()) {
        std::string key = std::move(parent.key);
        parent = value;
        parent.key = std::move(key);
        return true;
    }
    if (parent.kind == Kind::list) {
        for (Setting& member : parent.parts) {
            if (path.size() > 1 && has_id(member, path.front())) {
                return assign(member, path.subspan(1), value);
            }
        }
        const auto assigned = [&](Setting& member) { return assign(member, path, value); };
        return !parent.parts.empty() && std::ranges::all_of(parent.parts, assigned);
    }
    if (parent.kind != Kind::table) return false;
    const auto known = std::ranges::find(parent.parts, path.front(), &Setting::key);
    Setting& child = known != parent.parts.end()
                         ? *known
                         : parent.parts.emplace_back(Setting{.key = path.front()});
    return assign(child, path.subspan(1), value);
}

}  // namespace

Setting parse_settings(std::string_view toml, std::string_view source) {
    refuse_endless_keys(toml, source);
    const std::string strict = as_strict_toml(toml);
    try {
        return convert(toml::parse(strict));
    } catch (const toml::parse_error& error) {
        throw InputError(tr("{}, line {}: this is not valid TOML ({}). {}", source,
                            error.source().begin.line, error.description(),
                            hint_for(error, strict)));
    }
}

void override_setting(Setting& root, std::string_view dotted_key, std::string_view value) {
    const std::vector<std::string> path = split_words(dotted_key, ".");
    if (path.empty() || path.size() > most_dots_in_a_key ||
        !assign(root, path, parse_value(value))) {
        throw InputError(
            tr("'{}' names no key of the scenario; write one such as vehicles.count", dotted_key));
    }
}

}  // namespace rahyab::scenario

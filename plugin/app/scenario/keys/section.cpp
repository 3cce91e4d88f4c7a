#include "plugin/app/scenario/keys/section.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "geodata/base/language.hpp"
#include "geodata/spatial/sources.hpp"
#include "plugin/app/scenario/keys/typed_toml.hpp"
#include "routing/base/error.hpp"

namespace rahyab::scenario {
namespace {

std::string describe(const Setting& value) {
    if (value.kind == Setting::Kind::list)
        return tr("a list of {}", counted(value.parts.size(), "{} value", "{} values"));
    if (value.kind == Setting::Kind::table) return tr("a section");
    return value.kind == Setting::Kind::text ? fmt::format("\"{}\"", value.text) : value.text;
}

}  // namespace

Section::Section(Setting table, std::filesystem::path scenario_file, std::string title)
    : table_(std::move(table)),
      scenario_file_(std::move(scenario_file)),
      title_(std::move(title)) {}

Section Section::of_row(Setting cells, std::filesystem::path scenario_file, std::string place) {
    Section section(std::move(cells), std::move(scenario_file));
    section.row_ = std::move(place);
    return section;
}

void Section::read(const Keys& keys) const {
    allow_only(names_of(keys));
    read_keys(*this, keys);
}

void Section::allow_only(const Names& known) const {
    for (const Setting& part : table_.parts) {
        if (std::ranges::find(known, part.key) != known.end()) continue;
        fail(part.key, tr("unknown key '{}'; the nearest known one is '{}'", part.key,
                          nearest_word(part.key, known)));
    }
}

void Section::require(std::string_view key) const {
    if (!has(key) && is_row())
        fail(key, tr("'{}' is missing; add the column or fill the cell", key));
    if (!has(key)) fail(key, tr("the key '{}' is missing", key));
}

void Section::forbid(std::string_view key, std::string_view why) const {
    if (has(key)) fail(key, fmt::format("'{}' {}", key, why));
}

const Setting* Section::find(std::string_view key) const {
    const auto found = std::ranges::find(table_.parts, key, &Setting::key);
    return found == table_.parts.end() ? nullptr : &*found;
}

Names Section::keys() const {
    Names keys;
    keys.reserve(table_.parts.size());
    for (const Setting& part : table_.parts) keys.push_back(part.key);
    return keys;
}

std::optional<std::string> Section::text(std::string_view key) const {
    if (!has(key)) return std::nullopt;
    return text_of(key, *find(key));
}

std::optional<std::string> Section::words(std::string_view key) const {
    if (!has(key)) return std::nullopt;
    if (texts(key).empty()) fail(key, tr("'{}' is an empty list", key));
    return fmt::format("{}", fmt::join(texts(key), ";"));
}

std::optional<std::string> Section::choice(std::string_view key, const Names& choices) const {
    if (!has(key)) return std::nullopt;
    const std::string typed = name_key(*text(key));
    for (const std::string& choice : choices) {
        if (name_key(choice) == typed) return choice;
    }
    wrong(key, *find(key), tr("one of {}", list_words(choices)));
}

std::optional<double> Section::number(std::string_view key, Range range) const {
    if (!has(key)) return std::nullopt;
    return number_of(key, *find(key), range);
}

std::optional<int> Section::whole(std::string_view key, Range range) const {
    const std::optional<double> value = number(key, range);
    if (!value) return std::nullopt;
    if (*value != std::floor(*value)) wrong(key, *find(key), tr("a whole number"));
    return static_cast<int>(*value);
}

std::optional<bool> Section::flag(std::string_view key) const {
    if (!has(key)) return std::nullopt;
    if (find(key)->kind != Setting::Kind::flag)
        wrong(key, *find(key), tr("true or false, without quotes"));
    return find(key)->flag;
}

std::optional<double> Section::clock(std::string_view key) const {
    if (!has(key)) return std::nullopt;
    return clock_of(key, *find(key));
}

std::optional<LonLat> Section::point(std::string_view key) const {
    if (!has(key)) return std::nullopt;
    const std::vector<double> pair = numbers(key, {-1e12, 1e12});
    if (pair.size() != 2) wrong(key, *find(key), tr("[longitude, latitude]"));
    if (std::abs(pair[0]) > 180 || std::abs(pair[1]) > 90) {
        fail(key, tr("'{}' must be [longitude, latitude] in degrees; [{}, {}] is swapped "
                     "or projected",
                     key, pair[0], pair[1]));
    }
    return LonLat{pair[0], pair[1]};
}

std::optional<std::filesystem::path> Section::file(std::string_view key) const {
    if (!has(key)) return std::nullopt;
    return file_of(key, *find(key));
}

std::vector<std::string> Section::texts(std::string_view key) const {
    std::vector<std::string> values;
    for (const Setting* member : members(key)) values.push_back(text_of(key, *member));
    return values;
}

std::vector<double> Section::numbers(std::string_view key, Range range) const {
    std::vector<double> values;
    for (const Setting* member : members(key)) values.push_back(number_of(key, *member, range));
    return values;
}

std::vector<double> Section::clocks(std::string_view key) const {
    std::vector<double> values;
    for (const Setting* member : members(key)) values.push_back(clock_of(key, *member));
    return values;
}

std::vector<std::filesystem::path> Section::files(std::string_view key) const {
    std::vector<std::filesystem::path> values;
    for (const Setting* member : members(key)) values.push_back(file_of(key, *member));
    return values;
}

std::optional<Section> Section::section(std::string_view key) const {
    if (!has(key)) return std::nullopt;
    return section_of(key, *find(key), false);
}

std::vector<Section> Section::sections(std::string_view key) const {
    std::vector<Section> values;
    for (const Setting* member : members(key)) {
        values.push_back(section_of(key, *member, member != find(key)));
    }
    return values;
}

std::string Section::place(std::string_view key) const {
    if (is_row()) return row_;
    std::string place = to_utf8(scenario_file_);
    if (has(key) || !title_.empty()) {
        const int line = has(key) ? find(key)->line : table_.line;
        place += line > 0 ? tr(", line {}", line) : tr(", as changed by --vary");
    }
    return title_.empty() ? place : tr("{}, in {}", place, title_);
}

void Section::fail(std::string_view key, std::string_view message) const {
    throw InputError(fmt::format("{}: {}", place(key), message));
}

std::vector<const Setting*> Section::members(std::string_view key) const {
    const Setting* value = find(key);
    if (value == nullptr) return {};
    if (value->kind != Setting::Kind::list) return {value};
    std::vector<const Setting*> members;
    members.reserve(value->parts.size());
    for (const Setting& part : value->parts) members.push_back(&part);
    return members;
}

std::string Section::text_of(std::string_view key, const Setting& value) const {
    const bool is_word = value.kind == Setting::Kind::text || value.kind == Setting::Kind::number;
    if (!is_word || trim(value.text).empty()) wrong(key, value, tr("some text in quotes"));
    return std::string(trim(value.text));
}

double Section::number_of(std::string_view key, const Setting& value, Range range) const {
    if (value.kind != Setting::Kind::number) wrong(key, value, tr("a number, without quotes"));
    if (!std::isfinite(value.number)) wrong(key, value, tr("a finite number"));
    if (value.number < range.least) wrong(key, value, tr("at least {}", range.least));
    if (value.number > range.most) wrong(key, value, tr("at most {}", range.most));
    return value.number;
}

double Section::clock_of(std::string_view key, const Setting& value) const {
    const auto seconds = value.kind == Setting::Kind::text ? parse_clock(value.text) : std::nullopt;
    if (!seconds) wrong(key, value, tr("a time such as \"06:30\""));
    return *seconds;
}

std::filesystem::path Section::file_of(std::string_view key, const Setting& value) const {
    text_of(key, value);
    std::filesystem::path path = path_named(value.text, scenario_file_);
    std::error_code error;
    if (!std::filesystem::exists(spatial::file_behind(path), error)) {
        const bool has_backslash = as_typed_path(value.text) != value.text;
        fail(key, tr("the file {} does not exist; paths are relative to the scenario file{}",
                     to_utf8(path),
                     has_backslash ? tr(". If that is not the path meant, write it with / or "
                                        "inside 'single quotes'")
                                   : ""));
    }
    return path;
}

Section Section::section_of(std::string_view key, const Setting& value, bool in_list) const {
    if (value.kind != Setting::Kind::table) {
        wrong(key, value,
              title_.empty() ? tr("a section, headed [{}]", key) : tr("like { key = value }"));
    }
    if (is_row()) return of_row(value, scenario_file_, tr("{}, in '{}'", row_, key));
    if (!title_.empty()) return {value, scenario_file_, tr("'{}' of {}", key, title_)};
    return {value, scenario_file_, in_list ? fmt::format("[[{}]]", key) : fmt::format("[{}]", key)};
}

void Section::wrong(std::string_view key, const Setting& value, std::string_view wanted) const {
    fail(key, tr("'{}' must be {}, not {}", key, wanted, describe(value)));
}

std::filesystem::path path_named(std::string_view text,
                                 const std::filesystem::path& scenario_file) {
    const auto from_scenario = [&](std::string_view name) {
        return spatial::source_from(scenario_file.parent_path(), to_path(trim(name)));
    };
    std::filesystem::path path = from_scenario(text);
    std::error_code error;
    if (std::filesystem::exists(spatial::file_behind(path), error)) return path;
    return from_scenario(as_typed_path(text));
}

KeyReader as_point(const Section& section, LonLat& target) {
    return [&](const Values&, std::string_view key) { target = *section.point(key); };
}

KeyReader as_section(const Section& section, std::function<void(const Section&)> read) {
    return [&section, read = std::move(read)](const Values&, std::string_view key) {
        read(*section.section(key));
    };
}

KeyReader as_sections(const Section& section, std::function<void(const Section&)> read) {
    return [&section, read = std::move(read)](const Values&, std::string_view key) {
        std::ranges::for_each(section.sections(key), read);
    };
}

Keys reading_keys(const Section& section, tables::ReadOptions& options, const Names& columns) {
    const auto rename = [&section, &options, columns](const Section& renamed) {
        if (columns.empty()) section.forbid("columns", tr("has no use without a table to read"));
        renamed.allow_only(columns + Names{"lon", "lat", "position"});
        for (const std::string& name : renamed.keys()) {
            const Setting& value = *renamed.find(name);
            const bool is_off = value.kind == Setting::Kind::flag && !value.flag;
            options.columns.emplace_back(name, is_off ? "" : *renamed.text(name));
        }
    };
    options.set_by = tables::SetBy::scenario;
    Keys keys{{"layer", as_text(options.layer)},
              {"crs", as_text(options.crs)},
              {"encoding", as_text(options.encoding)},
              {"columns", as_section(section, rename)}};
    if (options.positions != tables::Positions::none) {
        keys.push_back({"allow_no_position", as_flag(options.allow_no_position)});
    }
    return keys;
}

Keys source_keys(const Section& section, Source& source, const Names& columns) {
    return Keys{{"file", as_file(section, source.file), Presence::required}} +
           reading_keys(section, source.options, columns);
}

KeyReader as_source(const Section& section, std::optional<Source>& target, const Names& columns,
                    tables::Positions positions) {
    return [&section, &target, columns, positions](const Values&, std::string_view key) {
        target = Source{.options = {.positions = positions, .set_by = tables::SetBy::scenario}};
        if (section.find(key)->kind != Setting::Kind::table) {
            target->file = *section.file(key);
            return;
        }
        const Section inner = *section.section(key);
        inner.read(source_keys(inner, *target, columns));
    };
}

}  // namespace rahyab::scenario

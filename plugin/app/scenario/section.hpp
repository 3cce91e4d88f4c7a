// Typed reading of one section of a scenario file, with errors that name the line and the mend.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "geodata/base/geometry.hpp"
#include "plugin/app/scenario/setting.hpp"

namespace rahyab::app {

/// The values that a number may take, both ends included.
struct Range {
    double least = 0;
    double most = 1e12;
};

/// A getter gives nothing for a key that is absent and throws InputError for a bad value.
class Section {
public:
    /// `title` is how messages name it, such as "[stops]"; empty for the top level.
    Section(Setting table, std::filesystem::path scenario_file, std::string title = {});

    /// Refuses any other key and names the nearest of these. Call it first, so that a misspelt
    /// key is not reported as a missing one.
    void allow_only(const std::vector<std::string>& known) const;
    void require(std::string_view key) const;
    /// Refuses `key`, if it is set, with the words "KEY `why`".
    void forbid(std::string_view key, std::string_view why) const;

    bool has(std::string_view key) const { return find(key) != nullptr; }
    const Setting* find(std::string_view key) const;
    std::vector<std::string> keys() const;

    std::optional<std::string> text(std::string_view key) const;
    /// One of `choices`, whatever its case.
    std::optional<std::string> choice(std::string_view key,
                                      const std::vector<std::string>& choices) const;
    std::optional<double> number(std::string_view key, Range range = {}) const;
    std::optional<int> whole(std::string_view key, Range range = {0, 1e9}) const;
    std::optional<bool> flag(std::string_view key) const;
    /// Seconds after midnight.
    std::optional<double> clock(std::string_view key) const;
    /// From [longitude, latitude].
    std::optional<LonLat> point(std::string_view key) const;
    /// Relative to the scenario file. The file must exist.
    std::optional<std::filesystem::path> file(std::string_view key) const;

    /// These take one value or a list, and give an empty list for an absent key.
    std::vector<std::string> texts(std::string_view key) const;
    std::vector<double> numbers(std::string_view key, Range range = {}) const;
    std::vector<double> clocks(std::string_view key) const;
    std::vector<std::filesystem::path> files(std::string_view key) const;

    std::optional<Section> section(std::string_view key) const;
    /// From [key] or any number of [[key]].
    std::vector<Section> sections(std::string_view key) const;

    /// Such as "bins.toml, line 7, in [stops]". The line is the key's, or else the section's.
    std::string place(std::string_view key = {}) const;
    [[noreturn]] void fail(std::string_view key, std::string_view message) const;

private:
    std::vector<const Setting*> members(std::string_view key) const;
    std::string as_text(std::string_view key, const Setting& value) const;
    double as_number(std::string_view key, const Setting& value, Range range) const;
    double as_clock(std::string_view key, const Setting& value) const;
    std::filesystem::path as_file(std::string_view key, const Setting& value) const;
    Section as_section(std::string_view key, const Setting& value, bool in_list) const;
    [[noreturn]] void wrong(std::string_view key, const Setting& value,
                            std::string_view wanted) const;

    Setting table_;
    std::filesystem::path scenario_file_;
    std::string title_;
};

}  // namespace rahyab::app

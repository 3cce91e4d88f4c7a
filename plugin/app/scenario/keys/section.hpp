// Typed reading of one section of a scenario file, with errors that name the line and the mend.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "plugin/app/scenario/keys/keys.hpp"
#include "plugin/app/scenario/keys/setting.hpp"
#include "plugin/app/scenario/scenario.hpp"

namespace rahyab::scenario {

/// A getter gives nothing for a key that is absent and throws InputError for a bad value.
class Section : public Values {
public:
    /// `title` is how messages name it, such as "[stops]"; empty for the top level.
    Section(Setting table, std::filesystem::path scenario_file, std::string title = {});

    /// For a row of a table that stands for a section. `place` names it in messages.
    static Section of_row(Setting cells, std::filesystem::path scenario_file, std::string place);
    bool is_row() const { return !row_.empty(); }
    const std::filesystem::path& scenario_file() const { return scenario_file_; }

    /// Refuses any other key, naming the nearest of these, and then reads them.
    void read(const Keys& keys) const;
    void allow_only(const Names& known) const;
    /// Refuses `key`, if it is set, with the words "KEY `why`".
    void forbid(std::string_view key, std::string_view why) const;
    void require(std::string_view key) const override;
    void refuse(std::string_view key, std::string_view message) const override {
        fail(key, message);
    }

    bool has(std::string_view key) const override { return find(key) != nullptr; }
    const Setting* find(std::string_view key) const;
    Names keys() const;

    std::optional<std::string> text(std::string_view key) const override;
    std::optional<std::string> words(std::string_view key) const override;
    std::optional<double> number(std::string_view key, Range range) const override;
    std::optional<double> minutes(std::string_view key, Range range) const override {
        return number(key, range);
    }
    std::optional<int> whole(std::string_view key, Range range) const override;
    std::optional<bool> flag(std::string_view key) const override;
    std::optional<double> clock(std::string_view key) const override;
    /// One of `choices`, whatever its case.
    std::optional<std::string> choice(std::string_view key, const Names& choices) const;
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
    std::string text_of(std::string_view key, const Setting& value) const;
    double number_of(std::string_view key, const Setting& value, Range range) const;
    double clock_of(std::string_view key, const Setting& value) const;
    std::filesystem::path file_of(std::string_view key, const Setting& value) const;
    Section section_of(std::string_view key, const Setting& value, bool in_list) const;
    [[noreturn]] void wrong(std::string_view key, const Setting& value,
                            std::string_view wanted) const;

    Setting table_;
    std::filesystem::path scenario_file_;
    std::string title_;
    std::string row_;
};

/// Relative to the scenario file, and also if it is written with backslashes.
std::filesystem::path path_named(std::string_view text, const std::filesystem::path& scenario_file);

// Readers for the keys that no cell can hold.

KeyReader as_point(const Section& section, LonLat& target);
/// Reads the one section under the key, or each of any number.
KeyReader as_section(const Section& section, std::function<void(const Section&)> read);
KeyReader as_sections(const Section& section, std::function<void(const Section&)> read);

template <typename Path>
KeyReader as_file(const Section& section, Path& target) {
    return [&](const Values&, std::string_view key) { target = *section.file(key); };
}

/// `layer`, `crs`, `encoding`, `allow_no_position` and `columns`, which may rename any of
/// `columns`.
Keys reading_keys(const Section& section, tables::ReadOptions& options, const Names& columns);
/// The same after `file`.
Keys source_keys(const Section& section, Source& source, const Names& columns);
/// A path, or the source keys as { file = ..., layer = ... }.
KeyReader as_source(const Section& section, std::optional<Source>& target, const Names& columns,
                    tables::Positions positions = tables::Positions::any);

}  // namespace rahyab::scenario

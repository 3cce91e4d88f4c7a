// Numbers, times and names as people type them, and UTF-8 text on every system.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rahyab {

/// Use these two in place of path::string() and path(string), which lose letters on Windows.
std::string to_utf8(const std::filesystem::path& path);
std::filesystem::path to_path(std::string_view utf8);

/// Without spaces of any kind and direction marks at either end.
std::string_view trim(std::string_view text);

/// Every part between any of the ASCII `separators`, also an empty one.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);
/// The same parts, trimmed and without the empty ones.
std::vector<std::string> split_words(std::string_view text, std::string_view separators);

/// The members of a list in a cell: between commas, semicolons and bars of either script, the
/// Persian "and", and any of `more`.
std::vector<std::string> split_list_cell(std::string_view text, std::string_view more = {});

std::string replaced(std::string_view text, std::string_view from, std::string_view to);

/// Only ASCII letters change.
std::string lower_case(std::string text);

/// Persian, Arabic and full-width digits become 0-9, the Persian decimal mark a point.
std::string ascii_digits(std::string_view text);

/// What two names share if they differ only in case, spacing, punctuation, or the Arabic and
/// Persian forms of a letter.
std::string name_key(std::string_view name);

/// At most `bytes` bytes, cut between characters.
std::string_view cut_text(std::string_view text, std::size_t bytes);

/// The mark that a file puts before decimals. It decides only numbers such as 1,250 and 1.250.
enum class DecimalMark {
    point,
    comma,
    unknown,  ///< 1.250 has decimals, and 1,250 is refused.
    mixed,    ///< Both are refused.
};

/// A finite number, with digits of any script and thousands grouped or not. Nothing for other
/// text, and where `mark` leaves it open.
std::optional<double> parse_number(std::string_view text, DecimalMark mark = DecimalMark::point);

/// The mark that `text` proves, being a number that can be read in one way only; else `unknown`.
DecimalMark proven_mark(std::string_view text);

/// Seconds after midnight from 6:30, 06:30:00 or 6:30 AM. Hours from 24 to 47 are the next day's.
std::optional<double> parse_clock(std::string_view text);

/// `text` as one CSV cell: quoted where needed, and after an apostrophe where a spreadsheet would
/// run it as a formula. Reading the table takes that apostrophe off again.
std::string csv_cell(std::string_view text);
bool looks_like_formula(std::string_view text);

/// Safe between XML or HTML tags and inside a quoted attribute. Control characters, which XML
/// forbids, become spaces.
std::string escape_markup(std::string_view text);

/// In lower case and without the dot.
std::string extension_of(const std::filesystem::path& file);

}  // namespace rahyab

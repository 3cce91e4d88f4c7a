// Text for people, in their language. The English wording is the key into a gettext catalogue, and
// scripts/messages finds it by the names of these functions, so it must be a literal.
#pragma once

#include <fmt/core.h>

#include <cstddef>
#include <string>
#include <string_view>

namespace rahyab {

/// Before any thread starts. `po` is the text of a catalogue; without one, the language is English.
void use_language(std::string_view code, std::string_view po = {});

/// Such as "fa".
const std::string& language_code();
bool is_right_to_left();

/// With the language's own digits, decimal mark and mark for thousands.
std::string local_digits(std::string_view number);

/// Keeps text of another direction, such as a Latin name, from reordering the words around it.
std::string isolated(std::string_view text);

namespace detail {
std::string translate(fmt::string_view english, fmt::format_args arguments);
std::string translate(std::size_t count, std::string_view one, std::string_view many,
                      fmt::format_args arguments);
std::string count_text(std::size_t count);
}  // namespace detail

/// A message without arguments, in which braces mean nothing.
std::string tr(std::string_view english);

/// Like fmt::format. Numbers get the language's digits; pass one that is an id as text.
template <typename First, typename... Rest>
std::string tr(fmt::format_string<const First&, const Rest&...> english, const First& first,
               const Rest&... rest) {
#if FMT_VERSION >= 100000
    return detail::translate(english.get(), fmt::make_format_args(first, rest...));
#else
    return detail::translate(english, fmt::make_format_args(first, rest...));
#endif
}

/// counted(2000, "{} stop", "{} stops") is "2,000 stops". The count is the first argument.
template <typename... Rest>
std::string counted(std::size_t count, std::string_view one, std::string_view many,
                    const Rest&... rest) {
    const std::string number = detail::count_text(count);
    return detail::translate(count, one, many, fmt::make_format_args(number, rest...));
}

/// Marks English that is kept in a table or a file, and goes through tr() when it is shown.
constexpr const char* for_tr(const char* english) {
    return english;
}

}  // namespace rahyab

// Reads a number as programs write it. For what people type, see parse_number in text.hpp.
#pragma once

#include <cerrno>
#include <charconv>
#include <cstdlib>
#include <string>

namespace rahyab {

/// As std::from_chars, which for fractions the libc++ of most Macs lacks.
template <typename Number>
std::from_chars_result read_plain_number(const char* first, const char* last, Number& value) {
#ifdef _LIBCPP_VERSION
    std::string text(first, last);
    text = text.substr(0, text.find_first_not_of("0123456789.eE+-"));
    char* end = nullptr;
    errno = 0;
    const double read = std::strtod(text.c_str(), &end);
    if (end == text.c_str() || text.front() == '+') return {first, std::errc::invalid_argument};
    const char* stop = first + (end - text.c_str());
    if (errno == ERANGE) return {stop, std::errc::result_out_of_range};
    value = static_cast<Number>(read);
    return {stop, std::errc{}};
#else
    return std::from_chars(first, last, value);
#endif
}

}  // namespace rahyab

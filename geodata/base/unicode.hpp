// Text from ICU, which knows each language's digits and calendar.
#pragma once

#include <unicode/ustring.h>

#include <algorithm>
#include <array>
#include <string>

namespace rahyab {

/// As UTF-8. `write` takes a buffer and its size, and returns the length that it wrote.
template <typename Writer>
std::string text_from_icu(Writer write) {
    constexpr int room = 128;
    std::array<UChar, room> wide{};
    const int length = std::clamp(write(wide.data(), room), 0, room);
    std::array<char, 4 * room> narrow{};
    UErrorCode status = U_ZERO_ERROR;
    u_strToUTF8(narrow.data(), 4 * room, nullptr, wide.data(), length, &status);
    return narrow.data();
}

}  // namespace rahyab

#include "geodata/tables/text/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>
#include <boost/locale/utf.hpp>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <memory>
#include <optional>

#include "geodata/base/error.hpp"
#include "geodata/base/language.hpp"
#include "geodata/base/text.hpp"
#include "geodata/spatial/sources.hpp"

namespace rahyab::tables {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

constexpr std::string_view utf8_mark = "\xef\xbb\xbf";
constexpr std::string_view mend =
    for_tr("save it as UTF-8, or state its encoding, such as encoding = \"windows-1256\"");

bool is_high(char byte) {
    return static_cast<unsigned char>(byte) >= 0x80;
}

bool is_latin_letter(char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z');
}

/// The bytes in the character that `text` starts with, or 0 if they are not UTF-8.
std::size_t character_size(std::string_view text) {
    namespace utf = boost::locale::utf;
    auto end = text.begin();
    const utf::code_point code = utf::utf_traits<char>::decode(end, text.end());
    return code == utf::illegal || code == utf::incomplete ? 0 : end - text.begin();
}

struct Utf8Survey {
    std::size_t long_characters = 0;
    std::size_t bad_bytes = 0;
    std::size_t first_bad = 0;
};

Utf8Survey survey(std::string_view bytes) {
    Utf8Survey found;
    for (std::size_t at = 0; at < bytes.size();) {
        const std::size_t size = character_size(bytes.substr(at));
        if (size > 1) ++found.long_characters;
        if (size == 0 && found.bad_bytes++ == 0) found.first_bad = at;
        at += std::max<std::size_t>(size, 1);
    }
    return found;
}

std::optional<std::string> wide_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
    if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
    if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
    if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";

    // Without a mark, digits and separators still show as a zero in every other byte.
    std::array<std::size_t, 2> zeros{};
    for (std::size_t at = 0; at < bytes.size(); ++at) zeros[at % 2] += bytes[at] == '\0' ? 1 : 0;
    if (zeros[1] > bytes.size() / 8 + 4 * zeros[0]) return "UTF-16LE";
    if (zeros[0] > bytes.size() / 8 + 4 * zeros[1]) return "UTF-16BE";
    return {};
}

/// In Windows-1256 these are Latin letters and signs, which Persian and Arabic words never hold.
bool is_foreign_to_arabic(char byte) {
    constexpr std::string_view latin =
        "\xe0\xe2\xe7\xe8\xe9\xea\xeb\xee\xef\xf4\xf9\xfb\xfc"
        "\xa2\xa3\xa4\xa5\xa6\xa7\xa8\xa9\xac\xae\xaf\xb1\xb4\xb5"
        "\xb6\xb8\xb9\xbc\xbd\xbe";
    return latin.find(byte) != std::string_view::npos;
}

/// Accented letters stand alone or among Latin ones; Arabic letters fill whole words. Trained
/// detectors need more text than the few names in a table give them.
std::optional<std::string> code_page(std::string_view bytes) {
    std::size_t western = 0;
    std::size_t arabic = 0;
    std::size_t other = 0;
    for (auto start = std::ranges::find_if(bytes, is_high); start != bytes.end();) {
        const auto end = std::find_if_not(start, bytes.end(), is_high);
        const bool among_latin = (start != bytes.begin() && is_latin_letter(start[-1])) ||
                                 (end != bytes.end() && is_latin_letter(*end));
        const auto size = static_cast<std::size_t>(end - start);
        if (size == 1 || (among_latin && size <= 3)) {
            western += among_latin ? size : 0;
        } else {
            (std::any_of(start, end, is_foreign_to_arabic) ? other : arabic) += size;
        }
        start = std::find_if(end, bytes.end(), is_high);
    }
    if (10 * other > arabic + western) return {};
    return 4 * arabic > western ? "windows-1256" : "windows-1252";
}

[[noreturn]] void refuse_text(std::string_view source, std::string_view read_so_far,
                              std::string_view encoding) {
    throw DataError(tr("{}, line {}: the text is not {}; {}", source,
                       std::ranges::count(read_so_far, '\n') + 1, encoding, tr(mend)));
}

}  // namespace

std::string read_file(const fs::path& file) {
    spatial::require_source(file);
    if (fs::is_directory(file)) throw DataError(tr("{} is a folder; name a file", to_utf8(file)));
    std::ifstream stream(file, std::ios::binary);
    std::string bytes;
    std::string block(1 << 16, '\0');
    while (stream) {
        stream.read(block.data(), static_cast<std::streamsize>(block.size()));
        bytes.append(block, 0, stream.gcount());
    }
    if (!stream.eof()) {
        throw DataError(tr("{} cannot be read: {}", to_utf8(file), std::strerror(errno)));
    }
    return bytes;
}

std::string read_text(const fs::path& file, const std::string& encoding) {
    return text_of(read_file(file), encoding, to_utf8(file));
}

std::string text_of(std::string_view bytes, const std::string& encoding, std::string_view source) {
    const bool detect = encoding.empty() || bytes.starts_with(utf8_mark) || wide_encoding(bytes);
    std::string text = decode(bytes, detect ? detect_encoding(bytes, source) : encoding, source);
    if (text.starts_with(utf8_mark)) text.erase(0, utf8_mark.size());
    return text;
}

bool is_utf8(std::string_view bytes) {
    return survey(bytes).bad_bytes == 0;
}

std::string detect_encoding(std::string_view bytes, std::string_view source) {
    if (const auto wide = wide_encoding(bytes)) return *wide;
    const Utf8Survey found = survey(bytes);
    // Text in a code page holds a UTF-8 sequence only here and there, by chance.
    if (bytes.starts_with(utf8_mark) || found.long_characters >= 2 * found.bad_bytes) {
        return "UTF-8";
    }
    const auto page = code_page(bytes);
    if (!page) refuse_text(source, bytes.substr(0, found.first_bad), "UTF-8");
    warn_of_input(
        tr("{} is not UTF-8 and was read as {}. If names look wrong, {}", source, *page, tr(mend)));
    return *page;
}

std::string decode(std::string_view bytes, const std::string& encoding, std::string_view source) {
    if (name_key(encoding) == "utf8") {
        const Utf8Survey found = survey(bytes);
        if (found.bad_bytes > 0) refuse_text(source, bytes.substr(0, found.first_bad), "UTF-8");
        return std::string(bytes);
    }
    iconv_t handle = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(handle) == -1) {
        throw DataError(tr("{}: the encoding '{}' is unknown; {}", source, encoding, tr(mend)));
    }
    const std::unique_ptr<void, int (*)(iconv_t)> converter(handle, iconv_close);

    std::string input(bytes);
    std::string text(4 * input.size() + 4, '\0');
    char* from = input.data();
    char* to = text.data();
    std::size_t unread = input.size();
    std::size_t room = text.size();
    iconv(handle, &from, &unread, &to, &room);
    iconv(handle, nullptr, nullptr, &to, &room);  // Some code pages hold back their last letter.
    text.resize(text.size() - room);
    if (unread > 0) refuse_text(source, text, encoding);
    return text;
}

}  // namespace rahyab::tables

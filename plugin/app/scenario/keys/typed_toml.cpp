#include "plugin/app/scenario/keys/typed_toml.hpp"

#include <algorithm>
#include <span>

#include "geodata/base/text.hpp"

namespace rahyab::scenario {
namespace {

constexpr auto nowhere = std::string_view::npos;
constexpr std::string_view double_quotes[] = {"\"", "“", "”", "„", "«", "»"};
constexpr std::string_view single_quotes[] = {"'", "‘", "’"};

struct Found {
    std::size_t at = nowhere;
    std::size_t size = 0;
};

Found first_of(std::string_view text, std::span<const std::string_view> marks) {
    Found first;
    for (const std::string_view mark : marks) {
        if (const std::size_t at = text.find(mark); at < first.at) first = {at, mark.size()};
    }
    return first;
}

/// The bytes in the TOML escape that `text` starts with, or 0 if it is none.
std::size_t escape_size(std::string_view text) {
    if (text.size() < 2) return 0;
    if (std::string_view("btnfr\"\\").find(text[1]) != nowhere) return 2;
    const std::size_t size = text[1] == 'u' ? 6 : 10;
    const bool is_code = (text[1] == 'u' || text[1] == 'U') && text.size() >= size &&
                         text.find_first_not_of("0123456789abcdefABCDEF", 2) >= size;
    return is_code ? size : 0;
}

/// Where the text after an opening " ends, if it is valid TOML up to there.
std::size_t end_of_valid_text(std::string_view line) {
    for (std::size_t at = 0; at < line.size();) {
        if (line[at] == '"') return at;
        const std::size_t size = line[at] == '\\' ? escape_size(line.substr(at)) : 1;
        if (size == 0) break;
        at += size;
    }
    return nowhere;
}

/// What stands between texts and comments: keys, numbers and punctuation.
std::string strict_syntax(std::string_view typed) {
    const std::string plain = ascii_digits(replaced(typed, "\u066c", "_"));
    std::string strict;
    bool follows_digit = false;
    for (std::string_view rest = plain; !rest.empty();) {
        std::size_t size = 1;
        while (size < rest.size() && (rest[size] & 0xc0) == 0x80) ++size;
        const std::string_view letter = rest.substr(0, size);
        if (letter == "/" && follows_digit && typed.find_first_of("0123456789") == nowhere) {
            strict += '.';  // As Iranians write decimals.
        } else if (size == 1 || !trim(letter).empty()) {
            strict += letter;
        }
        follows_digit = letter[0] >= '0' && letter[0] <= '9';
        rest.remove_prefix(size);
    }
    return strict;
}

class Mender {
public:
    explicit Mender(std::string_view typed) : rest_(typed) {}

    std::string mend() {
        while (!rest_.empty()) {
            const std::string_view line = rest_.substr(0, rest_.find('\n'));
            const Found twin = first_of(line, double_quotes);
            const Found single = first_of(line, single_quotes);
            const std::size_t next = std::min({twin.at, single.at, line.find('#'), line.size()});
            strict_ += strict_syntax(line.substr(0, next));
            rest_.remove_prefix(next);
            if (next == twin.at) {
                take_text(twin.size, double_quotes);
            } else if (next == single.at) {
                take_text(single.size, single_quotes);
            } else {
                keep(line.size() - next + 1);
            }
        }
        return std::move(strict_);
    }

private:
    void keep(std::size_t bytes) {
        strict_ += rest_.substr(0, bytes);
        rest_.remove_prefix(std::min(bytes, rest_.size()));
    }

    void keep_long_text() {
        const std::string_view fence = rest_.substr(0, 3);
        std::size_t at = 3;
        while (at < rest_.size() && rest_.substr(at, 3) != fence) {
            at += fence[0] == '"' && rest_[at] == '\\' ? 2 : 1;
        }
        keep(std::min(rest_.find_first_not_of(fence[0], at), rest_.size()));
    }

    void take_text(std::size_t opening_bytes, std::span<const std::string_view> quotes) {
        if (rest_.starts_with("\"\"\"") || rest_.starts_with("'''")) {
            keep_long_text();
            return;
        }
        const std::string_view line = rest_.substr(0, rest_.find('\n')).substr(opening_bytes);
        std::size_t end = nowhere;
        if (rest_[0] == '"') end = end_of_valid_text(line);
        if (rest_[0] == '\'') end = line.find('\'');
        if (end != nowhere) {
            keep(end + 2);
            return;
        }
        const bool closes_alike = opening_bytes == 1 && line.find(rest_[0]) != nowhere;
        const Found closing = first_of(line, closes_alike ? quotes.first(1) : quotes);
        if (closing.at == nowhere) {
            keep(opening_bytes + line.size());
            return;
        }
        const std::string doubled = replaced(line.substr(0, closing.at), "\\", "\\\\");
        strict_ += '"' + replaced(doubled, "\"", "\\\"") + '"';
        rest_.remove_prefix(opening_bytes + closing.at + closing.size);
    }

    std::string_view rest_;
    std::string strict_;
};

}  // namespace

std::string as_strict_toml(std::string_view typed) {
    const auto may_be_a_slip = [](char byte) { return byte == '\\' || (byte & 0x80) != 0; };
    return std::ranges::any_of(typed, may_be_a_slip) ? Mender(typed).mend() : std::string(typed);
}

std::string as_typed_path(std::string_view text) {
    constexpr std::string_view controls = "\b\t\n\f\r";
    std::string path;
    for (const char letter : text) {
        const std::size_t control = controls.find(letter);
        path += control != nowhere || letter == '\\' ? '/' : letter;
        if (control != nowhere) path += "btnfr"[control];
    }
    return path;
}

}  // namespace rahyab::scenario

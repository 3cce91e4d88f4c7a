#include "routing/instances/lines.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geodata/base/language.hpp"
#include "geodata/base/plain_number.hpp"
#include "routing/base/error.hpp"

namespace rahyab::instances {

Lines::Lines(std::string_view text, std::string name) : rest_(text), name_(std::move(name)) {
    constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
    if (rest_.starts_with(byte_order_mark)) rest_.remove_prefix(byte_order_mark.size());
}

bool Lines::next() {
    constexpr std::string_view separators = " \t\r:,()";
    words_.clear();
    while (words_.empty() && !rest_.empty()) {
        std::string_view line = rest_.substr(0, rest_.find('\n'));
        rest_.remove_prefix(std::min(rest_.size(), line.size() + 1));
        ++line_;
        for (auto at = line.find_first_not_of(separators); at != std::string_view::npos;
             at = line.find_first_not_of(separators)) {
            line.remove_prefix(at);
            words_.push_back(line.substr(0, line.find_first_of(separators)));
            line.remove_prefix(words_.back().size());
        }
    }
    return !words_.empty();
}

bool Lines::starts_with_number() const {
    const char first = words_.front().front();
    return first == '-' || (first >= '0' && first <= '9');
}

double Lines::number(std::size_t word) const {
    constexpr double largest = 1e12;
    if (word >= words_.size()) fail(tr("a number is missing at the end of the line; add it"));
    const std::string_view text = words_[word];
    double value = 0;
    const auto [end, error] = read_plain_number(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size() || !(std::abs(value) <= largest)) {
        fail(tr("'{}' is not a number within {:g}; correct it", text, largest));
    }
    return value;
}

double Lines::amount(std::size_t word) const {
    if (number(word) < 0) fail(tr("{} is negative; give 0 or more", words_[word]));
    return number(word);
}

int Lines::whole_number(std::size_t word, int least, int most) const {
    const double value = number(word);
    if (value < least || value > most || value != std::floor(value)) {
        fail(tr("found {}; give a whole number from {} to {}", words_[word], least, most));
    }
    return static_cast<int>(value);
}

void Lines::fail(std::string_view problem) const {
    throw InputError(tr("{}, line {}: {}", name_, line_, problem));
}

}  // namespace rahyab::instances

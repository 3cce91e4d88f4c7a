// A table of keys reads a section of the scenario, refuses any other key, and reads the columns of
// the same names from the rows of a user's table.
//
//     Keys stop_keys(WorkRules& rules) {
//         return {{"visits", as_whole(rules.visits, {1, 24})}, {"gap_min", as_minutes(...)}};
//     }
//     section.read(stop_keys(for_all));
//     read_keys(Cells(table, row), stop_keys(own));
#pragma once

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "geodata/base/words.hpp"
#include "plugin/app/scenario/calendar.hpp"
#include "plugin/app/scenario/openings.hpp"

namespace rahyab::scenario {

/// The values that a number may take, both ends included.
struct Range {
    double least = 0;
    double most = 1e12;
};

constexpr Range any_cost{0, model::never};

/// A section or a row. A getter gives nothing for an absent key or an empty cell. On a bad value a
/// section throws InputError; a row notes the fault, for its table to list, and gives nothing.
class Values {
public:
    virtual ~Values() = default;

    virtual bool has(std::string_view key) const = 0;
    virtual void require(std::string_view key) const = 0;
    virtual void refuse(std::string_view key, std::string_view message) const = 0;

    virtual std::optional<std::string> text(std::string_view key) const = 0;
    /// As `text`, but a list is joined with semicolons.
    virtual std::optional<std::string> words(std::string_view key) const = 0;
    virtual std::optional<double> number(std::string_view key, Range range) const = 0;
    /// As `number`, but a cell may also hold a length of time.
    virtual std::optional<double> minutes(std::string_view key, Range range) const = 0;
    virtual std::optional<int> whole(std::string_view key, Range range) const = 0;
    virtual std::optional<bool> flag(std::string_view key) const = 0;
    /// Seconds after midnight.
    virtual std::optional<double> clock(std::string_view key) const = 0;
};

using KeyReader = std::function<void(const Values& values, std::string_view key)>;

enum class Presence {
    optional,  ///< Without the key, its target stays as it is.
    required,
    implied,  ///< Its reader runs without the key too, as the default depends on other keys.
};

struct Key {
    std::string name;
    KeyReader read = {};  ///< Empty if another key's reader takes this one along.
    Presence presence = Presence::optional;
};

/// They are read in this order. The targets of their readers must outlive them.
using Keys = std::vector<Key>;

template <typename Item>
requires std::is_same_v<Item, Key> || std::is_same_v<Item, std::string> std::vector<Item>
operator+(std::vector<Item> first, const std::vector<Item>& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

Names names_of(const Keys& keys);
void read_keys(const Values& values, const Keys& keys);

KeyReader as_text(std::string& target);
KeyReader as_whole(int& target, Range range);
KeyReader as_flag(bool& target);
KeyReader as_clock(double& target);
/// For a key that takes more than one of these to read.
KeyReader by(std::function<void()> read);

/// `unit` is what 1 of the user's comes to in the target's.
template <typename Number>
KeyReader as_number(Number& target, Range range = {}, double unit = 1) {
    return [&target, range, unit](const Values& values, std::string_view key) {
        if (const auto number = values.number(key, range)) target = Number(*number * unit);
    };
}

template <typename Seconds>
KeyReader as_minutes(Seconds& target) {
    return [&target](const Values& values, std::string_view key) {
        if (const auto minutes = values.minutes(key, {0, 48 * 60})) {
            target = Seconds(*minutes * seconds_per_minute);
        }
    };
}

/// Says what is wrong with a word; as_words adds the place.
class BadWord : public std::invalid_argument {
public:
    using std::invalid_argument::invalid_argument;
};

/// `parse` takes the words and may throw BadWord.
template <typename Target, typename Parser>
KeyReader as_words(Target& target, Parser parse) {
    return [&target, parse = std::move(parse)](const Values& values, std::string_view key) {
        try {
            target = parse(*values.words(key));
        } catch (const BadWord& error) {
            values.refuse(key, error.what());
        }
    };
}

/// The two ends of "08:00-12:00", as they were typed; nothing for other text.
std::optional<std::pair<std::string, std::string>> span_ends(std::string_view text);

/// From `open` and `close` with this suffix; nothing if neither is given.
std::optional<Opening> read_opening(const Values& values, const WorkingDay& day,
                                    const std::string& suffix, Opening defaults);
/// `open` and `close`, or `windows`.
Keys window_keys(Openings& target, const WorkingDay& day);

}  // namespace rahyab::scenario

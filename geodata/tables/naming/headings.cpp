#include "geodata/tables/naming/headings.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "geodata/base/text.hpp"
#include "geodata/tables/naming/names.hpp"

namespace rahyab::tables {
namespace {

using Words = std::vector<std::string>;

constexpr std::size_t longest_heading_bytes = 120;
constexpr int rank_without_core = 100;

/// Phrases are compared without their spaces, which Persian sets in several ways.
std::string phrase_key(std::string_view phrase) {
    std::string key;
    for (const std::string& word : heading_words(phrase)) key += word;
    return key;
}

const UnitWords* unit_named(const std::string& key) {
    static const auto units = [] {
        std::map<std::string, const UnitWords*> by_key;
        for (const UnitWords& unit : unit_words()) {
            for (const auto word : split(unit.words, ",")) by_key[phrase_key(word)] = &unit;
        }
        return by_key;
    }();
    const auto found = units.find(key);
    return found == units.end() ? nullptr : found->second;
}

/// One entry of the vocabulary, ready for look-ups.
struct Meaning {
    Meaning(const ColumnWords& words, std::string_view name)
        : content(words.content),
          unit(unit_named(phrase_key(words.unit.empty() ? name : words.unit))),
          needs_unit(words.needs_unit) {
        for (const std::string& extra : split_words(words.extras, ",")) {
            extras.insert(phrase_key(extra));
        }
        int rank = 0;
        for (const std::string& core : split_words(words.cores, ",")) add_core(core, rank++);
    }

    /// Also written as one word with an extra, as in BINNO.
    void add_core(std::string_view phrase, int rank) {
        const std::string core = phrase_key(phrase);
        cores.try_emplace(core, rank);
        for (const std::string& extra : extras) {
            if (extra.size() < 3 || core.size() < 2) continue;
            cores.try_emplace(core + extra, rank);
            cores.try_emplace(extra + core, rank);
        }
    }

    Content content;
    const UnitWords* unit;
    bool needs_unit;
    std::map<std::string, int> cores;  ///< With their ranks.
    std::set<std::string> extras;
};

const std::map<std::string, Meaning>& meanings() {
    static const auto all = [] {
        std::map<std::string, Meaning> by_name;
        for (const ColumnWords& words : column_words()) {
            for (const auto name : split(words.names, ",")) {
                by_name.try_emplace(std::string(name), words, name);
            }
        }
        return by_name;
    }();
    return all;
}

const Meaning* meaning_of(std::string_view name) {
    const auto found = meanings().find(lower_case(std::string(name)));
    return found == meanings().end() ? nullptr : &found->second;
}

Conversion conversion_between(const UnitWords* from, const UnitWords* to) {
    if (from == nullptr || from == to) return {};
    return {from->size / to->size, from->words.substr(0, from->words.find(','))};
}

/// What the words so far have said.
struct Reading {
    std::optional<int> rank;
    const UnitWords* unit = nullptr;
    bool has_subject = false;

    /// False if the phrase does not suit.
    bool take(const std::string& phrase, const Meaning& meaning) {
        const UnitWords* named = meaning.unit != nullptr ? unit_named(phrase) : nullptr;
        if (const auto core = meaning.cores.find(phrase); core != meaning.cores.end()) {
            rank = std::min(rank.value_or(core->second), core->second);
        } else if (named != nullptr && named->quantity == meaning.unit->quantity) {
            if (unit != nullptr && unit != named) return false;
            unit = named;
            // "Tonnes" alone is a weight, but "t" or "hours" may be anything.
            has_subject |= named->quantity != Quantity::time && phrase.size() > 2;
        } else if (meaning.extras.contains(phrase)) {
            has_subject |= phrase != "time" && phrase != "زمان" && phrase != "in";
        } else {
            return false;
        }
        return true;
    }
};

/// The longest phrase that suits is taken first.
std::optional<HeadingMatch> match_words(const Words& words, const Meaning& meaning) {
    Reading reading;
    for (std::size_t first = 0, end = 0; first < words.size(); first = end) {
        std::string phrase;
        for (end = first; end < words.size(); ++end) phrase += words[end];
        while (end > first && !reading.take(phrase, meaning)) {
            phrase.resize(phrase.size() - words[--end].size());
        }
        if (end == first) return {};
    }
    const bool has_unit = reading.unit != nullptr;
    // A unit says what a load or a time is; a length or a speed may be any of several.
    const bool unit_suffices = has_unit && reading.has_subject &&
                               meaning.unit->quantity != Quantity::length &&
                               meaning.unit->quantity != Quantity::speed;
    if ((!reading.rank && !unit_suffices) || (meaning.needs_unit && !has_unit)) return {};
    return HeadingMatch{reading.rank.value_or(rank_without_core),
                        conversion_between(reading.unit, meaning.unit)};
}

}  // namespace

Words heading_words(std::string_view heading) {
    const auto is_small = [](char byte) { return byte >= 'a' && byte <= 'z'; };
    const auto is_digit = [](char byte) { return byte >= '0' && byte <= '9'; };
    std::string spaced;
    for (const char byte : heading) {
        if (byte >= 'A' && byte <= 'Z' && !spaced.empty() && is_small(spaced.back())) spaced += ' ';
        spaced += byte;
    }
    Words words{""};
    for (const char byte : replaced(replaced(folded(spaced), "،", " "), "°", " ")) {
        const bool is_letter = is_small(byte) || is_digit(byte) || (byte & 0x80) != 0;
        if (!words.back().empty() && (!is_letter || is_digit(byte) != is_digit(words.back()[0]))) {
            words.emplace_back();
        }
        if (is_letter) words.back() += byte;
    }
    if (words.back().empty()) words.pop_back();
    return words;
}

std::optional<HeadingMatch> match_heading(std::string_view heading, std::string_view name) {
    if (heading.size() > longest_heading_bytes) return {};
    const Words words = heading_words(heading);
    if (const Meaning* meaning = meaning_of(name)) return match_words(words, *meaning);
    const bool is_numbered = name.find_first_of("_0123456789") != std::string_view::npos;
    const ColumnWords own{name, Content::number, name, is_numbered ? "" : counting_words};
    return match_words(words, Meaning(own, ""));
}

Conversion conversion_of(std::string_view heading, std::string_view name) {
    const Meaning* meaning = meaning_of(name);
    if (meaning == nullptr || meaning->unit == nullptr) return {};
    const Words words = heading_words(heading);
    const auto is_own_unit = [&](const std::string& word) {
        return unit_named(word) == meaning->unit;
    };
    if (std::ranges::any_of(words, is_own_unit)) return {};
    const UnitWords* stated = nullptr;
    std::string ending;
    for (auto word = words.rbegin(); word != words.rend(); ++word) {
        ending.insert(0, *word);
        const bool is_lone_letter = words.size() == 1 && ending.size() == 1;
        const UnitWords* unit = is_lone_letter ? nullptr : unit_named(ending);
        if (unit != nullptr && unit->quantity == meaning->unit->quantity) stated = unit;
    }
    return conversion_between(stated, meaning->unit);
}

Content content_of(std::string_view name) {
    const Meaning* meaning = meaning_of(name);
    return meaning == nullptr ? Content::number : meaning->content;
}

bool is_likely_heading(std::string_view text) {
    if (text.size() > longest_heading_bytes) return false;
    const Words words = heading_words(text);
    return std::ranges::any_of(meanings(), [&words](const auto& entry) {
        return match_words(words, entry.second).has_value();
    });
}

bool is_unit(std::string_view text) {
    const std::string key = phrase_key(text);
    return unit_named(key) != nullptr || key == "hhmm" || key == "hhmmss" || key == "deg" ||
           key == "degrees" || key == "درجه" || text == "°";
}

}  // namespace rahyab::tables

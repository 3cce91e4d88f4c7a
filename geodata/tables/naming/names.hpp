// Ids and names that look alike to their user, though their bytes differ.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace rahyab::tables {

/// In small letters, with one form of each Arabic or Persian letter and of each digit, and without
/// vowel signs and invisible marks. A zero-width non-joiner becomes a space.
std::string folded(std::string_view text);

/// What ids that look alike share. Punctuation counts, so 1-2 is not 12.
std::string id_key(std::string_view id);

/// Finds a name as it is written, or else the only one that looks like it.
class NameIndex {
public:
    NameIndex() = default;
    explicit NameIndex(const std::vector<std::string>& names);

    void add(const std::string& name);

    /// The name as it was added.
    std::optional<std::string> find(std::string_view name) const;

    /// For a name that is not found: "; it looks like both 'a' and 'A', ...", or else nothing.
    std::string doubt_about(std::string_view name) const;

private:
    std::unordered_map<std::string, std::vector<std::string>> by_key_;
};

}  // namespace rahyab::tables

#include "geodata/base/catalogue.hpp"

#include <array>
#include <charconv>

#include "geodata/base/text.hpp"

namespace rahyab {
namespace {

/// What stands between the first and the last quotation mark.
std::string quoted_part(std::string_view line) {
    std::string text;
    const std::size_t last = line.rfind('"');
    if (last == std::string_view::npos) return text;
    for (std::size_t at = line.find('"') + 1; at < last; ++at) {
        const bool is_escaped = line[at] == '\\';
        const char letter = line[is_escaped ? ++at : at];
        text += is_escaped && letter == 'n' ? '\n' : is_escaped && letter == 't' ? '\t' : letter;
    }
    return text;
}

struct PoEntry {
    std::string english;
    std::string plural;
    std::vector<std::string> forms;
    bool is_fuzzy = false;
};

std::vector<PoEntry> po_entries(std::string_view po) {
    std::vector<PoEntry> entries;
    std::string* continued = nullptr;
    bool is_fuzzy = false;
    for (const std::string_view line : split(po, "\r\n")) {
        if (line.starts_with("#,")) is_fuzzy = line.find("fuzzy") != std::string_view::npos;
        if (line.empty() || line.starts_with('#')) continue;
        if (line.starts_with("msgid ")) {
            entries.push_back({.is_fuzzy = is_fuzzy});
            is_fuzzy = false;
            continued = &entries.back().english;
        } else if (line.starts_with("msgid_plural") && !entries.empty()) {
            continued = &entries.back().plural;
        } else if (line.starts_with("msgstr") && !entries.empty()) {
            continued = &entries.back().forms.emplace_back();
        }
        if (continued != nullptr) *continued += quoted_part(line);
    }
    return entries;
}

class PluralRule {
public:
    PluralRule(std::string_view rule, std::size_t count) : rest_(rule), count_(count) {}

    std::size_t choice() {
        const std::size_t condition = operation(0);
        if (!take("?")) return condition;
        const std::size_t if_so = choice();
        take(":");
        const std::size_t otherwise = choice();
        return condition != 0 ? if_so : otherwise;
    }

private:
    bool take(std::string_view sign) {
        rest_ = trim(rest_);
        if (sign.empty() || !rest_.starts_with(sign)) return false;
        rest_.remove_prefix(sign.size());
        return true;
    }

    static std::size_t apply(std::string_view sign, std::size_t left, std::size_t right) {
        if (sign == "%") return right == 0 ? 0 : left % right;
        if (sign == "||") return std::size_t{left != 0 || right != 0};
        if (sign == "&&") return std::size_t{left != 0 && right != 0};
        if (sign == "!=") return std::size_t{left != right};
        if (left == right) return std::size_t{sign.ends_with('=')};
        return std::size_t{sign.starts_with(left < right ? '<' : '>')};
    }

    std::size_t operation(std::size_t level) {
        // From the loosest to the tightest.
        constexpr std::array<std::array<std::string_view, 4>, 5> signs{
            {{"||"}, {"&&"}, {"==", "!="}, {"<=", ">=", "<", ">"}, {"%"}}};
        if (level == signs.size()) return operand();
        std::size_t value = operation(level + 1);
        for (bool goes_on = true; goes_on;) {
            goes_on = false;
            for (const std::string_view sign : signs[level]) {
                if (!take(sign)) continue;
                value = apply(sign, value, operation(level + 1));
                goes_on = true;
            }
        }
        return value;
    }

    std::size_t operand() {
        if (take("n")) return count_;
        if (take("!")) return std::size_t{operand() == 0};
        std::size_t value = 0;
        if (take("(")) {
            value = choice();
            take(")");
        } else {
            const auto read = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
            rest_.remove_prefix(read.ptr - rest_.data());
        }
        return value;
    }

    std::string_view rest_;
    std::size_t count_;
};

}  // namespace

Catalogue::Catalogue(std::string_view po) {
    constexpr std::string_view rule_key = "plural=";
    for (PoEntry& entry : po_entries(po)) {
        if (entry.forms.empty() || entry.forms.front().empty()) continue;
        if (entry.english.empty()) {
            const std::string& header = entry.forms.front();
            const std::size_t key = header.find(rule_key);
            if (key != std::string::npos) plural_rule_ = header.substr(key + rule_key.size());
        } else if (!entry.is_fuzzy) {
            forms_[entry.english] = std::move(entry.forms);
        }
    }
}

const std::string* Catalogue::find(std::string_view english) const {
    const auto found = forms_.find(english);
    return found == forms_.end() ? nullptr : &found->second.front();
}

const std::string* Catalogue::find(std::string_view english_singular, std::size_t count) const {
    const auto found = forms_.find(english_singular);
    if (found == forms_.end()) return nullptr;
    const std::size_t form = plural_form(plural_rule_, count);
    const std::vector<std::string>& forms = found->second;
    return form < forms.size() && !forms[form].empty() ? &forms[form] : nullptr;
}

std::size_t plural_form(std::string_view rule, std::size_t count) {
    return PluralRule(rule, count).choice();
}

}  // namespace rahyab

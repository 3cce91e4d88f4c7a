// The translations of one language, read from gettext's .po format. GNU's own reader takes only
// compiled files in the system's folders, and the program carries its catalogues inside.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace rahyab {

class Catalogue {
public:
    Catalogue() = default;
    /// Entries that are empty or marked fuzzy are left out.
    explicit Catalogue(std::string_view po);

    /// Null if there is no translation.
    const std::string* find(std::string_view english) const;
    const std::string* find(std::string_view english_singular, std::size_t count) const;

private:
    std::map<std::string, std::vector<std::string>, std::less<>> forms_;
    std::string plural_rule_ = "n != 1";
};

/// The value of a rule of a Plural-Forms header, such as "n > 1", which is an expression of C.
std::size_t plural_form(std::string_view rule, std::size_t count);

}  // namespace rahyab

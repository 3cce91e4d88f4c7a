// A TOML file as a plain tree of values that remember their lines.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace rahyab::scenario {

struct Setting {
    enum class Kind { text, number, flag, list, table };

    Kind kind = Kind::table;
    std::string key;   ///< Empty for a member of a list.
    int line = 0;      ///< 0 for a value from the command line.
    std::string text;  ///< Also set for a number or a flag. A TOML time becomes text.
    double number = 0;
    bool flag = false;
    std::vector<Setting> parts;  ///< Of a list or a table, in the order of the file.
};

/// `source` names the text in messages.
Setting parse_settings(std::string_view toml, std::string_view source);

/// Sets a dotted key such as `vehicles.van.capacity.kg`. Below a list of sections the next word
/// picks one by its id; without an id, all of them change. `value` is TOML or else plain text.
void override_setting(Setting& root, std::string_view dotted_key, std::string_view value);

}  // namespace rahyab::scenario

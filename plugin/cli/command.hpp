// How a file in commands/ describes its command. CLI11 stays behind this header because it takes
// several seconds to compile in every file that includes it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace rahyab::cli {

constexpr int exit_done = 0;
constexpr int exit_failed = 1;
constexpr int exit_bad_input = 2;
constexpr int exit_unserved = 3;

/// A flag (bool), an option ("-o,--output") or a positional argument ("SCENARIO").
struct Option {
    using Target = std::variant<bool*, int*, std::int64_t*, double*, std::optional<double>*,
                                std::string*, std::vector<std::string>*, std::filesystem::path*,
                                std::vector<std::filesystem::path>*>;
    std::string names;
    Target target;  ///< A list takes one value each time that the option is given.
    std::string help;
    bool required = false;
    std::vector<std::string> choices = {};
};

class Command {
public:
    virtual ~Command() = default;
    virtual std::vector<Option> options() = 0;
    /// Runs after the options are filled in and returns the exit status.
    virtual int run() = 0;
};

struct CommandEntry {
    std::string name;
    std::string summary;
    std::shared_ptr<Command> command;
};

std::vector<CommandEntry>& all_commands();

/// Each command's file defines one of these to appear in the program.
template <typename Kind>
struct Registered {
    Registered(const char* name, const char* summary) {
        all_commands().push_back({name, summary, std::make_shared<Kind>()});
    }
};

}  // namespace rahyab::cli

// The `rahyab` program: reads the command line, runs one command, turns errors into exit statuses.
#include <CLI/CLI.hpp>

#include <algorithm>
#include <cmath>
#include <new>
#include <span>
#include <sstream>

#include "geodata/base/error.hpp"
#include "geodata/base/language.hpp"
#include "geodata/base/text.hpp"
#include "plugin/app/base/terminal.hpp"
#include "plugin/app/base/warnings.hpp"
#include "plugin/app/import/tables_read.hpp"
#include "plugin/app/language/languages.hpp"
#include "plugin/cli/command.hpp"

namespace rahyab::cli {

std::vector<CommandEntry>& all_commands() {
    static std::vector<CommandEntry> commands;
    return commands;
}

namespace {

/// Binds an option's target to CLI11, by its type.
struct Binder {
    CLI::App& parser;
    const Option& option;

    CLI::Option* operator()(bool* flag) const {
        return parser.add_flag(option.names, *flag, option.help);
    }

    CLI::Option* operator()(std::optional<double>* number) const {
        const auto store = [number, names = option.names](const double& value) {
            if (!std::isfinite(value))
                throw CLI::ValidationError(names, tr("give a finite number"));
            *number = value;
        };
        return parser.add_option_function<double>(option.names, store, option.help);
    }

    // Left to itself, a path on Windows would take the bytes for a code page.
    CLI::Option* operator()(std::filesystem::path* path) const {
        const auto store = [path](const std::string& text) { *path = to_path(text); };
        return parser.add_option_function<std::string>(option.names, store, option.help);
    }

    CLI::Option* operator()(std::vector<std::filesystem::path>* paths) const {
        const auto store = [paths](const std::vector<std::string>& texts) {
            for (const std::string& text : texts) paths->push_back(to_path(text));
        };
        return parser
            .add_option_function<std::vector<std::string>>(option.names, store, option.help)
            ->allow_extra_args(false);
    }

    template <typename Item>
    CLI::Option* operator()(std::vector<Item>* list) const {
        return parser.add_option(option.names, *list, option.help)->allow_extra_args(false);
    }

    template <typename Value>
    CLI::Option* operator()(Value* value) const {
        return parser.add_option(option.names, *value, option.help);
    }
};

void add_command(CLI::App& program, const CommandEntry& entry, std::string& progress) {
    CLI::App& parser = *program.add_subcommand(entry.name, tr(entry.summary));
    for (const Option& option : entry.command->options()) {
        CLI::Option* bound = std::visit(Binder{parser, option}, option.target);
        if (option.required) bound->required();
        if (!option.choices.empty()) bound->check(CLI::IsMember(option.choices));
    }
    parser.add_option("--progress", progress, tr("How progress is shown; 'lines' is for programs"))
        ->check(CLI::IsMember({"auto", "lines", "none"}));
    parser.add_option("--language")
        ->description(tr("The language of messages, reports and sheets"))
        ->type_name("TEXT")
        ->check(CLI::IsMember(language::codes()));
}

/// CLI11 words its own errors in English. This is the one that people meet most.
std::string usage_text(std::string_view english) {
    constexpr std::string_view ending = " is required";
    if (!english.ends_with(ending)) return std::string(english);
    return tr("{} is required", english.substr(0, english.size() - ending.size()));
}

/// Before the other options, whose help and errors are in that language.
void choose_language(std::span<char*> arguments) {
    for (std::size_t index = 1; index < arguments.size(); ++index) {
        const std::string_view argument = arguments[index];
        for (const std::string& code : language::codes()) {
            const bool follows_flag = std::string_view(arguments[index - 1]) == "--language";
            if (argument == (follows_flag ? code : "--language=" + code)) language::insist_on(code);
        }
    }
}

int run(int argc, char** argv) {
    choose_language({argv, argv + argc});
    CLI::App program(tr("Rahyab plans a fleet's day on real streets."), "rahyab");
    program.set_version_flag("--version", "rahyab " RAHYAB_VERSION);
    program.require_subcommand(1);
    program.allow_windows_style_options(false);  // It would take //server/maps for an option.
    std::string progress = "auto";
    std::ranges::sort(all_commands(), {}, &CommandEntry::name);
    for (const CommandEntry& entry : all_commands()) add_command(program, entry, progress);

    try {
        program.parse(argc, argv);
    } catch (const CLI::Success& request) {
        std::ostringstream help;
        const int status = program.exit(request, help);
        put_text(stdout, help.str());
        return status;
    } catch (const CLI::ParseError& error) {
        const auto chosen = program.get_subcommands();
        const std::string name = chosen.empty() ? "" : chosen.front()->get_name() + " ";
        const std::string cause = chosen.empty() && argc > 1
                                      ? tr("there is no command '{}'", std::string(argv[1]))
                                      : usage_text(error.what());
        show_error(tr("{}. See 'rahyab {}--help'.", cause, name));
        return exit_bad_input;
    }
    if (progress == "lines") set_progress_style(ProgressStyle::lines);
    if (progress == "none") set_progress_style(ProgressStyle::none);

    const std::string name = program.get_subcommands().front()->get_name();
    const int status = std::ranges::find(all_commands(), name, &CommandEntry::name)->command->run();
    end_progress();
    return status;
}

}  // namespace
}  // namespace rahyab::cli

int main(int argc, char** argv) {
    using namespace rahyab;
    prepare_process();
    warn_of_input = Warnings::add_of_input;
    tables::on_table_read = importer::note_table;
    try {
        return cli::run(argc, argv);
    } catch (const std::invalid_argument& error) {
        show_error(error.what());
        return cli::exit_bad_input;
    } catch (const std::bad_alloc&) {
        show_error(tr("out of memory; cut the map or the work to a smaller area"));
    } catch (const std::exception& error) {
        show_error(error.what());
    }
    return cli::exit_failed;
}

// `rahyab example`: writes the sample town.
#include <fmt/core.h>

#include <fstream>

#include "plugin/app/examples/town.hpp"
#include "plugin/cli/command.hpp"
#include "routing/base/error.hpp"

namespace rahyab::cli {
namespace {

class Example : public Command {
public:
    std::vector<Option> options() override {
        return {{"NAME", &name_, "What to write", true, {"town"}},
                {"-o,--output", &output_, "The folder to write into", true}};
    }

    int run() override {
        std::filesystem::create_directories(output_);
        for (const app::TextFile& file : app::sample_town_files()) {
            std::ofstream stream(output_ / file.name, std::ios::binary);
            if (!(stream << file.text).flush()) throw InputError("cannot write " + file.name);
            fmt::print("{}\n", (output_ / file.name).string());
        }
        return exit_done;
    }

private:
    std::string name_;
    std::filesystem::path output_;
};

const Registered<Example> registered("example", "Write the synthetic sample town");

}  // namespace
}  // namespace rahyab::cli

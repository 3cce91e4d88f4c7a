// `rahyab example`: writes a case study's scenario with synthetic demand, or the sample town.
#include "plugin/app/examples/example.hpp"
#include "geodata/base/language.hpp"

#include <fmt/format.h>

#include <cmath>

#include "geodata/base/text.hpp"
#include "plugin/app/base/console.hpp"
#include "plugin/app/examples/cases.hpp"
#include "plugin/cli/command.hpp"
#include "routing/base/error.hpp"

namespace rahyab::cli {
namespace {

std::optional<int> whole_number(std::optional<double> value, const char* flag, int low, int high) {
    if (!value) return std::nullopt;
    if (*value < low || *value > high || *value != std::floor(*value)) {
        throw InputError(tr("{} takes a whole number from {} to {}", flag, low, high));
    }
    return static_cast<int>(*value);
}

class Example : public Command {
public:
    std::vector<Option> options() override {
        std::vector<std::string> names = examples::case_study_names();
        names.emplace_back("town");
        return {{"NAME", &request_.name, tr("A case study, or the sample town alone"), true, names},
                {"-o,--output", &request_.folder, tr("The folder to write into"), true},
                {"--network", &request_.network,
                 tr("A network file or an OSM extract; the sample town if not given")},
                {"--dem", &request_.dems,
                 tr("An elevation raster for it; give the option once for each")},
                {"--count", &count_,
                 tr("How many bins, customers or students; the fleet grows with it")},
                {"--seed", &seed_, tr("Another seed gives other demand (default 1)")}};
    }

    int run() override {
        request_.count = whole_number(count_, "--count", 1, 1'000'000);
        request_.seed = whole_number(seed_, "--seed", 0, 2'000'000'000);
        const std::vector<std::string> names = examples::write_example(request_);
        end_progress();
        for (const std::string& name : names)
            fmt::print("{}\n", to_utf8(request_.folder / to_path(name)));
        if (request_.name != "town") {
            show_note(fmt::format(
                R"(The demand is synthetic. Plan it with: rahyab solve "{}" -o "{}")",
                to_utf8(request_.folder / "scenario.toml"), to_utf8(request_.folder / "plan")));
        }
        return exit_done;
    }

private:
    examples::ExampleRequest request_;
    std::optional<double> count_;
    std::optional<double> seed_;
};

const Registered<Example> example_command(
    "example", for_tr("Write an example scenario with synthetic demand, or the sample town"));

}  // namespace
}  // namespace rahyab::cli

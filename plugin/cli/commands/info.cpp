// `rahyab info`: says what a network holds.
#include <fmt/format.h>

#include "geodata/base/language.hpp"
#include "plugin/app/import/open.hpp"
#include "plugin/app/queries/overview.hpp"
#include "plugin/cli/travel_flags.hpp"

namespace rahyab::cli {
namespace {

class Info : public Command {
public:
    std::vector<Option> options() override { return {network_argument(network_)}; }

    int run() override {
        fmt::print("{}", queries::describe_network(importer::open_network(network_)));
        return exit_done;
    }

private:
    std::filesystem::path network_;
};

const Registered<Info> info_command("info", for_tr("Say what a street network holds"));

}  // namespace
}  // namespace rahyab::cli

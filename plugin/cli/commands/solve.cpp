// `rahyab solve`: plans a scenario's day and writes the layers, the summary and the report.
#include "geodata/base/language.hpp"
#include "plugin/cli/planning_flags.hpp"

namespace rahyab::cli {
namespace {

class Solve : public Command {
public:
    std::vector<Option> options() override {
        std::vector<Option> options;
        flags_.add_to(options);
        options.push_back({"--start", &flags_.request.plan,
                           tr("A plan of your own to start from: a table of vehicle, seq and id")});
        options.push_back(
            {"--vary", &variations_,
             tr("KEY=a,b,c: plan once for each value, such as vehicles.count=2,3,4")});
        return options;
    }

    int run() override { return flags_.finish(run::run_solve(flags_.checked(), variations_)); }

private:
    PlanningFlags flags_;
    std::vector<std::string> variations_;
};

const Registered<Solve> solve_command("solve", for_tr("Plan the routes of a scenario"));

}  // namespace
}  // namespace rahyab::cli

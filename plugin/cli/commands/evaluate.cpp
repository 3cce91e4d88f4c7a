// `rahyab evaluate`: scores the user's own plan, lists the rules it breaks, compares it with ours.
#include "geodata/base/language.hpp"
#include "plugin/cli/planning_flags.hpp"

namespace rahyab::cli {
namespace {

class Evaluate : public Command {
public:
    std::vector<Option> options() override {
        std::vector<Option> options;
        flags_.add_with_plan_to(options);
        options.push_back(
            {"--no-compare", &no_compare_, tr("Only score it; search for no other plan")});
        return options;
    }

    int run() override { return flags_.finish(run::run_evaluate(flags_.checked(), !no_compare_)); }

private:
    PlanningFlags flags_;
    bool no_compare_ = false;
};

const Registered<Evaluate> evaluate_command("evaluate",
                                            for_tr("Score a plan of your own and compare it"));

}  // namespace
}  // namespace rahyab::cli

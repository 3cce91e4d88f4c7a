// `rahyab replan`: fits an earlier plan to today's scenario, and changes little.
#include "geodata/base/language.hpp"
#include "plugin/cli/planning_flags.hpp"

namespace rahyab::cli {
namespace {

class Replan : public Command {
public:
    std::vector<Option> options() override {
        std::vector<Option> options;
        flags_.add_with_plan_to(options);
        options.push_back({"--keep",
                           &keeping_.keep,
                           tr("What old stops keep: their order, their vehicle, or their vehicle "
                              "unless moving makes a real saving (most, the default)"),
                           false,
                           {"order", "vehicle", "most"}});
        options.push_back({"--lock", &keeping_.locked,
                           tr("A vehicle whose day stays as it is; may be repeated")});
        return options;
    }

    int run() override { return flags_.finish(run::run_replan(flags_.checked(), keeping_)); }

private:
    PlanningFlags flags_;
    run::Keeping keeping_;
};

const Registered<Replan> replan_command("replan", for_tr("Fit an earlier plan to today's work"));

}  // namespace
}  // namespace rahyab::cli

#include <fmt/format.h>

#include "geodata/base/language.hpp"
#include "geodata/output/output.hpp"
#include "plugin/app/base/console.hpp"
#include "plugin/app/solve/solve_instance.hpp"
#include "plugin/cli/command.hpp"
#include "plugin/cli/search_flags.hpp"

namespace rahyab::cli {
namespace {

class InstanceCommand : public Command {
public:
    std::vector<Option> options() override {
        std::vector<Option> options{
            {"FILE", &request_.file, tr("A benchmark instance"), true},
            {"-o,--output", &output_, tr("The solution file to write"), true},
            {"--target", &target_, tr("Stop as soon as a solution costs this or less")},
            {"--unload-in-order", &request_.unload_in_order,
             tr("For floor loading: each customer's items reach the door without moving others")},
            {"--strict", &is_strict_, tr("End with status 3 if a customer is left out")},
        };
        flags_.add_to(options);
        return options;
    }

    int run() override {
        constexpr double usual_seconds = 10;
        search::Options& search = request_.search = flags_.search_options();
        if (!search.seconds && !search.iterations) search.seconds = usual_seconds;
        search.target = target_;
        request_.method = flags_.chosen_method();
        search.on_progress = [](const search::Progress& progress) {
            show_progress(progress.share, tr("Searching: cost {:.2f}", progress.objective));
        };

        auto output = output::PendingOutput::file(output_);
        const solve::InstanceSolution solution = solve::solve_instance(request_);
        output::write_file(output.path(), solution.text);
        output.commit();

        end_progress();
        fmt::print("{}", tr("{} routes, cost {:.2f}\n", solution.routes, solution.cost));
        if (solution.unserved == 0) return exit_done;
        show_warning(tr("the solution is incomplete: no place was found for {} of the customers",
                        solution.unserved));
        return is_strict_ ? exit_unserved : exit_done;
    }

private:
    solve::InstanceRequest request_;
    std::filesystem::path output_;
    std::optional<double> target_;
    bool is_strict_ = false;
    SearchFlags flags_;
};

const Registered<InstanceCommand> instance_command("instance",
                                                   for_tr("Solve a public benchmark instance"));

}  // namespace
}  // namespace rahyab::cli

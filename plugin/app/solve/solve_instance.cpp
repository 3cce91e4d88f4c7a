#include "plugin/app/solve/solve_instance.hpp"

#include <fmt/format.h>

#include <numeric>
#include <stdexcept>

#include "geodata/base/language.hpp"
#include "geodata/base/text.hpp"
#include "geodata/tables/text/encoding.hpp"
#include "routing/base/error.hpp"
#include "routing/instances/carp.hpp"
#include "routing/instances/loading.hpp"
#include "routing/instances/school.hpp"
#include "routing/instances/vrplib.hpp"
#include "routing/instances/waste.hpp"
#include "routing/model/ranking.hpp"

namespace rahyab::solve {
namespace {

instances::Instance read_instance(const std::string& text, const std::string& name) {
    if (instances::is_vrplib(text)) return instances::read_vrplib(text, name);
    if (instances::is_waste(text)) return instances::read_waste(text, name);
    if (instances::is_carp(text)) return instances::read_carp(text, name);
    if (instances::is_loading(text)) return instances::read_loading(text, name);
    throw InputError(tr(
        "{}: not a benchmark instance of a known kind; give a VRPLIB file with NODE_COORD_SECTION, "
        "an arc routing file with ARISTAS_REQ, or a 2L-CVRP, school bus or waste collection file",
        name));
}

InstanceSolution solve_school(const model::SchoolProblem& problem, const InstanceRequest& request) {
    const model::SchoolPlan plan = methods::solve(request.method, problem, request.search);
    const model::SchoolEvaluation evaluation = evaluate(problem, plan);
    if (!evaluation.feasible()) throw std::logic_error("the school plan breaks a rule");
    return {instances::school_lines(plan) + instances::cost_line(evaluation.travel_cost),
            evaluation.travel_cost, static_cast<int>(plan.routes.routes.size()),
            evaluation.left_out};
}

}  // namespace

InstanceSolution solve_instance(const InstanceRequest& request) {
    const std::string text = tables::read_text(request.file);
    const std::string name = to_utf8(request.file);
    if (request.unload_in_order && !instances::is_loading(text)) {
        throw InputError(
            tr("--unload-in-order: {} has no items to load; leave the option out", name));
    }
    if (instances::is_school(text))
        return solve_school(instances::read_school(text, name), request);

    instances::Instance instance = read_instance(text, name);
    instance.problem.unload_in_order = request.unload_in_order;
    const model::Plan plan = methods::solve(request.method, instance.problem, request.search);
    const model::Evaluation evaluation = evaluate(instance.problem, plan);
    const double cost = evaluation.totals.cost + evaluation.skip_cost;
    const std::vector<std::int64_t> left_out = rank_of(instance.problem, evaluation).left_out;
    return {route_lines(instance, plan) + instances::item_lines(plan) + instances::cost_line(cost),
            cost, static_cast<int>(plan.routes.size()),
            static_cast<int>(std::reduce(left_out.begin(), left_out.end()))};
}

}  // namespace rahyab::solve

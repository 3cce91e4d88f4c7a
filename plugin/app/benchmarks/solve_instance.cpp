#include "plugin/app/benchmarks/solve_instance.hpp"

#include <fmt/core.h>

#include "geodata/encoding.hpp"
#include "geodata/text.hpp"
#include "routing/base/error.hpp"
#include "routing/instances/instance.hpp"
#include "routing/model/evaluator.hpp"

namespace rahyab::app {
namespace {

instances::Instance read_instance(const std::string& text, const std::string& name) {
    if (instances::is_vrplib(text)) return instances::read_vrplib(text, name);
    if (instances::is_carp(text)) return instances::read_carp(text, name);
    throw InputError(
        fmt::format("{}: not a benchmark instance of a known kind; give a VRPLIB file with "
                    "NODE_COORD_SECTION or an arc routing file with ARISTAS_REQ",
                    name));
}

}  // namespace

InstanceSolution solve_instance(const InstanceRequest& request) {
    const std::string text = geodata::read_text(request.file);
    const instances::Instance instance = read_instance(text, geodata::to_utf8(request.file));
    const model::Plan plan = search::solve(instance.problem, request.search);
    const model::Evaluation evaluation = evaluate(instance.problem, plan);
    const double cost = evaluation.totals.cost;
    return {route_lines(instance, plan) + instances::cost_line(cost), cost,
            static_cast<int>(plan.routes.size()), static_cast<int>(evaluation.unserved.size())};
}

}  // namespace rahyab::app

#include "routing/methods/methods.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "geodata/base/language.hpp"
#include "geodata/base/plain_number.hpp"
#include "routing/base/error.hpp"
#include "routing/kernel/gate/gate.hpp"
#include "routing/methods/exact/exact.hpp"
#include "routing/methods/published/published.hpp"
#include "routing/school/school.hpp"
#include "routing/search/drivers/large_search.hpp"

namespace rahyab::methods {
namespace {

struct Parameter {
    std::string_view name;
    double value = 0;
    double least = 0;
    double most = 1;
    bool is_whole = false;
};

Parameter count(std::string_view name, double value, double least = 1) {
    return {name, value, least, 1e6, true};
}

Parameter amount(std::string_view name, double value, double least = 0) {
    return {name, value, least, 1e9};
}

struct Entry {
    std::string_view name;
    std::vector<Parameter> parameters = {};
    void (*run)(const Method&, Decoder&, Limits&, Random&) = nullptr;
};

const std::vector<Entry>& entries() {
    static const std::vector<Parameter> firefly{count("fireflies", 25, 2), count("rounds", 100),
                                                amount("alpha", 0.09), amount("beta0", 1),
                                                amount("gamma", 30)};
    static const std::vector<Entry> all{
        {"default"},
        {"annealing",
         {count("population", 30),
          amount("temperature", 10),
          {"cooling", 0.9, 0.01, 0.9999},
          count("moves_per_task", 100),
          count("rejections", 20'000)},
         run_annealing},
        {"genetic",
         {count("population", 30, 2),
          {"crossover", 0.8},
          {"mutation", 0.2},
          count("idle_generations", 1000)},
         run_genetic},
        {"hybrid-genetic",
         {count("population", 200, 2),
          count("children", 150),
          {"mutation", 0.1},
          count("generations", 100),
          amount("temperature", 200),
          amount("final_temperature", 1, 1e-6),
          {"cooling", 0.98, 0.01, 0.9999},
          count("moves_per_temperature", 5),
          amount("boltzmann", 0.8)},
         run_hybrid_genetic},
        {"firefly", firefly, run_firefly},
        {"improved-firefly", firefly, run_firefly},
        {"tabu",
         {amount("rounds_per_site", 10),
          {"neighbour_share", 1, 1e-6, 100},
          amount("tenure_per_site", 1.0 / 6)}},
        {"exact"},
    };
    return all;
}

template <typename Named>
std::string list_names(const std::vector<Named>& items) {
    std::string list;
    for (const Named& item : items)
        list += fmt::format("{}{}", list.empty() ? "" : ", ", item.name);
    return list;
}

const Entry& entry_of(std::string_view name) {
    const auto entry = std::ranges::find(entries(), name, &Entry::name);
    if (entry != entries().end()) return *entry;
    throw InputError(tr("there is no method '{}'; choose from {}", name, list_names(entries())));
}

void apply(const Entry& entry, const std::string& setting, Method& method) {
    const std::size_t equals = setting.find('=');
    const std::string key = setting.substr(0, equals);
    const auto parameter = std::ranges::find(entry.parameters, key, &Parameter::name);
    if (parameter == entry.parameters.end()) {
        throw InputError(tr("the method '{}' has no parameter '{}'; it has {}", entry.name, key,
                            entry.parameters.empty() ? tr("none") : list_names(entry.parameters)));
    }
    const std::string text = equals == std::string::npos ? "" : setting.substr(equals + 1);
    double value = 0;
    const auto [end, error] = read_plain_number(text.data(), text.data() + text.size(), value);
    const bool is_number = error == std::errc() && end == text.data() + text.size();
    const bool is_in_range = value >= parameter->least && value <= parameter->most;
    if (!is_number || !is_in_range || (parameter->is_whole && value != std::floor(value))) {
        throw InputError(tr("'{}': {} takes a {} from {} to {}, as in {}={:g}", setting, key,
                            parameter->is_whole ? tr("whole number") : tr("number"),
                            parameter->least, parameter->most, key, parameter->value));
    }
    method.parameters[key] = value;
}

void refuse_start_plan(const Method& method, const search::Options& options) {
    if (options.start == nullptr) return;
    throw InputError(
        tr("the method '{}' cannot start from a given plan; use the default method", method.name));
}

model::Plan run_published(const Method& method, const model::Problem& problem,
                          const search::Options& options, Limits& limits) {
    const Entry& entry = entry_of(method.name);
    if (entry.run == nullptr) {
        throw InputError(tr("the method '{}' plans only school buses", method.name));
    }
    const auto is_optional = [](const model::Task& task) { return task.skip_cost != model::never; };
    if (std::ranges::any_of(problem.tasks, is_optional)) {
        throw InputError(
            tr("the method '{}' cannot choose among optional work; remove the skip costs "
               "or use the default method",
               method.name));
    }
    if (search::part_size(problem)) {
        throw InputError(
            tr("the method '{}' needs the drives between all pairs of tasks, and {} tasks "
               "are too many for that; plan a smaller area or use the default method",
               method.name, problem.tasks.size()));
    }
    if (problem.tasks.empty()) return {};
    Random random(options.seed);
    Decoder decoder(problem, limits, options.threads);
    if (decoder.tasks().empty()) return {};
    entry.run(method, decoder, limits, random);
    limits.report_if_cut_short(decoder.best_cost(), decoder.best_unserved());
    return decoder.best_plan();
}

}  // namespace

std::vector<std::string> method_names() {
    std::vector<std::string> names;
    for (const Entry& entry : entries()) names.emplace_back(entry.name);
    return names;
}

Method choose_method(const std::string& name, const std::vector<std::string>& settings) {
    const Entry& entry = entry_of(name);
    Method method{name};
    for (const Parameter& parameter : entry.parameters) {
        method.parameters.emplace(parameter.name, parameter.value);
    }
    for (const std::string& setting : settings) apply(entry, setting, method);
    return method;
}

model::Plan solve(const Method& method, const model::Problem& problem,
                  const search::Options& options) {
    if (method.name == "default") return search::solve(problem, options);
    refuse_start_plan(method, options);
    Limits limits(options);
    model::Plan plan = method.name == "exact" ? solve_exactly(problem, options)
                                              : run_published(method, problem, options, limits);
    kernel::pass_gate(problem, plan, {options.threads, [&] { return limits.are_overrun(); }});
    return plan;
}

model::SchoolPlan solve(const Method& method, const model::SchoolProblem& problem,
                        const search::Options& options) {
    if (method.name == "default") return school::solve(problem, options);
    refuse_start_plan(method, options);
    const auto may_chain = [](const model::VehicleType& type) {
        return !type.transfer_sites.empty() && type.most_trips > 1;
    };
    if (problem.schools.size() > 1 || std::ranges::any_of(problem.buses.vehicle_types, may_chain)) {
        throw InputError(
            tr("the method '{}' cannot plan several schools, or several runs for a bus; "
               "use the default method",
               method.name));
    }
    if (method.name == "exact") return solve_exactly(problem, options);
    if (method.name == "tabu") return run_tabu(method, problem, options);
    throw InputError(
        tr("the method '{}' cannot plan school buses; choose default, tabu or exact", method.name));
}

}  // namespace rahyab::methods

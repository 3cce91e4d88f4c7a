// Solves a public benchmark instance with the search that plans real fleets.
#pragma once

#include <filesystem>
#include <string>

#include "routing/methods/methods.hpp"

namespace rahyab::solve {

struct InstanceRequest {
    std::filesystem::path file;
    search::Options search;
    methods::Method method;
    bool unload_in_order = false;
};

struct InstanceSolution {
    std::string text;  ///< In the CVRPLIB form.
    double cost = 0;
    int routes = 0;
    int unserved = 0;
};

/// The kind of instance is told from the file's content.
InstanceSolution solve_instance(const InstanceRequest& request);

}  // namespace rahyab::solve

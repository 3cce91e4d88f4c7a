// An optimiser by its name, with the parameters that a published one takes.
#pragma once

#include <map>
#include <string>

namespace rahyab::methods {

struct Method {
    std::string name = "default";
    std::map<std::string, double> parameters = {};  ///< All of them, set or not.
};

}  // namespace rahyab::methods

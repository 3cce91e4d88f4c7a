// The arc routing format of the gdb, val and egl sets, whose keywords are Spanish.
#pragma once

#include "routing/instances/instance.hpp"

namespace rahyab::instances {

bool is_carp(std::string_view text);
Instance read_carp(std::string_view text, const std::string& name);

}  // namespace rahyab::instances

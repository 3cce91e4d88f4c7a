// Ties work to the vehicles in whose territory it lies.
#pragma once

#include "plugin/app/build/job.hpp"

namespace rahyab::build {

/// Does nothing without [territories]. A stop's own `vehicles` come before its territory.
void tie_to_territories(Job& job, Warnings& warnings);

}  // namespace rahyab::build

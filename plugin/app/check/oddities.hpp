// Finds the rows that repeat others or stand out from them.
#pragma once

#include "plugin/app/check/record.hpp"

namespace rahyab::check {

/// Adds a doubt to each duplicate and outlier. A record is held only against those of its kind.
void doubt_oddities(Records& records);

}  // namespace rahyab::check

// Corrects the survey's hops by real routes.
#pragma once

#include "routing/dispatch/week/routes/judged.hpp"

namespace rahyab::dispatch {

/// The drives to a chore's nearest neighbours are up to half too short where a vehicle must sweep a
/// grid of streets that it may not turn in. Days that neighbours do not share then look too cheap.
/// So what the routes take beyond the estimate goes to the hops. Returns their factor, 1 at least.
double fit_hops(const Week& week, const Judged& judged, Survey& survey);

}  // namespace rahyab::dispatch

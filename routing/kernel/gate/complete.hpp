// Turns a list of who goes where into a plan.
#pragma once

#include <vector>

#include "routing/model/plan.hpp"

namespace rahyab::kernel {

/// A vehicle's calls in order, as a user would list them: tasks and transfers only.
struct Itinerary {
    struct Entry {
        model::CallKind kind = model::CallKind::task;
        int index = 0;
    };
    int vehicle_type = 0;
    std::vector<Entry> entries;
    /// Adds a transfer wherever the next task would not fit, for lists that name none.
    bool add_transfers = false;
    /// When the vehicle leaves, to within a second, if that is given and within its shift.
    double not_before = 0;
};

Itinerary itinerary_of(const model::Route& route);

/// Makes a plan that keeps the given orders, broken rules and all, and decides the rest as well
/// as it can: modes, start, last transfer, end, break, waits and floor layouts. Its time and memory
/// grow in step with the lists.
model::Plan complete(const model::Problem& problem, const std::vector<Itinerary>& itineraries);

/// Makes each repeat visit wait just as long as its gap demands.
void settle_waits(const model::Problem& problem, model::Plan& plan, int threads);

}  // namespace rahyab::kernel

// The search's questions to the floor packer.
#pragma once

#include <optional>
#include <vector>

#include "routing/costs/floor_packer.hpp"
#include "routing/search/tour.hpp"

namespace rahyab::search {

class FloorCheck {
public:
    explicit FloorCheck(const Workspace& work);

    /// Asked of each trip before it is scanned, so it must be quick. False only if no position in
    /// the trip is worth trying.
    bool has_room(const Tour& tour, int trip, int task) const;

    /// Asked of the best position. It may be optimistic, because confirms() has the last word.
    bool admits(const Tour& tour, int trip, int position, int task);

    /// Asked of each changed tour once a change is otherwise accepted: is a layout proven?
    bool confirms(const Tour& tour);
    bool confirms(const Tour& tour, int trip);

    /// While set, admits() demands a proof too; for building a first solution.
    bool is_strict = true;

private:
    bool fits(int type, int effort);
    void list_tasks(const Tour& tour, int trip);

    const Workspace& work_;
    std::vector<std::optional<costs::FloorPacker>> packers_;  ///< By vehicle type.
    std::vector<double> areas_;                               ///< By task.
    std::vector<int> tasks_;
};

}  // namespace rahyab::search

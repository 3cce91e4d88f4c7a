// Several threads annealing one solution.
#pragma once

#include <memory>
#include <vector>

#include "routing/search/step/annealer.hpp"

namespace rahyab::search {

/// With enough tours each thread takes those of one region, which makes as many steps as one
/// thread would in several times the time. With few, all start from the same solution and the
/// best outcome wins.
class Team {
public:
    Team(const Workspace& work, std::uint64_t seed, int threads);

    /// Mends and completes `start`, and makes the outcome both the current and the best solution.
    void build(const Solution& start);
    void snap_departures();
    void return_to_best() { current_ = best_; }

    /// Returns the steps that each thread made, on average.
    std::int64_t run(const Budget& budget, const Stage& stage, double good_enough);

    /// Tries to do all the work with fewer vehicles, which small steps would not find because the
    /// fixed cost is saved only with a vehicle's very last task. It does not try if that would take
    /// more
    /// than a `slack` share off the working time.
    std::int64_t shrink_fleet(const Budget& budget, const Stage& stage, double slack);

    const Solution& current() const { return current_; }
    const Solution& best() const { return best_; }

private:
    std::vector<Solution> split();
    Solution merged(const std::vector<const Solution*>& parts) const;
    void consider(const Solution& solution);

    const Workspace& work_;
    Random random_;
    std::vector<std::unique_ptr<Annealer>> annealers_;
    Solution current_;
    Solution best_;
};

}  // namespace rahyab::search

// Several threads annealing one solution.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "routing/search/annealing/annealer.hpp"
#include "routing/search/drivers/budget.hpp"

namespace rahyab::search {

/// A stretch of a cooling cycle, which runs from 0 (hot) to 1 (cold).
struct Stage {
    double from = 0;
    double to = 1;
    double cost_scale = 1;  ///< From cost_scale_of().
    Goal goal = {};
    /// The stage ends early once a solution is complete and costs this or less.
    double good_enough = -model::never;

    Stage slice(double first, double last) const {
        return {at(first), at(last), cost_scale, goal, good_enough};
    }
    double at(double share) const { return from + (to - from) * share; }
};

/// Where a search stands, and the best that it has seen that keeps every rule.
struct Course {
    kernel::Draft current;
    std::optional<kernel::Draft> best;

    bool has_reached(double objective) const {
        return best && best->score.missing == 0 && best->score.rank.objective <= objective;
    }
};

/// Each thread takes the days of one region for a few thousand steps, and then the days are dealt
/// out anew. Where the days are too few to share, the other threads scout: each improves some trips
/// on a copy, and the leader takes them over. In a small problem all compete, and the best goes on.
class Team {
public:
    Team(const kernel::Workspace& work, std::uint64_t seed, int threads);

    /// Mends and completes a draft.
    kernel::Draft build(const kernel::Draft& start);
    /// For what is done on one thread.
    Annealer& leader() { return *annealers_.front(); }
    /// The draft with all its figures; it holds until the next call.
    const kernel::Solution& view(const kernel::Draft& draft);
    void forget_penalties();

    /// Returns the steps that each thread made, on average.
    std::int64_t run(Course& course, const Budget& budget, const Stage& stage);

    const kernel::Workspace& work() const { return work_; }
    Random& random() { return random_; }

private:
    bool can_scout(const kernel::Draft& draft, const Goal& goal);
    std::int64_t run_with_scouts(Course& course, const Budget& budget, const Stage& stage,
                                 std::int64_t earlier_steps);
    std::vector<kernel::Draft> split(const kernel::Draft& whole);
    void share_absent_tasks(const kernel::Draft& whole, std::vector<int>& part_of, int parts);
    kernel::Draft merged(const kernel::Draft& whole,
                         const std::vector<const kernel::Draft*>& parts);
    void collect(Course& course, const Goal& goal, std::size_t workers, bool is_split);

    const kernel::Workspace& work_;
    Neighbours neighbours_;
    Random random_;
    std::vector<std::unique_ptr<Annealer>> annealers_;
    kernel::Solution viewed_;
};

}  // namespace rahyab::search

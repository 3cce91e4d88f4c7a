// Shares a solution's trips among threads, where its days are too few to share.
#pragma once

#include <vector>

#include "routing/search/annealing/annealer.hpp"

namespace rahyab::search {

/// The trips that one thread works on for a turn, on a copy of the whole solution.
class Patch {
public:
    /// Up to `count` patches of neighbouring trips. The first has several, if any has.
    static std::vector<Patch> deal(const kernel::Solution& solution, int count, Random& random);

    const std::vector<int>& tasks() const { return tasks_; }

    /// Call it on the copy, before the turn.
    void begin(const kernel::Solution& copy);
    /// Gives the leader what the turn has made of the trips, unless it has changed one of them too.
    void hand_in(const kernel::Solution& copy, Annealer& leader) const;

private:
    struct Member {
        int first_task;  ///< In tasks_.
        int count;
        int type;
        int in_copy = 0;
    };

    void add(const kernel::Trip& trip);
    /// The trip that still has just the member's tasks and type; -1 if there is none.
    int find(const Member& member, const kernel::Solution& solution) const;

    std::vector<int> tasks_;
    std::vector<Member> members_;
};

}  // namespace rahyab::search

#include "routing/search/annealing/proposal.hpp"

#include <algorithm>
#include <tuple>

namespace rahyab::search {

Proposal proposal_of(const StepContext& step, double leniency) {
    const kernel::Solution& solution = step.solution;
    std::vector<int> tasks = step.loose;
    std::ranges::sort(tasks, {}, [&](int task) {
        return std::tuple(solution.where(task).trip, solution.where(task).position, task);
    });
    const auto has_stayed = [&](const kernel::Visit& visit) {
        return visit.task >= 0 && std::ranges::count(tasks, visit.task) == 0;
    };
    Proposal proposal{.leniency = leniency};
    proposal.moves.reserve(tasks.size());
    for (const int task : tasks) {
        const auto [trip, position] = solution.where(task);
        Proposal::Move& move = proposal.moves.emplace_back(Proposal::Move{task});
        if (trip < 0) continue;
        const std::vector<kernel::Visit>& visits = solution.trip(trip).visits;
        move.node = visits[position].node;
        move.starts_trip = position == 1;
        const auto anchor = move.starts_trip ? std::ranges::find_if(visits, has_stayed)
                                             : visits.begin() + position - 1;
        if (anchor != visits.end()) move.anchor = anchor->task;
    }
    return proposal;
}

bool retrace(const Proposal& proposal, StepContext& step, Ruin& ruin, Recreate& recreate) {
    const kernel::Solution& solution = step.solution;
    for (const Proposal::Move& move : proposal.moves) {
        const auto [trip, position] = solution.where(move.task);
        if (trip >= 0) ruin.remove(trip, position, position + 1);
    }
    if (solution.score().undrivable_days > 0) return false;
    return std::ranges::all_of(proposal.moves, [&](const Proposal::Move& move) {
        if (move.node < 0) return true;
        if (move.anchor < 0 || !solution.is_served(move.anchor))
            return recreate.insert(move.task, {}, model::never);
        const auto [trip, position] = solution.where(move.anchor);
        return recreate.insert_at(trip, move.starts_trip ? 1 : position + 1, move.node);
    });
}

}  // namespace rahyab::search

// Room for a task in a full trip, made by sending another of its tasks to a ruined trip that has
// some. Trips run side by side for long, so that one may lie far from the ruin.
#pragma once

#include <array>

#include "routing/search/rehearsal/guest.hpp"

namespace rahyab::search {

template <kernel::Timing Time, bool Varying>
class Ejection {
public:
    using Copies = Scenes<Time, Varying>;
    using Scene = typename Copies::Scene;
    using Choice = typename Guest<Time, Varying>::Choice;

    /// Its places are those of the scenes as they stand.
    struct Plan {
        Choice in;
        Choice out;
        int leaves_at = 0;  ///< 0 if there is no plan.
        int leaver = 0;
    };

    Ejection(const StepContext& step, Copies& scenes, const Cargoes& cargoes)
        : step_(step), work_(step.work), scenes_(scenes), cargoes_(cargoes), leaver_(step.work) {}

    /// The best that costs less than `bound`, by estimate.
    Plan find(Guest<Time, Varying>& guest, double bound) {
        const int task = guest.task();
        const Amount demand = work_.demand(task)[0];
        // Few tasks can leave for less than this share of the reach.
        constexpr double least_gain = 0.1;
        Plan plan{.in = {bound - least_gain * step_.neighbours.reach[task]}};
        for (Scene* scene : scenes_.edited()) {
            if (scene->cargo->room < demand)
                guest.weigh(*scene, cargoes_.offer_with_room(*scene->cargo, task), plan.in);
        }
        if (plan.in.scene == nullptr) return plan;
        plan.out.cost = bound - plan.in.cost;
        choose_leaver(demand - plan.in.scene->cargo->room, plan);
        return plan;
    }

private:
    void choose_leaver(Amount needed, Plan& plan) {
        const Scene& full = *plan.in.scene;
        std::size_t count = 0;
        Amount most_room;
        for (Scene* scene : scenes_.edited()) {
            if (scene->cargo == full.cargo || scene->cargo->room < needed) continue;
            takers_[count++] = scene;
            most_room = max(most_room, scene->cargo->room);
        }
        if (count == 0) return;
        int at = 0;
        for (const int node : full.copy.inner_nodes()) {
            ++at;
            const int task = work_.nodes[node].task;
            const Amount demand = work_.demand(task)[0];
            // The guest's place would change without a visit beside it.
            const bool is_beside = (at == plan.in.leg) | (at == plan.in.leg + 1);
            if (is_beside | (demand < needed) | (demand > most_room)) continue;
            const Cargoes::Offer own = cargoes_.offer_with_room(*full.cargo, task);
            const double saving = own.cost + own.rate * full.copy.cost_of_visit(at);
            Choice out{plan.out.cost + saving};
            leaver_.become(task);
            for (Scene* taker : std::span(takers_).first(count)) {
                if (taker->cargo->room >= demand)
                    leaver_.weigh(*taker, cargoes_.offer(*taker->cargo, task), out);
            }
            if (out.scene == nullptr) continue;
            out.cost -= saving;
            plan = {plan.in, out, at, task};
        }
    }

    const StepContext& step_;
    const kernel::Workspace& work_;
    Copies& scenes_;
    const Cargoes& cargoes_;
    Guest<Time, Varying> leaver_;
    std::array<Scene*, Copies::most_scenes> takers_{};
};

}  // namespace rahyab::search

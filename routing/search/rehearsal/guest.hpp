// A task that a rehearsal is to place.
#pragma once

#include <span>
#include <vector>

#include "routing/search/rehearsal/scenes.hpp"

namespace rahyab::search {

template <kernel::Timing Time, bool Varying>
class Guest {
public:
    using Scene = typename Scenes<Time, Varying>::Scene;

    struct Choice {
        double cost;
        Scene* scene = nullptr;
        int leg = 0;
        int mode = 0;
    };

    explicit Guest(const kernel::Workspace& work) : work_(work) {
        for (int task = 0; task < work.task_count; ++task)
            visitors_.resize(std::max<std::size_t>(visitors_.size(), work.nodes_of(task).size()));
    }

    void become(int task) {
        task_ = task;
        table_ = nullptr;
    }
    int task() const { return task_; }

    /// The task in each of its modes.
    [[gnu::always_inline]] std::span<const Visitor> visitors_for(const Scene& scene) {
        if (std::exchange(table_, scene.copy.table()) != scene.copy.table()) {
            modes_ = 0;
            for (const int node : work_.nodes_of(task_))
                scene.copy.describe(visitors_[modes_++], node, task_);
        }
        return {visitors_.data(), modes_};
    }

    /// Takes the scene's best place if that costs less than `best`, with the offer.
    [[gnu::always_inline]] void weigh(Scene& scene, const Cargoes::Offer& offer, Choice& best) {
        if (offer.cost >= best.cost) return;
        int mode = 0;
        for (const Visitor& visitor : visitors_for(scene)) {
            const auto [detour, leg] = scene.copy.best_place(visitor, best.cost - offer.cost);
            const double cost = offer.cost + offer.rate * detour;
            if (cost < best.cost) best = {cost, &scene, leg, mode};
            ++mode;
        }
    }

private:
    const kernel::Workspace& work_;
    int task_ = 0;
    std::vector<Visitor> visitors_;
    std::size_t modes_ = 0;
    const kernel::Legs* table_ = nullptr;  ///< The one that the visitors were described by.
};

}  // namespace rahyab::search

#include "routing/search/rehearsal/rehearsal.hpp"

#include <algorithm>

#include "routing/search/rehearsal/ejection.hpp"

namespace rahyab::search {
namespace {

using kernel::Timing;

/// How much of a trip is copied on each side of a place: all of a short trip, or else a margin.
struct Extent {
    int short_trip;
    int margin;

    bool is_whole(const kernel::Trip& trip) const { return trip.tasks() <= short_trip; }
    int of(const kernel::Trip& trip) const { return is_whole(trip) ? trip.last() : margin; }
};

constexpr Extent around_strings{40, 8};
constexpr Extent around_neighbours{20, 4};

template <Timing Time, bool Varying>
class RehearsalOf final : public Rehearsal {
public:
    RehearsalOf(StepContext& step, Recreate& recreate, VehicleChoice& vehicles)
        : step_(step),
          work_(step.work),
          solution_(step.solution),
          recreate_(recreate),
          vehicles_(vehicles),
          cargoes_(step),
          scenes_(solution_, cargoes_),
          guest_(work_),
          ejection_(step, scenes_, cargoes_),
          least_elsewhere_(work_.task_count) {}

    Outcome run(std::span<const TaskString> strings, double room, double blink_rate) override {
        std::vector<int>& loose = step_.loose;
        const std::size_t were_loose = loose.size();
        scenes_.clear();
        spent_ = 0;
        if (!take_out(strings)) {
            loose.resize(were_loose);
            return Outcome::unfit;
        }
        recreate_.sort(loose);
        // A vehicle that shrinks at once may shut out the tasks that would pay for it.
        if (cargoes_.has_sizes() && step_.random.chance(0.35)) fit_vehicles();
        const double most = room + (cargoes_.has_sizes() ? possible_saving() : 0);
        for (const int task : loose) {
            if (!insert(task, most - spent_, blink_rate)) return Outcome::failed;
        }
        if (cargoes_.has_sizes()) fit_vehicles();
        return spent_ < room && scenes_.perform(vehicles_) ? Outcome::made : Outcome::failed;
    }

    double estimate() const override { return spent_; }

private:
    using Copies = Scenes<Time, Varying>;
    using Scene = typename Copies::Scene;
    using Choice = typename Guest<Time, Varying>::Choice;

    /// Strings whose margins would overlap share a scene.
    bool take_out(std::span<const TaskString> strings) {
        while (!strings.empty()) {
            const kernel::Trip& trip = solution_.trip(strings.front().trip);
            const int margin = around_strings.of(trip);
            const auto is_apart = [&](const TaskString& later, const TaskString& earlier) {
                return later.trip != earlier.trip || earlier.end + 2 * margin < later.first;
            };
            const auto last = std::ranges::adjacent_find(strings, is_apart);
            const std::span together(strings.begin(), last == strings.end() ? last : last + 1);
            if (!take_out_together(together, margin)) return false;
            strings = strings.subspan(together.size());
        }
        return kernel::has_way(spent_) &&
               step_.loose.size() <= Copies::Copy::most_legs - Copies::most_copied;
    }

    bool take_out_together(std::span<const TaskString> strings, int margin) {
        const kernel::Trip& trip = solution_.trip(strings.front().trip);
        Scene* scene =
            scenes_.copy(strings.front().trip, std::max(0, strings.back().first - 1 - margin),
                         std::min(trip.last(), strings.front().end + margin));
        if (scene == nullptr) return false;
        for (const TaskString& string : strings) {
            for (int at = string.first; at < string.end; ++at) {
                step_.loose.push_back(trip.visits[at].task);
                cargoes_.load(*scene->cargo, trip.visits[at].task, -1);
            }
            scene->copy.erase(string.first - scene->first, string.end - scene->first);
        }
        spent_ += scenes_.settle(*scene);
        // The call at a site that ends an empty trip would go too.
        return scene->cargo->tasks > 0 || !has_transfers();
    }

    bool has_transfers() const { return work_.uses.trips || work_.uses.unloading; }

    double possible_saving() {
        double saving = 0;
        for (const Scene* scene : scenes_.edited()) saving -= cargoes_.best_fit(*scene->cargo).cost;
        return saving;
    }

    void fit_vehicles() {
        for (const Scene* scene : scenes_.edited()) {
            cargoes_.hand_over(*scene->cargo, cargoes_.best_fit(*scene->cargo));
            spent_ += cargoes_.settle(*scene->cargo, 0);
        }
    }

    bool insert(int task, double bound, double blink_rate) {
        guest_.become(task);
        bound = std::min(bound, dearest_insertion);
        Choice best = best_choice(bound);
        if (best.scene != nullptr && step_.random.chance(blink_rate)) {
            const Choice passed_over = best;
            const float cost = passed_over.scene->copy.bar(passed_over.leg);
            best = best_choice(bound);
            passed_over.scene->copy.unbar(passed_over.leg, cost);
        }
        if (best.cost > step_.neighbours.remoteness[task] && !has_transfers()) try_new_day(best);
        if (work_.dimensions > 0 && insert_by_ejection(best.cost)) return true;
        if (best.scene != nullptr) place(best);
        return best.scene != nullptr;
    }

    [[gnu::noinline]] bool insert_by_ejection(double bound) {
        auto [in, out, leaves_at, leaver] = ejection_.find(guest_, bound);
        if (leaves_at == 0) return false;
        in.scene->copy.erase(leaves_at, leaves_at + 1);
        cargoes_.load(*in.scene->cargo, leaver, -1);
        if (cargoes_.has_sizes()) spent_ += scenes_.settle(*in.scene);
        if (leaves_at <= in.leg) --in.leg;
        place(in);
        guest_.become(leaver);
        place(out);
        return true;
    }

    [[gnu::always_inline]] void place(const Choice& choice) {
        Scene& scene = *choice.scene;
        scene.copy.insert(guest_.visitors_for(scene)[choice.mode], choice.leg);
        if (cargoes_.has_sizes())
            cargoes_.hand_over(*scene.cargo, cargoes_.offer(*scene.cargo, guest_.task()));
        cargoes_.load(*scene.cargo, guest_.task(), 1);
        spent_ += scenes_.settle(scene);
    }

    Choice best_choice(double bound) {
        ++scan_;
        Choice best{bound};
        // The trips with room go first, because a place in them rules most of the others out.
        const std::span<Scene*> edited = scenes_.edited();
        const Amount demand = work_.dimensions > 0 ? work_.demand(guest_.task())[0] : Amount();
        std::size_t roomy = 0;
        for (Scene*& scene : edited) {
            const bool has_room = scene->cargo->room >= demand;
            std::swap(scene, edited[roomy]);
            roomy += has_room ? 1 : 0;
        }
        for (Scene* scene : edited) weigh(*scene, best);

        // Few tasks end up outside the ruined trips. So each remembers what a place there costs at
        // least, and looks again only if it has nothing as cheap, or once that memory has faded.
        constexpr float fading = 0.97F;
        float& least = least_elsewhere_[guest_.task()];
        if (best.cost <= least) {
            least *= fading;
            return best;
        }
        const Choice elsewhere = look_elsewhere(best);
        const double guess = elsewhere.cost < best.cost ? 0.9 * elsewhere.cost : 1.5 * best.cost;
        least = static_cast<float>(std::min(guess, 8 * step_.neighbours.reach[guest_.task()]));
        return elsewhere;
    }

    [[gnu::always_inline]] void weigh(Scene& scene, Choice& best) {
        scene.scanned_in = scan_;
        guest_.weigh(scene, cargoes_.offer(*scene.cargo, guest_.task()), best);
    }

    /// Beside the task's neighbours, in trips that no string has touched there.
    [[gnu::noinline]] Choice look_elsewhere(Choice best) {
        for (const int neighbour : step_.neighbours.near(guest_.task())) {
            const kernel::Where at = step_.where_own(neighbour);
            if (at.trip < 0 || scenes_.is_done(at.trip, scan_)) continue;
            auto& known = scenes_.known(at.trip);
            const kernel::Trip& trip = solution_.trip(at.trip);
            const bool may_take = known.cargo != nullptr &&
                                  cargoes_.offer(*known.cargo, guest_.task()).cost < best.cost;
            if (around_neighbours.is_whole(trip) || !may_take) known.done_in = scan_;
            Scene* scene = may_take ? scenes_.around(at, around_neighbours.of(trip)) : nullptr;
            if (scene != nullptr && scene->scanned_in != scan_) weigh(*scene, best);
        }
        return best;
    }

    void try_new_day(Choice& best) {
        const Insertion alone = recreate_.best_new_day(guest_.task());
        Scene* scene = alone.cost < best.cost ? scenes_.start_day(alone.target) : nullptr;
        if (scene != nullptr) best = {alone.cost, scene};
    }

    StepContext& step_;
    const kernel::Workspace& work_;
    kernel::Solution& solution_;
    Recreate& recreate_;
    VehicleChoice& vehicles_;
    Cargoes cargoes_;
    Copies scenes_;
    Guest<Time, Varying> guest_;
    Ejection<Time, Varying> ejection_;
    double spent_ = 0;
    std::vector<float> least_elsewhere_;  ///< By task.
    std::uint64_t scan_ = 0;
};

template <Timing Time>
std::unique_ptr<Rehearsal> make_for(StepContext& step, Recreate& recreate,
                                    VehicleChoice& vehicles) {
    if (step.work.uses.varying_legs())
        return std::make_unique<RehearsalOf<Time, true>>(step, recreate, vehicles);
    return std::make_unique<RehearsalOf<Time, false>>(step, recreate, vehicles);
}

}  // namespace

std::unique_ptr<Rehearsal> Rehearsal::make(StepContext& step, Recreate& recreate,
                                           VehicleChoice& vehicles) {
    const kernel::Features& uses = step.work.uses;
    // A small problem has steps to spare, and needs those that look everywhere.
    constexpr int few_tasks = 30;
    if (step.work.task_count <= few_tasks || uses.floors || uses.pickups || uses.turns ||
        uses.compactness || uses.several_windows || uses.ready_times || uses.optional_tasks ||
        uses.day_limits || uses.day_loads || uses.overtime ||
        step.work.problem.preferences.use_every_vehicle) {
        return nullptr;
    }
    return uses.task_windows ? make_for<Timing::windows>(step, recreate, vehicles)
           : uses.times      ? make_for<Timing::sums>(step, recreate, vehicles)
                             : make_for<Timing::none>(step, recreate, vehicles);
}

}  // namespace rahyab::search

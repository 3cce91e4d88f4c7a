// The excerpts of one rehearsal: where each is from, and how they go back into the solution.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "routing/kernel/days/edits.hpp"
#include "routing/search/rehearsal/cargoes.hpp"
#include "routing/search/rehearsal/excerpt.hpp"
#include "routing/search/step/vehicle_choice.hpp"

namespace rahyab::search {

template <kernel::Timing Time, bool Varying>
class Scenes {
public:
    using Copy = Excerpt<Time, Varying>;

    static constexpr std::size_t most_scenes = 48;
    /// The rest of an excerpt is for insertions.
    static constexpr int most_copied = Copy::most_legs * 5 / 8;

    struct Scene {
        int trip = 0;  ///< -1 for a new day.
        int first = 0;
        int last = 0;
        bool is_edited = false;
        std::uint64_t scanned_in = 0;
        Scene* next_of_trip = nullptr;
        Scene* next_of_day = nullptr;  ///< They form a ring.
        int turn = 0;                  ///< Of its trip in the day.
        float longer = 0;              ///< How much busier its edits have made the day.
        Cargoes::Cargo* cargo = nullptr;
        DayClock clock;
        Copy copy;
    };

    struct KnownTrip {
        std::uint64_t rehearsal = 0;
        Cargoes::Cargo* cargo = nullptr;  ///< Null if there are too many.
        Scene* scenes = nullptr;
        std::uint64_t done_in = 0;  ///< The last scan that had no more to look at in it.
    };

    Scenes(kernel::Solution& solution, Cargoes& cargoes)
        : solution_(solution), cargoes_(cargoes), scenes_(most_scenes) {}

    void clear() {
        ++rehearsal_;
        count_ = 0;
        edited_.clear();
        cargoes_.clear();
        if (trips_.size() < solution_.trips().size()) trips_.resize(solution_.trips().size());
        if (days_.size() < solution_.days().size()) days_.resize(solution_.days().size());
    }

    bool is_done(int trip, std::uint64_t scan) const { return trips_[trip].done_in == scan; }
    KnownTrip& known(int trip) {
        KnownTrip& own = trips_[trip];
        if (own.rehearsal != rehearsal_) own = {rehearsal_, cargoes_.add(solution_.trip(trip))};
        return own;
    }

    // These three return null where a rehearsal has no room for the scene.

    /// The visits must not lie inside another scene.
    Scene* copy(int trip, int first, int last) {
        KnownTrip& own = known(trip);
        if (last - first > most_copied) return nullptr;
        Scene* scene = add(trip, own.cargo);
        if (scene == nullptr) return nullptr;
        scene->copy.copy(solution_, trip, first, last, clock_for(*scene));
        scene->first = first;
        scene->last = last;
        scene->next_of_trip = std::exchange(own.scenes, scene);
        if constexpr (has_windows) join_day(*scene);
        return scene;
    }

    /// The scene that holds a visit. If there is none, up to `margin` visits on each side are
    /// copied.
    Scene* around(kernel::Where at, int margin) {
        int first = std::max(0, at.position - margin);
        int last = std::min(solution_.trip(at.trip).last(), at.position + margin);
        for (Scene* scene = known(at.trip).scenes; scene != nullptr; scene = scene->next_of_trip) {
            if (scene->first <= at.position && at.position <= scene->last) return scene;
            if (scene->last < at.position) first = std::max(first, scene->last);
            if (scene->first > at.position) last = std::min(last, scene->first);
        }
        return copy(at.trip, first, last);
    }

    Scene* start_day(int type) {
        const auto is_like_it = [&](const Scene* scene) {
            return scene->trip < 0 && scene->cargo->type == type;
        };
        if (std::ranges::count_if(edited_, is_like_it) >= solution_.idle_vehicles(type))
            return nullptr;
        Scene* scene = add(-1, cargoes_.add_day(type));
        if (scene == nullptr) return nullptr;
        scene->clock = idle_clock(solution_, type);
        scene->copy.start_day(solution_, type, scene->clock);
        return scene;
    }

    /// Ends a run of edits, and returns what they have added to the cost.
    double settle(Scene& scene) {
        if (!std::exchange(scene.is_edited, true)) edited_.push_back(&scene);
        const float busy = scene.clock.busy;
        const double added = cargoes_.settle(*scene.cargo, scene.copy.settle());
        if (has_windows && scene.trip >= 0) {
            const float longer = scene.clock.busy - busy;
            scene.longer += longer;
            for (Scene* other = scene.next_of_day; other != &scene; other = other->next_of_day)
                tell(scene, longer, *other);
        }
        return added;
    }

    /// Their order is the caller's to change.
    std::span<Scene*> edited() { return edited_; }

    /// Makes in the solution what differs from it. False if nothing does.
    bool perform(VehicleChoice& vehicles) {
        splices_.clear();
        for (const Scene* scene : edited_) {
            if (scene->trip < 0) continue;
            const kernel::Splice whole{scene->trip, scene->first + 1, scene->last,
                                       scene->copy.inner_nodes()};
            if (const auto change = what_differs(solution_, whole)) splices_.push_back(*change);
        }
        bool is_changed = !splices_.empty();
        splice(solution_, splices_);
        for (const Scene* scene : edited_) {
            if (scene->trip >= 0) continue;
            const std::span<const int> nodes = scene->copy.inner_nodes();
            vehicles.open_day({scene->cargo->type}, {nodes.begin(), nodes.end()});
            is_changed = true;
        }
        return is_changed;
    }

private:
    static constexpr bool has_windows = Time == kernel::Timing::windows;

    struct KnownDay {
        std::uint64_t rehearsal = 0;
        Scene* first = nullptr;
    };

    Scene* add(int trip, Cargoes::Cargo* cargo) {
        if (count_ == most_scenes || cargo == nullptr) return nullptr;
        Scene& scene = scenes_[count_++];
        scene.trip = trip;
        scene.cargo = cargo;
        scene.is_edited = false;
        return &scene;
    }

    /// The first that was copied of the scene's day, which may be this one.
    Scene& first_of_day(Scene& scene) {
        KnownDay& day = days_[solution_.trip(scene.trip).day];
        if (day.rehearsal != rehearsal_) day = {rehearsal_, &scene};
        return *day.first;
    }

    DayClock& clock_for(Scene& scene) {
        if constexpr (Time == kernel::Timing::none) return scene.clock;
        Scene& owner = has_windows ? scene : first_of_day(scene);
        if (&owner == &scene) scene.clock = clock_of(solution_, scene.trip);
        return owner.clock;
    }

    /// With windows each scene has a clock of its own, and hears of the others' edits.
    void join_day(Scene& scene) {
        const kernel::TripList& trips = solution_.day(solution_.trip(scene.trip).day).trips;
        scene.turn = static_cast<int>(std::ranges::find(trips, scene.trip) - trips.begin());
        scene.longer = 0;
        scene.next_of_day = &scene;
        std::swap(scene.next_of_day, first_of_day(scene).next_of_day);
        for (const Scene* other = scene.next_of_day; other != &scene; other = other->next_of_day) {
            if (other->longer != 0) tell(*other, other->longer, scene);
        }
    }

    static void tell(const Scene& edited, float longer, Scene& other) {
        const bool is_earlier =
            std::pair(edited.turn, edited.first) < std::pair(other.turn, other.first);
        other.copy.lengthen(is_earlier ? longer : 0, is_earlier ? 0 : longer);
    }

    kernel::Solution& solution_;
    Cargoes& cargoes_;
    std::uint64_t rehearsal_ = 0;
    std::vector<Scene> scenes_;
    std::size_t count_ = 0;
    std::vector<Scene*> edited_;
    std::vector<KnownTrip> trips_;
    std::vector<KnownDay> days_;
    std::vector<kernel::Splice> splices_;
};

}  // namespace rahyab::search

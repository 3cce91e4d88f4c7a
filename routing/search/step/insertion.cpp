#include "routing/search/step/insertion.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "routing/kernel/days/edits.hpp"

namespace rahyab::search {
namespace {

using kernel::Trip;
using Kind = Insertion::Kind;

/// Among many small trips, those of this many tasks beyond the near ones stand in for all the
/// others.
constexpr std::size_t further_tasks = 8;
/// In long trips, the legs beside this many tasks, and beside more when that finds nothing near.
constexpr int first_look = 12;
constexpr int widest_look = 48;

/// The first number from `first` on for which `holds` is false, or `last`. It has no branch that
/// depends on the answer.
template <typename Test>
int first_false(int first, int last, Test holds) {
    constexpr int few = 12;
    int count = last - first;
    for (; count > few; count /= 2) first += holds(first + count / 2) ? count - count / 2 : 0;
    int passed = 0;
    for (int at = first; at < first + count; ++at) passed += holds(at) ? 1 : 0;
    return first + passed;
}

}  // namespace

InsertionScan::InsertionScan(StepContext& context)
    : step_(context),
      work_(context.work),
      solution_(context.solution),
      pricer_(solution_, context.neighbours.driving_price),
      has_plain_terms_(pricer_.has_plain_terms()),
      leg_listed_in_(work_.task_count + 1) {
    const bool varies = work_.uses.varying_legs();
    if (work_.uses.task_windows) {
        varies ? specialise<Timing::windows, true>() : specialise<Timing::windows, false>();
    } else if (work_.uses.times) {
        varies ? specialise<Timing::sums, true>() : specialise<Timing::sums, false>();
    } else {
        varies ? specialise<Timing::none, true>() : specialise<Timing::none, false>();
    }
}

template <Timing Time, bool Varying>
void InsertionScan::specialise() {
    scan_ = &InsertionScan::scan<Time, Varying>;
    most_scanned_whole_ = Time == Timing::none && !Varying ? 60 : 30;
}

void InsertionScan::begin(int task, const ScanOptions& options) {
    task_ = task;
    demand_ = work_.dimensions > 0 ? work_.demand(task)[0] : Amount();
    options_ = options;
    // A narrow window leaves few positions in any trip, and they need not be near.
    short_trip_ =
        step_.neighbours.has_narrow_window[task] != 0 ? work_.task_count : most_scanned_whole_;
    refused_.clear();
    pricer_.may_enlarge = options.may_enlarge;
    passed_over_ = model::never;
}

bool InsertionScan::is_refused(Kind kind, int target, int position) const {
    return std::ranges::any_of(refused_, [&](const Refusal& refusal) {
        return refusal.kind == kind && refusal.target == target && refusal.first <= position &&
               position <= refusal.last;
    });
}

Insertion InsertionScan::best_in_days(double bound) {
    const int trips = static_cast<int>(solution_.trips().size());
    best_ = {};
    bound_ = std::min(bound, dearest_insertion);
    if (std::ssize(marks_) <= trips) {
        marks_.resize(trips + 1);
        listed_in_.resize(trips + 1);
        listed_.resize(trips + 1);
        places_.resize(2 * (trips + widest_look + 1));
    }
    ++number_;
    (this->*scan_)();
    // A new trip drives there and back, so it cannot beat a detour that is far shorter.
    if (work_.uses.trips && bound_ > step_.neighbours.transfer_distance[task_] / 2) {
        const bool is_rare = !options_.is_thorough && best_.exists();
        if (is_rare && !step_.random.chance(0.1)) return best_;
        for (int day = 0; day < std::ssize(solution_.days()); ++day) scan_new_trips(day);
    }
    return best_;
}

Insertion InsertionScan::best_between(int before, int after, double bound) {
    best_ = {};
    bound_ = std::min(bound, dearest_insertion);
    const int day = solution_.trip(solution_.where(std::max(before, after)).trip).day;
    const kernel::TripList& trips = solution_.day(day).trips;
    const auto place_of = [&](int task) {
        const auto [trip, position] = solution_.where(task);
        return std::pair(static_cast<int>(std::ranges::find(trips, trip) - trips.begin()),
                         position);
    };
    const int count = working_trips(solution_, day);
    const auto [first_turn, behind] = before < 0 ? std::pair(-1, 0) : place_of(before);
    const auto [last_turn, ahead] = after < 0 ? std::pair(count, 0) : place_of(after);
    if (work_.rules[solution_.day(day).type].may_serve[task_] == 0) return best_;
    for (int turn = std::max(first_turn, 0); turn <= std::min(last_turn, count - 1); ++turn) {
        const int last = turn == last_turn ? ahead : solution_.trip(trips[turn]).last();
        for (int at = turn == first_turn ? behind + 1 : 1; at <= last; ++at) {
            if (is_refused(Kind::in_trip, trips[turn], at)) continue;
            for (const int node : work_.nodes_of(task_)) {
                const double cost = pricer_.price(trips[turn], at, node);
                if (cost >= bound_ || step_.random.chance(options_.blink_rate)) continue;
                best_ = {cost, Kind::in_trip, trips[turn], at, node};
                bound_ = cost;
            }
        }
    }
    scan_new_trips(day, first_turn + 1, last_turn);
    return best_;
}

Insertion InsertionScan::best_new_trip() {
    best_ = {};
    bound_ = dearest_insertion;
    for (int day = 0; day < std::ssize(solution_.days()); ++day) scan_new_trips(day);
    return best_;
}

template <Timing Time, bool Varying>
void InsertionScan::scan() {
    const int trips = static_cast<int>(solution_.trips().size());
    scan_near<Time, Varying>();
    // For when the near trips are full: all short trips, and the likely places in the long ones.
    if (!best_.exists() && bound_ > 2 * step_.neighbours.reach[task_]) {
        bool has_long_trip = false;
        const auto look_at = [&](int index) {
            if (index < 0 || !may_take(solution_.trip(index))) return;
            const bool is_long = !is_short(solution_.trip(index));
            has_long_trip |= is_long;
            is_long ? list_ends(index) : scan_whole<Time, Varying>(index);
        };
        constexpr int many_trips = 100;
        constexpr int small_trip = 10;
        if (!options_.is_thorough && trips > many_trips && work_.task_count < small_trip * trips) {
            const auto further =
                step_.neighbours.of(task_).subspan(step_.neighbours.near(task_).size());
            for (const int task : further.first(std::min(further.size(), further_tasks)))
                look_at(solution_.where(task).trip);
        } else {
            for (int index = 0; index < trips; ++index) look_at(index);
        }
        if (has_long_trip) list_beside_neighbours(widest_look);
        choose<Time, Varying>();
    }
    // A long leg may pass by anywhere, so now and then everything is looked at. That chance falls
    // with the size of the problem, as the cost of looking rises.
    if ((!best_.exists() && options_.is_thorough) ||
        step_.random.chance((Time == Timing::none ? 20.0 : 2.0) / std::max(work_.task_count, 20))) {
        for (int index = 0; index < trips; ++index) scan_whole<Time, Varying>(index);
        choose<Time, Varying>();
    }
}

/// Looks at the trips just ruined, which have room, and at those of the nearest tasks.
template <Timing Time, bool Varying>
void InsertionScan::scan_near() {
    const std::span<const int> near = step_.neighbours.near(task_);
    // Listing without a branch is several times quicker here.
    const std::uint64_t number = number_;
    std::uint64_t* listed_in = listed_in_.data() + 1;
    int* listed = listed_.data();
    std::size_t count = 0;
    listed_in[-1] = number;
    const auto list = [&](int trip) {
        listed[count] = trip;
        count += std::exchange(listed_in[std::max(trip, -1)], number) != number ? 1 : 0;
    };
    for (const int trip : solution_.edited_trips()) list(trip);
    for (const int task : near) list(solution_.where(task).trip);
    if (near.size() > Neighbours::usual_near) {
        const std::size_t all = std::exchange(count, 0);
        for (std::size_t at = 0; at < all; ++at) {
            listed[count] = listed[at];
            count += work_.rules[solution_.trip(listed[at]).type].may_serve[task_] != 0 ? 1 : 0;
        }
    }

    // The trips with room go first, because a place in them rules most of the others out.
    bool has_long_trip = false;
    std::size_t roomy = 0;
    for (std::size_t at = 0; at < count; ++at) {
        const Trip& trip = solution_.trip(listed[at]);
        has_long_trip |= !is_short(trip);
        std::swap(listed[at], listed[roomy]);
        roomy += trip.room >= demand_ ? 1 : 0;
    }
    if (has_long_trip) list_beside_neighbours(first_look);
    for (std::size_t at = 0; at < count; ++at) {
        if (at == roomy) choose<Time, Varying>();
        if (is_short(solution_.trip(listed[at]))) scan_whole<Time, Varying>(listed[at]);
    }
    choose<Time, Varying>();
}

inline bool InsertionScan::is_short(const Trip& trip) const {
    return trip.tasks() <= short_trip_;
}

inline bool InsertionScan::may_take(const Trip& trip) const {
    const kernel::VehicleRules& rules = work_.rules[trip.type];
    const Amount overload = min(excess(demand_, trip.room), demand_);
    if (overload.value * trip.share * solution_.prices.overload >= std::max(bound_, 1e-12) &&
        !(options_.may_enlarge && pricer_.enlarging_cost(trip, task_) < bound_)) {
        return false;
    }
    return trip.day >= 0 && trip.tasks() > 0 && rules.may_serve[task_] != 0 &&
           step_.is_own[trip.visits[1].task] != 0;
}

[[gnu::always_inline]] inline const TripTerms& InsertionScan::terms_of(int index) {
    Mark& mark = marks_[index];
    if (std::exchange(mark.priced_in, number_) == number_) return mark.terms;
    const Trip& trip = solution_.trip(index);
    if (has_plain_terms_) {
        mark.terms.surcharge = pricer_.overload_cost(trip, task_);
    } else {
        pricer_.find_terms(index, task_, mark.terms);
    }
    if (work_.uses.floors && !step_.floors.has_room(trip, task_))
        mark.terms.surcharge = model::never;
    return mark.terms;
}

inline void InsertionScan::prefetch(const Trip& trip, int position) const {
    const kernel::Legs& legs = *work_.rules[trip.type].legs;
    for (const int node : work_.nodes_of(task_))
        legs.prefetch(trip.visits[position - 1].node, node, trip.visits[position].node);
}

/// The legs from and to a site are long, so they pass tasks that are near neither end.
inline void InsertionScan::list_ends(int index) {
    if (std::exchange(marks_[index].ends_in, number_) == number_) return;
    const Trip& trip = solution_.trip(index);
    terms_of(index);
    leg_listed_in_[trip.visits[1].task + 1] = number_;
    for (const int at : {1, trip.last()}) {
        prefetch(trip, at);
        places_[place_count_++] = {index, at};
    }
}

/// In long trips, only the legs beside the nearest tasks and at the ends are looked at.
void InsertionScan::list_beside_neighbours(int wanted) {
    leg_listed_in_[0] = number_;
    for (const int neighbour : step_.neighbours.of(task_)) {
        const auto [index, position] = solution_.where(neighbour);
        if (index < 0) continue;
        if (wanted-- == 0) break;
        const Trip& trip = solution_.trip(index);
        if (marks_[index].ends_in != number_) {
            if (is_short(trip) || !may_take(trip)) continue;
            list_ends(index);
        }
        for (const int at : {position, position + 1}) {
            const kernel::Visit& next = trip.visits[at];
            prefetch(trip, at);
            places_[place_count_] = {index, at};
            place_count_ +=
                std::exchange(leg_listed_in_[next.task + 1], number_) != number_ ? 1 : 0;
        }
    }
}

template <Timing Time, bool Varying>
[[gnu::always_inline]] inline double InsertionScan::estimate(const Trip& trip,
                                                             const TripTerms& terms,
                                                             const Mode& mode, int position) const {
    const int before = trip.visits[position - 1].node;
    const kernel::Visit& next = trip.visits[position];
    // Where legs vary, the usual ones are far quicker to read and rank the places nearly alike.
    const float old_cost =
        Varying ? work_.rules[trip.type].legs->cost(before, next.node) : next.leg.cost;
    Detour detour{mode.to.cost(before) + mode.from.cost(next.node) - old_cost};
    if constexpr (Time != Timing::none) {
        detour.in = mode.to.seconds(before);
        detour.out = mode.from.seconds(next.node);
    }
    if constexpr (Time != Timing::none)
        detour.cost += pricer_.time_cost<Time>(trip, terms, position, detour, mode.span);
    return detour.cost;
}

template <Timing Time>
[[gnu::always_inline]] inline InsertionScan::Mode InsertionScan::mode_of(const Trip& trip,
                                                                         int node) const {
    const kernel::Legs& legs = *work_.rules[trip.type].legs;
    Mode mode{node, legs.to(node), legs.from(node), legs.service(node).cost};
    if constexpr (Time != Timing::none) mode.span = solution_.editor().span_of(legs, node, task_);
    return mode;
}

template <Timing Time, bool Varying>
void InsertionScan::scan_whole(int index) {
    const Trip& trip = solution_.trip(index);
    if (!may_take(trip) || std::exchange(marks_[index].whole_in, number_) == number_) return;
    const TripTerms& terms = terms_of(index);
    if (terms.surcharge - terms.waiting_credit * terms.waiting.value >= bound_) return;
    int first = 1;
    int last = trip.last();
    if constexpr (Time == Timing::windows) {
        solution_.editor().head(trip, last - 1);
        solution_.editor().tail(trip, first);
        // Of the positions that are too early or too late, only the least so stays.
        const Seconds open(solution_.windows()[task_].open);
        const Seconds close(solution_.windows()[task_].close);
        const kernel::TimeSpan* tails = trip.tails.data() + last;
        first = first_false(
            first, last, [&](int at) { return DetourPricer::is_due(terms, *(tails - at)) < open; });
        last = first_false(first, last, [&](int at) {
            return DetourPricer::leaves(terms, trip.heads[at]) <= close;
        });
    }

    for (const int node : work_.nodes_of(task_)) {
        const Mode mode = mode_of<Time>(trip, node);
        // Finding the least needs no branch.
        double lowest = model::never;
        int best = first;
        for (int position = first; position <= last; ++position) {
            const double cost = estimate<Time, Varying>(trip, terms, mode, position);
            best = cost < lowest ? position : best;
            lowest = std::min(lowest, cost);
        }
        add_candidate(lowest + terms.surcharge + mode.cost, index, best, node, first, last);
    }
}

/// Makes a candidate of each listed place.
template <Timing Time, bool Varying>
void InsertionScan::weigh_places() {
    const std::span<const kernel::Where> places(places_.data(), std::exchange(place_count_, 0));
    if (places.empty()) return;
    // Windows are left to take(), because reading them here would renew whole trips.
    constexpr Timing quick = Time == Timing::windows ? Timing::sums : Time;
    for (const int node : work_.nodes_of(task_)) {
        int type = solution_.trip(places.front().trip).type;
        Mode mode = mode_of<Time>(solution_.trip(places.front().trip), node);
        for (const auto [index, position] : places) {
            const Trip& trip = solution_.trip(index);
            const TripTerms& terms = marks_[index].terms;
            if (std::exchange(type, trip.type) != trip.type) mode = mode_of<Time>(trip, node);
            add_candidate(
                estimate<quick, Varying>(trip, terms, mode, position) + terms.surcharge + mode.cost,
                index, position, node, 0, 0);
        }
    }
}

[[gnu::always_inline]] inline void InsertionScan::add_candidate(double cost, int trip, int position,
                                                                int node, int first, int last) {
    if (candidate_count_ == candidates_.size()) candidates_.resize(2 * candidate_count_ + 64);
    Candidate& candidate = candidates_[candidate_count_];
    candidate.cost = cost;
    candidate.trip = trip;
    candidate.position = position;
    candidate.node = node;
    candidate.first = first;
    candidate.last = last;
    candidate_count_ += cost < bound_ ? 1 : 0;
}

template <Timing Time, bool Varying>
void InsertionScan::choose() {
    weigh_places<Time, Varying>();
    while (candidate_count_ > 0) {
        std::size_t cheapest = 0;
        double lowest = model::never;
        for (std::size_t at = 0; at < candidate_count_; ++at) {
            cheapest = candidates_[at].cost < lowest ? at : cheapest;
            lowest = std::min(lowest, candidates_[at].cost);
        }
        if (lowest >= bound_) break;
        const Candidate candidate = candidates_[cheapest];
        if (take(candidate)) break;
        candidates_[cheapest] = candidates_[--candidate_count_];
        if (candidate.first == candidate.last) continue;

        const Trip& trip = solution_.trip(candidate.trip);
        const TripTerms& terms = marks_[candidate.trip].terms;
        const Mode mode = mode_of<Time>(trip, candidate.node);
        for (int at = candidate.first; at <= candidate.last; ++at) {
            if (at == candidate.position) continue;
            add_candidate(
                estimate<Time, Varying>(trip, terms, mode, at) + terms.surcharge + mode.cost,
                candidate.trip, at, candidate.node, at, at);
        }
    }
    candidate_count_ = 0;
}

inline bool InsertionScan::take(const Candidate& candidate) {
    // The same place can come up again in this scan.
    if (step_.random.chance(options_.blink_rate)) passed_over_ = candidate.cost;
    if (candidate.cost == passed_over_ ||
        (!refused_.empty() && is_refused(Kind::in_trip, candidate.trip, candidate.position))) {
        return false;
    }
    const TripTerms& terms = marks_[candidate.trip].terms;
    const bool needs_pricing =
        terms.needs_pricing || (work_.uses.task_windows && candidate.first == 0);
    const double cost = needs_pricing
                            ? pricer_.price(candidate.trip, candidate.position, candidate.node)
                            : candidate.cost;
    if (cost < bound_) {
        best_ = {cost, Kind::in_trip, candidate.trip, candidate.position, candidate.node};
        bound_ = cost;
    }
    constexpr double rounding = 1e-4;
    return cost <= candidate.cost + rounding * std::abs(candidate.cost);
}

void InsertionScan::scan_new_trips(int day, int first, int last) {
    const kernel::VehicleRules& rules = work_.rules[solution_.day(day).type];
    const int trips = working_trips(solution_, day);
    if (trips == 0 || trips >= rules.most_trips || rules.may_serve[task_] == 0) return;
    for (int turn = first; turn <= std::min(trips, last); ++turn) {
        if (is_refused(Kind::new_trip, day, turn)) continue;
        const bool is_last = turn == trips && rules.unloads_last;
        for (const int node : work_.nodes_of(task_)) {
            for (const int transfer : is_last ? rules.last_transfers : rules.transfers) {
                const double cost = pricer_.price_new_trip(day, turn, node, transfer, bound_);
                if (cost >= bound_ || step_.random.chance(options_.blink_rate)) continue;
                best_ = {cost, Kind::new_trip, day, turn, node, transfer};
                bound_ = cost;
            }
        }
    }
}

}  // namespace rahyab::search

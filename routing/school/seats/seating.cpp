#include "routing/school/seats/seating.hpp"

#include <algorithm>

namespace rahyab::school {

Seating::Seating(const Catchments& catchments, std::vector<Bus> buses, double left_out_cost)
    : catchments_(&catchments),
      left_out_cost_(left_out_cost),
      home_(static_cast<int>(catchments.of_stop.size())),
      buses_(std::move(buses)),
      loads_(buses_.size() + 1),
      prices_(loads_.size()),
      bus_of_stop_(home_, closed),
      stops_of_bus_(loads_.size()),
      riders_(home_ + 2),
      counts_(catchments.other_riders),
      choices_(catchments.claims.size()),
      without_seat_(choices_.size()),
      chosen_(choices_.size(), {home_}),
      place_among_riders_(choices_.size()),
      is_touched_(loads_.size()),
      labels_(loads_.size()) {
    bus_of_stop_.resize(riders_.size(), static_cast<int>(buses_.size()));
    counts_.resize(riders_.size());
    buses_.push_back({static_cast<int>(choices_.size()) + 1});
    for (const int index : catchments.students) {
        const model::Student& student = catchments.problem->students[index];
        without_seat_[index] =
            student.may_walk
                ? Choice{home_ + 1, student.metres_to_school * catchments.cost_per_metre}
                : Choice{home_, cost_of_claims(catchments.claims[index])};
        enter(index, without_seat_[index]);
    }
}

double Seating::change(std::span<const Change> changes, double limit) {
    undo_walking_cost_ = walking_cost_;
    undo_moves_.clear();
    undo_changes_.clear();
    undo_prices_.clear();
    for (const int bus : touched_) is_touched_[bus] = 0;
    touched_.clear();
    choose_again(changes);

    double bound = lower_bound();
    if (bound <= limit) {
        for (const auto [stop, old_bus] : undo_changes_) {
            if (old_bus == closed) offer(stop);
        }
        bound = balance(limit);
        for (const auto [stop, old_bus] : undo_changes_) {
            if ((bound <= limit ? bus_of_stop_[stop] : old_bus) == closed) withdraw(stop);
        }
    }
    if (bound > limit) undo();
    return bound;
}

void Seating::revert() {
    for (const auto [stop, old_bus] : undo_changes_) {
        if (old_bus == closed) withdraw(stop);
        if (bus_of_stop_[stop] == closed) offer(stop);
    }
    undo();
}

void Seating::offer(int stop) {
    for (const auto& [student, cost] : catchments_->of_stop[stop])
        choices_[student].push_back({stop, cost});
}

void Seating::withdraw(int stop) {
    for (const Catchments::Walker& walker : catchments_->of_stop[stop]) {
        std::vector<Choice>& choices = choices_[walker.student];
        *std::find_if(choices.rbegin(), choices.rend(),
                      [stop](Choice it) { return it.stop == stop; }) = choices.back();
        choices.pop_back();
    }
}

inline bool Seating::takes(int bus, int student) const {
    return bus != closed && (!catchments_->has_needs || buses_[bus].type == any_type ||
                             catchments_->problem->students[student].may_ride(buses_[bus].type));
}

double Seating::lower_bound() const {
    double bound = cost();
    for (const int bus : touched_) bound -= prices_[bus] * free_seats(bus);
    return bound;
}

inline void Seating::touch(int bus) {
    if (is_touched_[bus] != 0) return;
    is_touched_[bus] = 1;
    touched_.push_back(bus);
    undo_prices_.push_back(prices_[bus]);
}

void Seating::move(int student, Choice to) {
    undo_moves_.push_back({student, chosen_[student]});
    move_unrecorded(student, to);
}

[[gnu::flatten]] void Seating::move_unrecorded(int student, Choice to) {
    const Choice from = chosen_[student];
    touch(bus_of_stop_[from.stop]);
    touch(bus_of_stop_[to.stop]);
    std::vector<int>& others = riders_[from.stop];
    place_among_riders_[others.back()] = place_among_riders_[student];
    others[place_among_riders_[student]] = others.back();
    others.pop_back();
    --counts_[from.stop];
    --loads_[bus_of_stop_[from.stop]];
    if (from.stop == home_) {
        unmet_claims_ -= catchments_->claims[student];
    } else {
        walking_cost_ -= from.cost;
    }
    enter(student, to);
}

inline void Seating::enter(int student, Choice to) {
    place_among_riders_[student] = counts_[to.stop]++;
    riders_[to.stop].push_back(student);
    ++loads_[bus_of_stop_[to.stop]];
    if (to.stop == home_) {
        unmet_claims_ += catchments_->claims[student];
    } else {
        walking_cost_ += to.cost;
    }
    chosen_[student] = to;
}

/// The stop must have no riders.
void Seating::set_bus(int stop, int bus) {
    if (bus_of_stop_[stop] != closed) std::erase(stops_of_bus_[bus_of_stop_[stop]], stop);
    if (bus != closed) stops_of_bus_[bus].push_back(stop);
    bus_of_stop_[stop] = bus;
}

/// Applies the changes and lets everybody whom they touch choose at the present prices.
void Seating::choose_again(std::span<const Change> changes) {
    for (const auto [stop, bus] : changes) {
        if (bus == bus_of_stop_[stop]) continue;
        while (!riders_[stop].empty())
            move(riders_[stop].back(), without_seat_[riders_[stop].back()]);
        undo_changes_.push_back({stop, bus_of_stop_[stop]});
        set_bus(stop, bus);
    }
    for (const Transfer& displaced : undo_moves_) {
        Choice best = without_seat_[displaced.student];
        for (const Choice choice : choices_[displaced.student]) {
            if (takes(bus_of_stop_[choice.stop], displaced.student) && prefers(choice, best, 1))
                best = choice;
        }
        move_unrecorded(displaced.student, best);
    }
    for (const Change& change : undo_changes_) {
        if (bus_of_stop_[change.stop] == closed) continue;
        for (const auto& [student, cost] : catchments_->of_stop[change.stop]) {
            const Choice offer{change.stop, cost};
            if (prefers(offer, chosen_[student], 0) && takes(bus_of_stop_[change.stop], student))
                move(student, offer);
        }
    }
}

/// On a tie a student leaves a bus that would be overfull, which spares a search later.
bool Seating::prefers(Choice offer, Choice held, int seats_taken) const {
    const double gain = value(held) - value(offer);
    return gain > 0 || (gain == 0 && free_seats(bus_of_stop_[held.stop]) < seats_taken &&
                        free_seats(bus_of_stop_[offer.stop]) > 0);
}

double Seating::balance(double limit) {
    // The list grows on the way.
    for (std::size_t next = 0; next < touched_.size();) {
        const int bus = touched_[next++];
        while (free_seats(bus) < 0) {
            push_one_out(bus);
            if (const double bound = lower_bound(); bound > limit) return bound;
        }
    }
    for (std::size_t next = 0; next < touched_.size();) {
        const int bus = touched_[next++];
        while (free_seats(bus) > 0 && prices_[bus] > 0) {
            pull_one_in(bus);
            if (const double bound = lower_bound(); bound > limit) return bound;
        }
    }
    return cost();
}

void Seating::start_labels(int bus) {
    for (const int reached : reached_) labels_[reached] = {};
    reached_.clear();
    reach(bus, 0, {});
}

void Seating::reach(int bus, double distance, Transfer by) {
    Label& label = labels_[bus];
    if (distance >= label.distance || label.settled) return;
    if (label.distance == model::never) reached_.push_back(bus);
    label.distance = distance;
    label.by = by;
}

/// -1 if there is none. On a tie, one with a free seat.
int Seating::nearest_unsettled() const {
    int nearest = -1;
    double least = model::never;
    for (const int bus : reached_) {
        const Label& label = labels_[bus];
        if (label.settled || label.distance > least) continue;
        if (label.distance == least && free_seats(bus) <= 0) continue;
        nearest = bus;
        least = label.distance;
    }
    return nearest;
}

/// Labels the buses that this one's riders could change to. A free seat that is to be had for
/// nothing ends the search, which is the usual case where walking is free.
void Seating::reach_from(int bus) {
    const double here = labels_[bus].distance;
    const bool has_needs = catchments_->has_needs;
    // Most of the search's time is spent here, and the compiler cannot tell that these stay put.
    const int* const bus_of_stop = bus_of_stop_.data();
    const double* const prices = prices_.data();
    const Label* const labels = labels_.data();
    const int no_bus = bus_of_stop[home_];
    const double price = prices[bus];
    for (const int stop : stops_of_bus_[bus]) {
        for (const int student : riders_[stop]) {
            const double base = here - (chosen_[student].cost + price);
            const Choice& stays = without_seat_[student];
            if (base + stays.cost < labels[no_bus].distance)
                reach(no_bus, base + stays.cost, {student, stays});
            for (const Choice& choice : choices_[student]) {
                const int other = bus_of_stop[choice.stop];
                if (other == closed) continue;
                const double distance = base + choice.cost + prices[other];
                if (distance >= labels[other].distance) [[likely]]
                    continue;
                if (has_needs && !takes(other, student)) continue;
                reach(other, distance, {student, choice});
                if (distance <= here && free_seats(other) > 0) return;
            }
        }
    }
}

/// Shifts students along the cheapest chain from an overfull bus to a free seat.
void Seating::push_one_out(int bus) {
    start_labels(bus);
    int end = bus;
    for (; free_seats(end) <= 0; end = nearest_unsettled()) {
        labels_[end].settled = true;
        reach_from(end);
    }
    for (const int reached : reached_) {
        if (!labels_[reached].settled) continue;
        touch(reached);
        prices_[reached] += std::max(0.0, labels_[end].distance - labels_[reached].distance);
    }
    while (end != bus) {
        const Transfer by = labels_[end].by;
        end = bus_of_student(by.student);
        move(by.student, by.to);
    }
}

/// Lowers prices until a student comes to this bus by some chain, or its own price is zero.
void Seating::pull_one_in(int bus) {
    start_labels(bus);
    int giver = bus;
    double drop = prices_[bus];
    for (int near = bus; near >= 0 && labels_[near].distance < drop; near = nearest_unsettled()) {
        labels_[near].settled = true;
        if (labels_[near].distance + prices_[near] < drop) {
            giver = near;
            drop = labels_[near].distance + prices_[near];
        }
        if (prices_[near] == 0) break;
        for (const int stop : stops_of_bus_[near]) {
            const double base = labels_[near].distance + prices_[near];
            for (const auto& [student, cost] : catchments_->of_stop[stop]) {
                if (!takes(near, student)) continue;
                reach(bus_of_student(student), base + cost - value(chosen_[student]),
                      {student, {stop, cost}});
            }
        }
    }
    for (const int reached : reached_) {
        if (!labels_[reached].settled) continue;
        touch(reached);
        prices_[reached] = std::max(0.0, prices_[reached] - (drop - labels_[reached].distance));
    }
    prices_[giver] = 0;
    while (giver != bus) {
        const Transfer by = labels_[giver].by;
        giver = bus_of_stop_[by.to.stop];
        move(by.student, by.to);
    }
}

void Seating::undo() {
    for (const Change& change : undo_changes_) {
        const std::vector<int>& riders = riders_[change.stop];
        while (!riders.empty()) move_unrecorded(riders.back(), without_seat_[riders.back()]);
        set_bus(change.stop, change.bus);
    }
    // Backwards, so that each student ends where they began. Stops that were never open are passed.
    for (auto it = undo_moves_.rbegin(); it != undo_moves_.rend(); ++it) {
        if (bus_of_stop_[it->to.stop] != closed) move_unrecorded(it->student, it->to);
    }
    for (std::size_t at = 0; at < touched_.size(); ++at) prices_[touched_[at]] = undo_prices_[at];
    walking_cost_ = undo_walking_cost_;
}

}  // namespace rahyab::school

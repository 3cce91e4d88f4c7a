#include "routing/school/seating.hpp"

#include <algorithm>

namespace rahyab::school {

Catchments::Catchments(const model::SchoolProblem& problem)
    : students(static_cast<int>(problem.students.size())), of_stop(problem.buses.tasks.size()) {
    for (int student = 0; student < students; ++student) {
        for (const model::Walk& walk : problem.students[student].walks) {
            of_stop[walk.stop].push_back({student, walk.metres * problem.cost_per_metre_walked});
        }
    }
}

Seating::Seating(const Catchments& catchments, std::vector<int> seats, double left_out_cost)
    : catchments_(&catchments),
      left_out_cost_(left_out_cost),
      home_(static_cast<int>(catchments.of_stop.size())),
      seats_(std::move(seats)),
      loads_(seats_.size() + 1),
      prices_(loads_.size()),
      bus_of_stop_(home_ + 1, closed),
      stops_of_bus_(loads_.size()),
      riders_(home_ + 1),
      choices_(catchments.students),
      chosen_(catchments.students, {home_, left_out_cost}),
      labels_(loads_.size()) {
    bus_of_stop_[home_] = static_cast<int>(seats_.size());
    seats_.push_back(catchments.students + 1);
    loads_.back() = catchments.students;
    for (int student = 0; student < catchments.students; ++student) {
        riders_[home_].push_back(student);
    }
    place_among_riders_ = riders_[home_];
}

std::vector<int> Seating::stops() const {
    std::vector<int> stops;
    stops.reserve(chosen_.size());
    for (const Choice& choice : chosen_) {
        stops.push_back(choice.stop == home_ ? model::no_stop : choice.stop);
    }
    return stops;
}

double Seating::change(std::span<const Change> changes, double limit) {
    const double old_walking_cost = walking_cost_;
    undo_moves_.clear();
    undo_changes_.clear();
    undo_prices_ = prices_;
    choose_again(changes);

    double bound = lower_bound();
    if (bound <= limit) {
        for (const auto [stop, old_bus] : undo_changes_) {
            if (old_bus != closed) continue;
            for (const auto& [student, cost] : catchments_->of_stop[stop]) {
                choices_[student].push_back({stop, cost});
            }
        }
        bound = balance(limit);
        for (const auto [stop, old_bus] : undo_changes_) {
            if ((bound <= limit ? bus_of_stop_[stop] : old_bus) != closed) continue;
            for (const Catchments::Walker& walker : catchments_->of_stop[stop]) {
                std::vector<Choice>& choices = choices_[walker.student];
                const int gone = stop;
                *std::find_if(choices.rbegin(), choices.rend(),
                              [gone](Choice it) { return it.stop == gone; }) = choices.back();
                choices.pop_back();
            }
        }
    }
    if (bound > limit) {
        undo();
        walking_cost_ = old_walking_cost;
    }
    return bound;
}

double Seating::lower_bound() const {
    double bound = cost();
    for (std::size_t bus = 0; bus < prices_.size(); ++bus) {
        bound += prices_[bus] * (loads_[bus] - seats_[bus]);
    }
    return bound;
}

void Seating::move(int student, Choice to) {
    undo_moves_.push_back({student, chosen_[student]});
    move_unrecorded(student, to);
}

void Seating::move_unrecorded(int student, Choice to) {
    const Choice from = chosen_[student];
    std::vector<int>& others = riders_[from.stop];
    place_among_riders_[others.back()] = place_among_riders_[student];
    others[place_among_riders_[student]] = others.back();
    others.pop_back();
    place_among_riders_[student] = static_cast<int>(riders_[to.stop].size());
    riders_[to.stop].push_back(student);

    --loads_[bus_of_stop_[from.stop]];
    ++loads_[bus_of_stop_[to.stop]];
    walking_cost_ += (to.stop == home_ ? 0 : to.cost) - (from.stop == home_ ? 0 : from.cost);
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
    const Choice stay_home{home_, left_out_cost_};
    for (const auto [stop, bus] : changes) {
        if (bus == bus_of_stop_[stop]) continue;
        while (!riders_[stop].empty()) move(riders_[stop].back(), stay_home);
        undo_changes_.push_back({stop, bus_of_stop_[stop]});
        set_bus(stop, bus);
    }
    for (const Transfer& displaced : undo_moves_) {
        Choice best = stay_home;
        for (const Choice choice : choices_[displaced.student]) {
            if (bus_of_stop_[choice.stop] != closed && prefers(choice, best, 1)) best = choice;
        }
        move_unrecorded(displaced.student, best);
    }
    for (const Change& change : undo_changes_) {
        if (bus_of_stop_[change.stop] == closed) continue;
        for (const auto& [student, cost] : catchments_->of_stop[change.stop]) {
            const Choice offer{change.stop, cost};
            if (prefers(offer, chosen_[student], 0)) move(student, offer);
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
    const int buses = static_cast<int>(seats_.size()) - 1;
    for (int bus = 0; bus < buses; ++bus) {
        while (free_seats(bus) < 0) {
            push_one_out(bus);
            if (const double bound = lower_bound(); bound > limit) return bound;
        }
    }
    for (int bus = 0; bus < buses; ++bus) {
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

/// Shifts students along the cheapest chain from an overfull bus to a free seat.
void Seating::push_one_out(int bus) {
    start_labels(bus);
    int end = bus;
    for (; free_seats(end) <= 0; end = nearest_unsettled()) {
        labels_[end].settled = true;
        for (const int stop : stops_of_bus_[end]) {
            for (const int student : riders_[stop]) {
                const double base = labels_[end].distance - value(chosen_[student]);
                reach(bus_of_stop_[home_], base + left_out_cost_,
                      {student, {home_, left_out_cost_}});
                for (const Choice choice : choices_[student]) {
                    const int other = bus_of_stop_[choice.stop];
                    if (other != closed) reach(other, base + value(choice), {student, choice});
                }
            }
        }
    }
    for (const int reached : reached_) {
        if (!labels_[reached].settled) continue;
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
                reach(bus_of_student(student), base + cost - value(chosen_[student]),
                      {student, {stop, cost}});
            }
        }
    }
    for (const int reached : reached_) {
        if (!labels_[reached].settled) continue;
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
    const Choice stay_home{home_, left_out_cost_};
    for (const Change& change : undo_changes_) {
        while (!riders_[change.stop].empty())
            move_unrecorded(riders_[change.stop].back(), stay_home);
        set_bus(change.stop, change.bus);
    }
    // Backwards, so that each student ends where they began. Stops that were never open are passed.
    for (auto it = undo_moves_.rbegin(); it != undo_moves_.rend(); ++it) {
        if (bus_of_stop_[it->to.stop] != closed) move_unrecorded(it->student, it->to);
    }
    prices_ = undo_prices_;
}

double loss_per_student_left_out(const model::SchoolProblem& problem, double route_cost) {
    if (problem.left_out_cost != model::never) return problem.fare + problem.left_out_cost;
    double metres = 0;
    for (const model::Student& student : problem.students) {
        if (!student.walks.empty()) metres += student.walks.back().metres;
    }
    return 1 + route_cost + metres * problem.cost_per_metre_walked;
}

std::vector<int> assign_students(const model::SchoolProblem& problem, const model::Plan& routes) {
    // Where walking is free, the shortest walks are still the best of the cheapest assignments.
    model::SchoolProblem walking = problem;
    if (walking.cost_per_metre_walked == 0) {
        walking.cost_per_metre_walked = 1;
        walking.left_out_cost = model::never;
    }
    std::vector<int> seats;
    std::vector<Seating::Change> stops;
    for (const model::Route& route : routes.routes) {
        for (const model::Call& call : route.calls) {
            if (call.kind != model::CallKind::task) continue;
            stops.push_back({call.index, static_cast<int>(seats.size())});
        }
        seats.push_back(
            static_cast<int>(std::min(problem.buses.vehicle_types[route.vehicle_type].capacity[0],
                                      static_cast<double>(problem.students.size()))));
    }
    const Catchments catchments(walking);
    Seating seating(catchments, std::move(seats), loss_per_student_left_out(walking, 0));
    seating.change(stops);
    return seating.stops();
}

}  // namespace rahyab::school

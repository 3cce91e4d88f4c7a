#include "routing/kernel/days/mode_choice.hpp"

#include <algorithm>
#include <limits>

#include "routing/kernel/days/timetable.hpp"
#include "routing/kernel/days/window_choice.hpp"

namespace rahyab::kernel {
namespace {

/// Lateness must outweigh any cost in a label, yet not round it away.
constexpr double dearest_second = 1e5;

}  // namespace

void ModeChooser::improve_edits(int reach) {
    if (!work_.uses.modes) return;
    settles_ = false;
    // The list grows as choices spill into the next trip, and those trips need no turn of their
    // own.
    const std::size_t edited = solution_.edited_trips().size();
    for (std::size_t entry = 0; entry < edited; ++entry) {
        const int index = solution_.edited_trips()[entry];
        const Trip& trip = solution_.trip(index);
        if (trip.day < 0 || trip.same_front >= trip.size()) continue;
        int offset = 0;
        for (const int other : solution_.day(trip.day).trips) {
            if (other == index) break;
            offset += solution_.trip(other).last();
        }
        improve(trip.day, offset + trip.same_front - reach,
                offset + trip.last() - trip.same_back + reach);
    }
}

void ModeChooser::improve_day(int day) {
    settle(solution_, day);
    if (!work_.uses.modes || solution_.day(day).trips.empty()) return;
    settles_ = true;
    improve(day, 0, std::numeric_limits<int>::max() - 1);
}

void ModeChooser::try_at_random(int day, Random& random) {
    if (!work_.uses.modes || solution_.day(day).trips.empty()) return;
    day_ = day;
    settles_ = true;
    list_slots(0, std::numeric_limits<int>::max() - 1);
    chosen_.clear();
    for (const Slot& slot : slots_) {
        labels_.clear();
        add_labels(slot, {keeps_sites_});
        chosen_.push_back(random.chance(0.4) ? slot.node
                                             : labels_[random.below(labels_.size())].node);
    }
    try_chosen();
}

void ModeChooser::set_windows(int day, Seconds leave) {
    day_ = day;
    settles_ = false;
    list_slots(0, std::numeric_limits<int>::max() - 1);
    chosen_ = first_windows(solution_, day, leave, no_break).nodes;
    exchange();
}

/// `first` and `last` count the visits of the whole day.
void ModeChooser::improve(int day, int first, int last) {
    day_ = day;
    list_slots(first, last);
    const bool has_choice_of_site = !keeps_sites_ && work_.uses.site_windows;
    if (!try_rule({keeps_sites_})) {
        if (has_choice_of_site) try_rule({true});
        if (settles_) try_rule({.keeps_sites = keeps_sites_, .keeps_way_to_work = true});
    }
    if (solution_.day(day).cost.lateness > Seconds()) {
        try_rule({keeps_sites_, std::min(solution_.prices.lateness, dearest_second)});
    }
    if (work_.uses.several_windows) choose_windows();
}

/// The first windows in reach give the earliest return, and those for a later start may give a
/// shorter day.
void ModeChooser::choose_windows() {
    const Day& day = solution_.day(day_);
    const VehicleRules& rules = work_.rules[day.type];
    const auto is_done = [&] { return day.times.waiting + day.times.lateness <= time_slack; };
    if (is_done()) return;
    list_slots(0, std::numeric_limits<int>::max() - 1);
    const auto try_from = [&](Seconds leave, int break_leg) {
        WindowChoice choice = first_windows(solution_, day_, leave, break_leg);
        chosen_ = std::move(choice.nodes);
        if (!std::ranges::equal(chosen_, slots_, {}, {}, &Slot::node)) try_chosen();
        return choice.next_leave;
    };
    const int most_starts = settles_ && rules.type->may_leave_late ? 12 : 1;
    Seconds leave = solution_.trip(day.trips.front()).opening.earliest;
    for (int start = 0; start < most_starts && leave < rules.shift_close && !is_done(); ++start) {
        Seconds next = try_from(leave, no_break);
        // The break stays where it is, but in a short day it may go anywhere.
        constexpr int short_day = 8;
        for (int leg = 0; day.has_break && leg + 1 < std::ssize(slots_); ++leg) {
            const Slot& slot = slots_[leg + 1];
            if (std::ssize(slots_) <= short_day || trip_of(slot).break_after == slot.position - 1)
                next = min(next, try_from(leave, leg));
        }
        leave = next;
    }
}

void ModeChooser::list_slots(int first, int last) {
    slots_.clear();
    anchor_ = -1;
    has_end_anchor_ = false;
    const TripList& trips = solution_.day(day_).trips;
    int offset = 0;
    for (int turn = 0; turn < std::ssize(trips) && offset <= last; ++turn) {
        const Trip& trip = solution_.trip(trips[turn]);
        const int end = std::min(trip.last(), last + 1 - offset);
        for (int at = std::max(turn == 0 ? 0 : 1, first - offset); at <= end; ++at) {
            if (slots_.empty() && at > 0) anchor_ = trip.visits[at - 1].node;
            slots_.push_back({turn, at, trip.visits[at].node});
            has_end_anchor_ = offset + at > last;
        }
        offset += trip.last();
    }
}

bool ModeChooser::try_rule(Rule rule) {
    return !choose(rule) || try_chosen();
}

bool ModeChooser::try_chosen() {
    const DayCost before = solution_.day(day_).cost;
    const bool was_drivable = solution_.day(day_).is_drivable;
    exchange();
    const DayCost& after = solution_.day(day_).cost;
    // Later choices may mend the hours, but no other one mends a refused load.
    const bool is_unloaded = work_.uses.streams && solution_.prices.overload == forbidden &&
                             after.overload < before.overload - 1e-9;
    if (!was_drivable || is_unloaded || solution_.prices.rise(before, after) < 0) return true;
    exchange();
    return false;
}

/// So that a site that is shut, or refuses the load, does not win on distance.
double ModeChooser::site_cost(const Slot& slot, int node) const {
    const VehicleRules& rules = work_.rules[solution_.day(day_).type];
    const double stay = rules.standing_price * work_.standing[node].value;
    if (work_.uses.streams && work_.nodes[node].is_transfer) {
        constexpr double refusal = 1e12;
        for (const int dimension : work_.problem.sites[work_.nodes[node].site].refused) {
            if (trip_of(slot).load[dimension] > Amount()) return refusal;
        }
    }
    if (!work_.uses.site_windows || !work_.nodes[node].is_transfer) return stay;
    const TripEditor& editor = solution_.editor();
    const int index = solution_.day(day_).trips[slot.turn];
    const Trip& trip = solution_.trip(index);
    const Seconds drive(
        rules.legs->usual(rules.legs->cell(trip.visits[slot.position - 1].node, node)).seconds);
    const Seconds arrive =
        join(solution_.before(index), editor.before_closing(trip)).earliest_end() + drive;
    const TimeSpan hours = editor.closing_of(rules, node);
    const Seconds lateness = excess(arrive, hours.latest) +
                             excess(hours.earliest, max(arrive, solution_.after(index).latest));
    return stay + std::min(solution_.prices.lateness, dearest_second) * lateness.value;
}

inline void ModeChooser::add_labels(const Slot& slot, Rule rule) {
    const VehicleRules& rules = work_.rules[solution_.day(day_).type];
    const bool is_kept = rule.keeps_way_to_work && (slot.position == 0 || work_.is_task(slot.node));
    if (is_kept || (has_end_anchor_ && &slot == &slots_.back())) {
        labels_.push_back({slot.node, -1, 0});
    } else if (work_.is_task(slot.node)) {
        for (const int node : work_.modes_beside(slot.node)) labels_.push_back({node, -1, 0});
    } else if (!work_.nodes[slot.node].is_transfer) {
        for (const int node : slot.position == 0 ? rules.starts : rules.ends)
            labels_.push_back({node, -1, 0});
    } else {
        const TripList& trips = solution_.day(day_).trips;
        const bool is_last = solution_.trip(trips[slot.turn + 1]).tasks() == 0;
        const std::size_t first = labels_.size();
        for (const int node : is_last ? rules.last_transfers : rules.transfers) {
            if (rule.keeps_sites && work_.nodes[node].site != work_.nodes[slot.node].site) continue;
            labels_.push_back(
                {node, -1, site_cost(slot, node) + rule.second_price * work_.standing[node].value});
        }
        if (labels_.size() == first) labels_.push_back({slot.node, -1, 0});
    }
}

bool ModeChooser::choose(Rule rule) {
    const Legs& legs = *work_.rules[solution_.day(day_).type].legs;
    labels_.assign(1, {anchor_, -1, 0});
    int earlier = 0;
    int present_before = anchor_;
    double present_cost = 0;
    for (const Slot& slot : slots_) {
        const Trip& trip = trip_of(slot);
        const Seconds hour(trip.visits[slot.position].hour);
        const double share = work_.uses.load_costs ? trip.hauls[slot.position].share : 0;
        const auto weigh = [&](const Leg& leg) {
            return leg.cost + share * leg.full_cost + rule.second_price * leg.seconds;
        };
        const int first = static_cast<int>(labels_.size());
        add_labels(slot, rule);
        bool is_present_allowed = false;
        for (Label& label : std::span(labels_).subspan(first)) {
            const double own = label.cost + weigh(legs.service(label.node));
            double least = model::never;
            for (int from = earlier; from < first; ++from) {
                const Label& source = labels_[from];
                const double drive =
                    source.node < 0 ? 0 : weigh(legs.at(legs.cell(source.node, label.node), hour));
                if (source.node == present_before && label.node == slot.node) {
                    present_cost += drive + own;
                    is_present_allowed = true;
                }
                label.previous = source.cost + drive < least ? from : label.previous;
                least = std::min(least, source.cost + drive);
            }
            label.cost = least + own;
        }
        if (!is_present_allowed) present_cost = model::never;
        present_before = slot.node;
        earlier = first;
    }

    const auto best =
        std::ranges::min_element(labels_.begin() + earlier, labels_.end(), {}, &Label::cost);
    if (best->cost + 1e-9 * std::abs(best->cost) >= present_cost) return false;
    chosen_.resize(slots_.size());
    int label = static_cast<int>(best - labels_.begin());
    for (int& node : chosen_ | std::views::reverse) {
        node = labels_[label].node;
        label = labels_[label].previous;
    }
    return true;
}

void ModeChooser::exchange() {
    const TripEditor& editor = solution_.editor();
    const TripList& trips = solution_.day(day_).trips;
    TripList changed;
    const auto replace = [&](int turn, int position, int node) {
        editor.replace(solution_.edit_trip(trips[turn]), position, node);
        if (changed.empty() || changed.back() != trips[turn]) changed.push_back(trips[turn]);
    };
    for (std::size_t at = 0; at < slots_.size(); ++at) {
        Slot& slot = slots_[at];
        if (slot.node == chosen_[at]) continue;
        std::swap(slot.node, chosen_[at]);
        replace(slot.turn, slot.position, slot.node);
        if (work_.nodes[slot.node].is_transfer) replace(slot.turn + 1, 0, slot.node);
    }
    for (const int index : changed) {
        Trip& trip = solution_.edit_trip(index);
        editor.sum_up(trip);
        editor.finish(trip, std::clamp(trip.same_front, 1, trip.last()));
    }
    if (settles_) {
        settle(solution_, day_);
    } else {
        solution_.reprice(day_);
    }
}

}  // namespace rahyab::kernel

// A copy of a part of one trip, in a form that is quick to scan and to edit.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "routing/search/rehearsal/times.hpp"

namespace rahyab::search {

/// One way to serve a task that is to be placed, as one table of legs has it.
struct Visitor {
    int node = 0;
    kernel::Legs::Lane to{};
    kernel::Legs::Lane from{};
    kernel::Leg service;
    Stay stay;
    float weight = 0;  ///< Of its load, where that has a price.
};

/// Its first and last visit stay. Each stands for all of the day that lies beyond it, as that was
/// when it was copied.
template <kernel::Timing Time, bool Varying>
class Excerpt {
public:
    static constexpr int most_legs = 128;

    struct Place {
        float cost;
        int leg;
    };

    /// Copies the visits from `first` to `last`. Without windows, a day's excerpts share a clock.
    void copy(const kernel::Solution& solution, int index, int first, int last, DayClock& clock) {
        const kernel::Trip& trip = solution.trip(index);
        begin(solution, trip.type, clock, last - first);
        const kernel::Visit* visits = trip.visits.data() + first;
        nodes_[0] = visits[0].node;
        for (int leg = 0; leg < last - first; ++leg) {
            const kernel::Visit& next = visits[leg + 1];
            nodes_[leg + 1] = next.node;
            costs_[leg] = next.leg.cost;
            if constexpr (has_times) seconds_[leg] = next.leg.seconds;
            if (has_windows && next.task >= 0) stays_[leg + 1] = stay_at(next.node, next.task);
            if constexpr (Varying) {
                conditions_[leg] = conditions_at(trip, first + leg + 1);
                set_leg(leg, next.leg);
            }
        }
        if constexpr (has_windows) copy_times(index, first, last);
        pad();
    }

    /// Becomes the empty day of an idle vehicle.
    void start_day(const kernel::Solution& solution, int type, DayClock& clock) {
        begin(solution, type, clock, 1);
        nodes_[0] = rules_->starts.front();
        nodes_[1] = rules_->ends.front();
        const Seconds leave(rules_->type->shift.open);
        conditions_[0] = {&table_->period_at(leave)};
        stays_[0] = {as_float(leave), endless_seconds};
        stays_[1] = {0, as_float(rules_->shift_close)};
        link(0);
        count_leg(0, 1);
    }

    const kernel::Legs* table() const { return table_; }
    /// The visitor then serves every excerpt with the same table. It is filled in place, because
    /// copying what has just been written stalls the processor.
    [[gnu::always_inline]] void describe(Visitor& visitor, int node, int task) const {
        visitor.node = node;
        visitor.to = table_->to(node);
        visitor.from = table_->from(node);
        visitor.service = table_->service(node);
        if constexpr (has_times) visitor.stay = stay_at(node, task);
        if constexpr (Varying) visitor.weight = weight_of(task);
    }

    /// Takes out the visits from `first` up to `end`, counted from the excerpt's first.
    void erase(int first, int end) {
        count_leg(first - 1, -1);
        for (int at = first; at < end; ++at) {
            Visitor leaving;
            describe(leaving, nodes_[at], work_->nodes[nodes_[at]].task);
            count_leg(at, -1);
            count_visit(leaving, at, -1);
            // A break after the visit stays.
            if constexpr (has_windows)
                stays_[first - 1].seconds += stays_[at].seconds - leaving.stay.seconds;
        }
        for (int at = end; at <= legs_; ++at) move_visit(at, at - (end - first));
        legs_ -= end - first;
        link(first - 1);
        count_leg(first - 1, 1);
    }

    void insert(const Visitor& visitor, int leg) {
        count_leg(leg, -1);
        for (int later = legs_++; later > leg; --later) move_visit(later, later + 1);
        nodes_[leg + 1] = visitor.node;
        if constexpr (has_windows) stays_[leg + 1] = visitor.stay;
        if constexpr (Varying) conditions_[leg + 1] = conditions_[leg];
        link(leg);
        link(leg + 1);
        count_leg(leg, 1);
        count_leg(leg + 1, 1);
        count_visit(visitor, leg + 1, 1);
    }

    /// Ends a run of edits, and returns what they have added to the cost.
    float settle() {
        pad();
        float added = std::exchange(added_cost_, 0);
        if constexpr (has_times) {
            const float before = clock_->cost();
            const float lateness = lateness_;
            if constexpr (has_windows) find_times();
            if constexpr (!has_windows) clock_->busy += std::exchange(added_seconds_, 0);
            added += (clock_->cost() - before) + clock_->lateness_price * (lateness_ - lateness);
        }
        return added;
    }

    /// With windows: the day before or after the excerpt has grown by so much, at another's cost.
    void lengthen(float before, float after) {
        stays_[0].seconds += before;
        stays_[legs_].seconds += after;
        stays_[legs_].close = greater(stays_[legs_].close - after, stays_[legs_].open);
        find_times();
    }

    /// Its cost holds the visitor's own work. From `bound` up, that may be a rough figure.
    [[gnu::always_inline]] Place best_place(const Visitor& visitor, double bound) const {
        const float own = own_cost(visitor) - (has_times ? clock_->cost() : 0);
        float least = 0;
        if (has_times && visitor.from.stride == 2) {
            least = scan<2>(visitor);
        } else {
            const bool is_symmetric = !has_times && !Varying && visitor.to.stride == 1 &&
                                      visitor.to.cells == visitor.from.cells;
            least = is_symmetric ? scan_symmetric(visitor) : scan<1>(visitor);
        }
        if (Varying && least + own < bound) {
            const int first = std::max(0, Least::index_of(least) - 1);
            Least exact(first);
            exact.add(costs_of(visitor, exact_detours(visitor, first), first));
            least = exact.value();
        }
        return {least + own, Least::index_of(least)};
    }

    /// About what erasing it would save, but for lateness and waiting.
    [[gnu::always_inline]] float cost_of_visit(int at) const {
        const int node = nodes_[at];
        const float direct = table_->cost(nodes_[at - 1], nodes_[at + 1]);
        float cost = costs_[at - 1] + costs_[at] + table_->service(node).cost -
                     (Varying ? conditions_[at].dearer * direct : direct);
        if constexpr (has_times) cost += clock_->standing_price * as_float(work_->standing[node]);
        if constexpr (Varying)
            cost += conditions_[at].carrying * weight_of(work_->nodes[node].task);
        return cost;
    }

    /// Keeps best_place() off a leg. Give what it returns to unbar() before any edit.
    float bar(int leg) { return std::exchange(costs_[leg], barred_leg); }
    void unbar(int leg, float cost) { costs_[leg] = cost; }

    /// Those between the first and the last.
    std::span<const int> inner_nodes() const { return std::span(nodes_).subspan(1, legs_ - 1); }

private:
    using Least = LeastOf<most_legs>;

    /// As the cost of a leg, it makes every detour there too dear.
    static constexpr float barred_leg = -1e20F;
    static constexpr bool has_times = Time != kernel::Timing::none;
    static constexpr bool has_windows = Time == kernel::Timing::windows;

    /// What a leg and its detours depend on, where legs vary. No edit moves its hour or load.
    struct Conditions {
        const kernel::Legs::Period* period = nullptr;
        float load_share = 0;
        float carrying = 0;  ///< What a unit of weight costs between here and the site.
        float dearer = 1;    ///< The leg's cost against its usual one.
        float slower = 1;
    };

    /// The legs to and from a visitor, at several places.
    struct Detours {
        Floats cost;
        Floats in;
        Floats out;
    };

    template <typename Item>
    using ByVisit = std::array<Item, most_legs + lanes + 1>;

    void begin(const kernel::Solution& solution, int type, DayClock& clock, int legs) {
        solution_ = &solution;
        work_ = &solution.work();
        rules_ = &work_->rules[type];
        table_ = rules_->legs;
        clock_ = &clock;
        legs_ = legs;
        added_cost_ = added_seconds_ = lateness_ = 0;
    }

    Conditions conditions_at(const kernel::Trip& trip, int position) const {
        const kernel::Visit& next = trip.visits[position];
        const kernel::Legs::Period* period = &table_->period_at(Seconds(next.hour));
        if (!work_->uses.load_costs) return {period};
        const kernel::Haul& haul = trip.hauls[position];
        const double there = haul.before + next.leg.full_cost / 2;
        const bool delivers = work_->problem.flow == model::Flow::delivery;
        const double carrying = delivers ? there : trip.hauls.back().before - there;
        return {period, static_cast<float>(haul.share),
                static_cast<float>(carrying * rules_->shares[rules_->weight])};
    }

    void copy_times(int index, int first, int last) {
        const kernel::Trip& trip = solution_->trip(index);
        if (trip.break_after > first && trip.break_after < last)
            stays_[trip.break_after - first].seconds += as_float(rules_->driver_break->length);
        kernel::TimeSpan front = solution_->editor().head(trip, first);
        kernel::TimeSpan back = solution_->editor().tail(trip, last);
        if (solution_->day(trip.day).trips.size() > 1) {
            front = join(solution_->before(index), front);
            back = join(back, solution_->after(index));
        }
        stays_[0] = as_stay(front);
        stays_[legs_] = as_stay(back);
        clock_->limit = as_float(rules_->longest_day - front.lateness - back.lateness);
        find_times();
    }

    /// A scan reads whole sets of lanes.
    void pad() {
        const int last = nodes_[legs_];
        for (int lane = 0; lane < lanes; ++lane) nodes_[legs_ + lane + 1] = last;
        for (int lane = 0; lane < lanes; ++lane) costs_[legs_ + lane] = barred_leg;
        for (int lane = 0; Varying && lane < lanes; ++lane)
            conditions_[legs_ + lane] = conditions_[0];
    }

    [[gnu::always_inline]] void set_leg(int leg, const kernel::Leg& drive) {
        costs_[leg] = drive.cost;
        if constexpr (has_times) seconds_[leg] = drive.seconds;
        if constexpr (Varying) {
            Conditions& own = conditions_[leg];
            const kernel::Leg usual = table_->usual(table_->cell(nodes_[leg], nodes_[leg + 1]));
            costs_[leg] += own.load_share * drive.full_cost;
            // A leg that waits for a closure to end says nothing of the pace.
            constexpr float most = 4;
            if (usual.cost > 0) own.dearer = lesser(costs_[leg] / usual.cost, most);
            if (usual.seconds > 0) own.slower = lesser(drive.seconds / usual.seconds, most);
        }
    }

    [[gnu::always_inline]] void link(int leg) {
        const std::size_t cell = table_->cell(nodes_[leg], nodes_[leg + 1]);
        set_leg(leg,
                Varying ? table_->in_period(*conditions_[leg].period, cell) : table_->usual(cell));
    }

    [[gnu::always_inline]] void move_visit(int from, int to) {
        nodes_[to] = nodes_[from];
        costs_[to] = costs_[from];
        if constexpr (has_times) seconds_[to] = seconds_[from];
        if constexpr (has_windows) stays_[to] = stays_[from];
        if constexpr (Varying) conditions_[to] = conditions_[from];
    }

    [[gnu::always_inline]] Stay stay_at(int node, int task) const {
        const float seconds =
            static_cast<float>(work_->standing[node].value) + table_->service(node).seconds;
        if constexpr (!has_windows) return {0, 0, seconds};
        const model::Window& window = solution_->windows()[task];
        return {static_cast<float>(window.open), as_float(Seconds(window.close)), seconds};
    }

    float weight_of(int task) const {
        const bool counts = Varying && work_->uses.load_costs;
        return counts ? static_cast<float>(work_->demand(task)[rules_->weight].value) : 0;
    }

    // The clock prices all of a day, so these take off what the tables hold for the time of moving.

    [[gnu::always_inline]] float own_cost(const Visitor& visitor) const {
        if constexpr (!has_times) return visitor.service.cost;
        return visitor.service.cost - clock_->standing_price * visitor.service.seconds;
    }

    [[gnu::always_inline]] void count_leg(int leg, float sign) {
        added_cost_ += sign * costs_[leg];
        if constexpr (has_times) added_cost_ -= sign * clock_->standing_price * seconds_[leg];
        if constexpr (has_times && !has_windows) added_seconds_ += sign * seconds_[leg];
    }

    [[gnu::always_inline]] void count_visit(const Visitor& visitor, int at, float sign) {
        added_cost_ += sign * own_cost(visitor);
        if constexpr (has_times && !has_windows) added_seconds_ += sign * visitor.stay.seconds;
        if constexpr (Varying) added_cost_ += sign * conditions_[at].carrying * visitor.weight;
    }

    /// Forwards and backwards in one loop, so that neither waits for its own last result.
    void find_times() {
        float leave = stays_[0].open + stays_[0].seconds;
        float done = stays_[0].seconds;
        float due = stays_[legs_].close;
        float lateness = 0;
        for (int leg = 0, back = legs_ - 1; back >= 0; ++leg, --back) {
            leaves_[leg] = leave;
            done_[leg] = done;
            const Stay& next = stays_[leg + 1];
            const float arrive = leave + seconds_[leg];
            lateness += beyond(arrive, next.close);
            leave = greater(lesser(arrive, next.close), next.open) + next.seconds;
            done += seconds_[leg] + next.seconds;

            dues_[back] = due;
            const Stay& earlier = stays_[back];
            due = greater(lesser(due - (seconds_[back] + earlier.seconds), earlier.close),
                          earlier.open);
        }
        lateness_ = lateness;
        earliest_end_ = leave;
        latest_start_ = due;
        clock_->busy = done;
        clock_->least = leave - due + lateness;
    }

    /// `Width` is that of the table's cells. Where legs vary, the usual ones are far quicker to
    /// read, and each leg's own pace makes them a fair guess.
    template <int Width>
    [[gnu::always_inline]] Detours detours(const Visitor& visitor, int first) const {
        const int* ends = &nodes_[first];
        const auto [in_cost, in] = gather_cells<Width>(
            [&](int lane) { return visitor.to.cells + ends[lane] * visitor.to.stride; });
        const auto [out_cost, out] = gather_cells<Width>(
            [&](int lane) { return visitor.from.cells + ends[lane + 1] * std::ptrdiff_t{Width}; });
        if constexpr (!Varying) return {in_cost + out_cost, in, out};
        const Floats dearer = gather([&](int lane) { return conditions_[first + lane].dearer; });
        const Floats slower = gather([&](int lane) { return conditions_[first + lane].slower; });
        return {dearer * (in_cost + out_cost), slower * in, slower * out};
    }

    Detours exact_detours(const Visitor& visitor, int first) const {
        std::array<float, lanes> costs{};
        std::array<float, lanes> ins{};
        std::array<float, lanes> outs{};
        for (int lane = 0, leg = first; lane < lanes; ++lane, ++leg) {
            const Conditions& own = conditions_[leg];
            const kernel::Leg in =
                table_->in_period(*own.period, table_->cell(nodes_[leg], visitor.node));
            const kernel::Leg out =
                table_->in_period(*own.period, table_->cell(visitor.node, nodes_[leg + 1]));
            costs[lane] = in.cost + out.cost + own.load_share * (in.full_cost + out.full_cost);
            ins[lane] = in.seconds;
            outs[lane] = out.seconds;
        }
        return {load_floats(costs.data()), load_floats(ins.data()), load_floats(outs.data())};
    }

    [[gnu::always_inline]] Floats costs_of(const Visitor& visitor, const Detours& detour,
                                           int first) const {
        Floats cost = detour.cost - load_floats(&costs_[first]);
        if constexpr (Varying)
            cost += visitor.weight *
                    gather([&](int lane) { return conditions_[first + lane].carrying; });
        if constexpr (has_times) cost += time_costs(visitor.stay, detour, first);
        return cost;
    }

    /// What the lateness and the day's length cost with each detour.
    [[gnu::always_inline]] Floats time_costs(const Stay& stay, const Detours& detour,
                                             int first) const {
        const DayClock& clock = *clock_;
        const Floats direct = load_floats(&seconds_[first]);
        const Floats longer = detour.in + detour.out - direct;
        Floats cost{};
        Floats least_length = all_lanes(clock.least);
        if constexpr (has_windows) {
            const Floats open = all_lanes(stay.open);
            const Floats close = all_lanes(stay.close);
            const Floats leave = load_floats(&leaves_[first]);
            const Floats due = load_floats(&dues_[first]);
            const Floats onward = detour.out + stay.seconds;
            const Floats arrive = leave + detour.in;
            const Floats next = greater(lesser(arrive, close), open) + onward;
            const Floats late =
                beyond(arrive, close) + beyond(next, due) - beyond(leave + direct, due);
            cost = clock.lateness_price * late;
            if (!work_->uses.day_length) return cost;
            const Floats done = load_floats(&done_[first]);
            const Floats end = lesser(next, due) + (clock.busy - done - direct);
            const Floats start = greater(lesser(due - onward, close), open) - detour.in - done;
            least_length = greater(end, all_lanes(earliest_end_)) -
                           lesser(start, all_lanes(latest_start_)) + (late + lateness_);
        }
        return cost + clock.cost_at(greater(longer + (clock.busy + stay.seconds), least_length)) -
               clock.standing_price * longer;
    }

    template <int Width>
    [[gnu::always_inline]] float scan(const Visitor& visitor) const {
        int first = 0;
        int end = legs_;
        // Of the legs that are too early or too late, only the least so are looked at.
        if (has_windows && legs_ > 4 * lanes) {
            while (first + lanes < end && dues_[first + lanes] < visitor.stay.open) first += lanes;
            while (end - lanes > first && leaves_[end - lanes - 1] > visitor.stay.close)
                end -= lanes;
        }
        Least least(first);
        do {
            least.add(costs_of(visitor, detours<Width>(visitor, first), first));
            first += lanes;
        } while (first < end);
        return least.value();
    }

    /// The leg from a visitor to a visit is then also the one back, so each is read once.
    [[gnu::always_inline]] float scan_symmetric(const Visitor& visitor) const {
        const float* cells = visitor.from.cells;
        Least least(0);
        Floats out = all_lanes(cells[nodes_[0]]);
        int first = 0;
        do {
            const Floats earlier = std::exchange(
                out, gather([&](int lane) { return cells[nodes_[first + lane + 1]]; }));
            least.add(shifted_on(earlier, out) + out - load_floats(&costs_[first]));
            first += lanes;
        } while (first < legs_);
        return least.value();
    }

    const kernel::Solution* solution_ = nullptr;
    const kernel::Workspace* work_ = nullptr;
    const kernel::VehicleRules* rules_ = nullptr;
    const kernel::Legs* table_ = nullptr;
    DayClock* clock_ = nullptr;
    int legs_ = 0;
    float added_cost_ = 0;  ///< Since settle(), like the next.
    float added_seconds_ = 0;
    float lateness_ = 0;
    float earliest_end_ = 0;
    float latest_start_ = 0;

    ByVisit<int> nodes_{};
    ByVisit<Stay> stays_{};
    // Of the leg that leaves each visit.
    ByVisit<float> costs_{};
    ByVisit<float> seconds_{};
    ByVisit<float> leaves_{};  ///< The earliest that it begins.
    ByVisit<float> dues_{};    ///< The latest that it ends.
    ByVisit<float> done_{};    ///< How busy the day is before it.
    ByVisit<Conditions> conditions_{};
};

}  // namespace rahyab::search

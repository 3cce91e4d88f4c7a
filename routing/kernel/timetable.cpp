#include "routing/kernel/timetable.hpp"

#include <algorithm>
#include <cmath>

namespace rahyab::search {
namespace {

using model::never;

/// Steps through one tour. `Varying` says whether legs depend on the hour or the load; without
/// that, the times cached in the visits serve and no table is read.
template <bool Varying>
class Clock {
public:
    Clock(const Workspace& work, const Windows& windows, const Tour& tour)
        : work_(work),
          windows_(windows),
          tour_(tour),
          type_(*work.fleets[tour.type].type),
          legs_(*work.fleets[tour.type].legs),
          last_(tour.size() - 1) {}

    double first_leave() const { return std::max(type_.shift.open, tour_.earliest_leave); }

    /// Walks the day and tells `record` of each visit's drive and service.
    template <typename Record>
    Day forward(double leave, int break_after, Record record) const {
        Day day{.leave = leave, .break_after = break_after};
        double clock = leave;
        for (int at = 1; at <= last_; ++at) {
            if (at - 1 == break_after) {
                clock = std::max(clock, type_.driver_break->window.open);
                day.is_on_time &= clock <= type_.driver_break->window.close + time_slack;
                clock += type_.driver_break->seconds;
            }
            const int stop = tour_.visits[at].stop;
            const Leg drive = drive_to(at, clock);
            const Leg service = serve(at, std::max(drive.finish, windows_[stop].open));
            day.is_on_time &= service.start <= windows_[stop].close + time_slack;
            day.moving_seconds += (drive.finish - drive.start) + (service.finish - service.start);
            if constexpr (Varying) {
                const double share = tour_.pricing[at].load_share;
                const double next_share = at < last_ ? tour_.pricing[at + 1].load_share : 0;
                day.leg_cost += drive.cost + drive.full_cost * share + service.cost +
                                service.full_cost * (share + next_share) / 2;
            }
            clock = service.finish + work_.standing[stop];
            record(at, drive, service, clock);
        }
        day.back = clock;
        day.is_on_time &= clock <= type_.shift.close + time_slack && clock != never;
        return day;
    }

    /// The latest time to leave and still be back by `deadline`; tells `record` the latest start
    /// of each visit.
    template <typename Record>
    double backward(double deadline, int break_after, Record record) const {
        double clock = deadline;
        for (int at = last_; at > 0; --at) {
            const int stop = tour_.visits[at].stop;
            clock =
                std::min(latest_service(at, clock - work_.standing[stop]), windows_[stop].close);
            record(at, clock);
            clock = latest_drive(at, clock);
            if (at - 1 == break_after) {
                clock =
                    std::min(clock - type_.driver_break->seconds, type_.driver_break->window.close);
            }
        }
        return clock;
    }

    /// `earliest` is the day that leaves first and takes no break.
    Day shortest(const Day& earliest) const {
        if (!earliest.is_on_time) return earliest;
        const bool needs_break =
            type_.driver_break && earliest.back > type_.driver_break->window.close + time_slack;
        Day day = needs_break ? with_break(earliest) : without_idling(earliest);
        day.is_on_time &= day.seconds() <= type_.longest_day_seconds + time_slack;
        return day;
    }

    Day plain_forward(double leave, int break_after) const {
        return forward(leave, break_after, [](int, const Leg&, const Leg&, double) {});
    }

private:
    std::size_t drive_cell(int at) const {
        return legs_.cell(tour_.visits[at - 1].node, tour_.visits[at].node);
    }
    std::size_t service_cell(int at) const { return legs_.service_cell(tour_.visits[at].node); }

    Leg drive_to(int at, double clock) const {
        if constexpr (Varying) return legs_.travel(drive_cell(at), clock);
        return {clock, clock + tour_.visits[at].seconds, tour_.visits[at].cost};
    }

    Leg serve(int at, double clock) const {
        if (!work_.uses.streets) return {clock, clock};
        if constexpr (Varying) return legs_.travel(service_cell(at), clock);
        return {clock, clock + legs_.seconds(service_cell(at))};
    }

    double latest_drive(int at, double deadline) const {
        if constexpr (Varying) return legs_.latest_start(drive_cell(at), deadline);
        return deadline - tour_.visits[at].seconds;
    }

    double latest_service(int at, double deadline) const {
        if (!work_.uses.streets) return deadline;
        if constexpr (Varying) return legs_.latest_start(service_cell(at), deadline);
        return deadline - legs_.seconds(service_cell(at));
    }

    double idle_seconds(const Day& day) const {
        double standing = day.break_after < 0 ? 0 : type_.driver_break->seconds;
        for (const Visit& visit : tour_.visits) standing += work_.standing[visit.stop];
        return day.seconds() - day.moving_seconds - standing;
    }

    Day without_idling(const Day& day) const {
        if (!type_.may_leave_late || !day.is_on_time || idle_seconds(day) <= time_slack) return day;
        const double leave = backward(day.back, day.break_after, [](int, double) {});
        if (leave <= day.leave) return day;
        const Day later = plain_forward(leave, day.break_after);
        return later.is_on_time ? later : day;
    }

    /// Tries the places for the break that delay the next visit least.
    Day with_break(Day earliest) const {
        constexpr std::size_t most_tries = 8;
        const model::DriverBreak& pause = *type_.driver_break;
        std::vector<std::pair<double, int>> places;
        for (int at = 0; at < last_; ++at) {
            const double start = std::max(tour_.timing[at].depart, pause.window.open);
            if (start > pause.window.close + time_slack) break;
            const double arrive = drive_to(at + 1, start + pause.seconds).finish;
            if (arrive > tour_.timing[at + 1].latest + time_slack) continue;
            // Whole seconds, so that rounding does not reorder places that are equally good.
            const double delay =
                std::floor(std::max(0.0, arrive - tour_.timing[at + 1].start) + 0.5);
            places.emplace_back(delay, at);
        }
        std::ranges::sort(places);
        if (places.size() > most_tries) places.resize(most_tries);

        Day best = earliest;
        best.is_on_time = false;
        for (const auto& [delay, at] : places) {
            const Day day = without_idling(plain_forward(earliest.leave, at));
            if (!day.is_on_time) continue;
            if (!best.is_on_time || day.seconds() < best.seconds() - time_slack) best = day;
            if (idle_seconds(best) <= time_slack) break;
        }
        return best;
    }

    const Workspace& work_;
    const Windows& windows_;
    const Tour& tour_;
    const model::VehicleType& type_;
    const LegCosts& legs_;
    int last_;
};

void find_load_shares(const Workspace& work, Tour& tour) {
    for (Pricing& visit : tour.pricing) visit.load_share = 0;
    if (work.dimensions == 0) return;
    const int weight = work.problem.weight_dimension;
    const double unit = work.fleets[tour.type].shares[weight];
    const bool delivers = work.problem.flow == model::Flow::delivery;
    for (std::size_t trip = 0; trip < tour.trips.size(); ++trip) {
        double load = delivers ? tour.loads[trip * work.dimensions + weight] : 0;
        for (int at = tour.trips[trip].first; at < tour.trips[trip].closer; ++at) {
            tour.pricing[at].load_share = load * unit;
            load += (delivers ? -1 : 1) * work.demand(tour.visits[at].stop)[weight];
        }
        tour.pricing[tour.trips[trip].closer].load_share = load * unit;
    }
}

void find_earliest_ends(const Windows& windows, Tour& tour) {
    const double busy = tour.pricing.back().busy;
    double back = -never;
    for (int at = tour.size() - 1; at > 0; --at) {
        const double stay = tour.timing[at].depart - tour.timing[at].start;
        back = std::max(back,
                        windows[tour.visits[at].stop].open + stay + busy - tour.pricing[at].busy);
        tour.pricing[at].back_from = back;
    }
}

template <bool Varying, bool Priced>
void schedule_with(const Workspace& work, const Windows& windows, Tour& tour) {
    const Clock<Varying> clock(work, windows, tour);
    const double leave = clock.first_leave();
    tour.timing.resize(tour.visits.size());
    tour.timing[0] = {leave, leave};
    if constexpr (Priced) {
        tour.pricing.resize(tour.visits.size());
        tour.pricing[0] = {.leave_by = work.fleets[tour.type].type->may_leave_late ? never : leave};
    }
    if constexpr (Varying) find_load_shares(work, tour);

    const auto record = [&](int at, const Leg& drive, const Leg& service, double depart) {
        tour.timing[at].start = service.start;
        tour.timing[at].depart = depart;
        if constexpr (Priced) {
            const Pricing& before = tour.pricing[at - 1];
            Pricing& here = tour.pricing[at];
            const double busy_on_arrival = before.busy + drive.finish - drive.start;
            here.leg_cost = drive.cost + drive.full_cost * here.load_share;
            here.carrying = before.carrying + drive.full_cost + service.full_cost;
            here.busy = busy_on_arrival + depart - service.start;
            here.leave_by =
                std::min(before.leave_by, windows[tour.visits[at].stop].close - busy_on_arrival);
        }
    };
    tour.day = clock.forward(leave, -1, record);
    tour.timing[0].latest =
        clock.backward(work.fleets[tour.type].type->shift.close, -1,
                       [&](int at, double latest) { tour.timing[at].latest = latest; });
    if constexpr (Priced) {
        find_earliest_ends(windows, tour);
        tour.day = clock.shortest(tour.day);
    }
}

}  // namespace

void schedule(const Workspace& work, const Windows& windows, Tour& tour) {
    if (work.uses.varying_legs) {
        schedule_with<true, true>(work, windows, tour);
    } else if (work.uses.day_length) {
        schedule_with<false, true>(work, windows, tour);
    } else {
        schedule_with<false, false>(work, windows, tour);
    }
}

Day shortest_day(const Workspace& work, const Windows& windows, const Tour& tour) {
    if (work.uses.varying_legs || work.uses.day_length) return tour.day;
    const Clock<false> clock(work, windows, tour);
    return work.uses.times ? clock.shortest(tour.day) : Day{.leave = clock.first_leave()};
}

}  // namespace rahyab::search

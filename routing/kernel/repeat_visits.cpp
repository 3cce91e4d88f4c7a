#include "routing/kernel/repeat_visits.hpp"

#include <algorithm>

#include "routing/kernel/timetable.hpp"

namespace rahyab::search {
namespace {

const Tour& tour_with(const Change& change, int task) {
    return change.tour(change.solution().tour_of[task]);
}

const Timing& timing_of(const Change& change, int task) {
    const Tour& tour = tour_with(change, task);
    return tour.timing[tour.position_of(task)];
}

}  // namespace

Siblings served_siblings(const Workspace& work, const Solution& solution, int task) {
    Siblings siblings{work.problem.tasks[task].follows, work.follower[task]};
    while (siblings.before >= 0 && solution.tour_of[siblings.before] < 0) {
        siblings.before = work.problem.tasks[siblings.before].follows;
    }
    while (siblings.after >= 0 && solution.tour_of[siblings.after] < 0) {
        siblings.after = work.follower[siblings.after];
    }
    return siblings;
}

void lift_cuts(const Workspace& work, Change& change, int task, Siblings siblings) {
    const std::vector<model::Task>& tasks = work.problem.tasks;
    const auto [before, after] = siblings;
    if (before >= 0) {
        rewindow(work, change, before, {change.windows()[before].open, tasks[before].window.close});
    }
    if (after >= 0) {
        rewindow(work, change, after, {tasks[after].window.open, change.windows()[after].close});
    }
    model::Window window = tasks[task].window;
    if (before >= 0) {
        const double start = timing_of(change, before).start;
        window.open = std::max(window.open, start + tasks[task].least_gap_seconds);
    }
    if (after >= 0) {
        const double latest = timing_of(change, after).latest;
        window.close = std::min(window.close, latest - tasks[after].least_gap_seconds);
    }
    change.set_window(task, window);
}

double CutRange::draw(Random& random) const {
    switch (random.below(5)) {
        case 0:
            return earliest;
        case 1:
            return without_waiting;
        case 2:
            // Later cuts make the second visit wait, but let the first be pushed back.
            return without_waiting +
                   (latest - without_waiting) * random.uniform() * random.uniform();
        default:
            return random.uniform(earliest, without_waiting);
    }
}

std::optional<CutRange> cut_range(const Workspace& work, const Change& change, int earlier,
                                  int later) {
    const double gap = work.problem.tasks[later].least_gap_seconds;
    const Timing& first = timing_of(change, earlier);
    const Timing& second = timing_of(change, later);
    if (!(first.start + gap <= second.latest + time_slack)) return std::nullopt;
    const double without_waiting = std::max(first.start, second.start - gap);
    // Without a shift or a window nothing else bounds the cut.
    const double horizon = without_waiting + tour_with(change, earlier).day.seconds();
    const double latest = std::min({second.latest - gap, first.latest, horizon});
    return CutRange{first.start, without_waiting, std::max(latest, without_waiting)};
}

bool set_cut(const Workspace& work, Change& change, int earlier, int later, double cut) {
    const model::Task& first = work.problem.tasks[earlier];
    const model::Task& second = work.problem.tasks[later];
    const double open = std::max(second.window.open, cut + second.least_gap_seconds);
    rewindow(work, change, earlier,
             {change.windows()[earlier].open, std::min(first.window.close, cut)});
    rewindow(work, change, later, {open, change.windows()[later].close});
    return tour_with(change, earlier).is_drivable && tour_with(change, later).is_drivable;
}

void rewindow(const Workspace& work, Change& change, int task, model::Window window) {
    change.set_window(task, window);
    const int tour = change.solution().tour_of[task];
    if (tour >= 0) refresh(work, change.windows(), change.edit(tour));
}

}  // namespace rahyab::search

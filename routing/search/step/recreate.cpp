#include "routing/search/step/recreate.hpp"

#include <algorithm>
#include <cmath>

namespace rahyab::search {
namespace {

using model::never;

enum class Order { shuffled, largest, farthest, nearest, narrowest, opens_first, closes_last };

/// The weights of Christiaens and Vanden Berghe (2020).
Order draw_order(const Workspace& work, Random& random) {
    using enum Order;
    static constexpr Order orders[] = {shuffled,    shuffled,   shuffled,  shuffled,    largest,
                                       largest,     largest,    largest,   farthest,    farthest,
                                       nearest,     narrowest,  narrowest, opens_first, opens_first,
                                       closes_last, closes_last};
    constexpr int without_windows = 11;
    return orders[random.below(work.uses.task_windows ? std::ssize(orders) : without_windows)];
}

double sort_key(const Workspace& work, Order order, int task, int dimension) {
    const model::Window& window = work.problem.tasks[task].window;
    switch (order) {
        case Order::largest:
            return work.dimensions > 0 ? -work.demand(task)[dimension] : 0;
        case Order::farthest:
            return -work.remoteness[task];
        case Order::nearest:
            return work.remoteness[task];
        case Order::narrowest:
            return window.close - window.open;
        case Order::opens_first:
            return window.open;
        default:
            return -window.close;
    }
}

/// A stable sort that is quick on the dozen tasks of a step.
template <typename Item, typename Key>
void sort_stably(std::vector<Item>& items, Key key) {
    constexpr std::size_t few = 32;
    if (items.size() > few) {
        std::ranges::stable_sort(items, {}, key);
        return;
    }
    for (std::size_t next = 1; next < items.size(); ++next) {
        const Item item = items[next];
        std::size_t at = next;
        for (; at > 0 && key(item) < key(items[at - 1]); --at) items[at] = items[at - 1];
        items[at] = item;
    }
}

}  // namespace

Recreate::Recreate(const Workspace& work, Change& change, ModeChooser& modes, FloorCheck& floors,
                   Random& random)
    : work_(work),
      change_(change),
      modes_(modes),
      floors_(floors),
      random_(random),
      scan_(work, change, floors, random),
      alone_(work.fleets.size() * work.task_count, std::nan("")),
      given_windows_(given_windows(work.problem)) {}

void Recreate::sort(std::vector<int>& tasks) {
    random_.shuffle(tasks);
    const Order order = draw_order(work_, random_);
    if (order != Order::shuffled) {
        const int dimension = random_.below(work_.dimensions);
        keyed_.clear();
        for (const int task : tasks)
            keyed_.emplace_back(sort_key(work_, order, task, dimension), task);
        sort_stably(keyed_, [](const auto& keyed) { return keyed.first; });
        for (std::size_t at = 0; at < tasks.size(); ++at) tasks[at] = keyed_[at].second;
    }
    // Not always: a lesser task sometimes has to go first for all of them to fit.
    if (work_.uses.priorities && random_.chance(0.8)) {
        sort_stably(tasks, [&](int task) { return -work_.importance[task]; });
    }
}

double Recreate::insert(int task, const Leeway& leeway, double bound) {
    return insert_found(task, leeway, [&] {
        const Insertion alone = best_new_tour(task);
        if (alone.exists() && work_.problem.preferences.use_every_vehicle) return alone;
        const Insertion joined = scan_.best_in_tours(std::min(bound, alone.cost));
        return joined.exists() || alone.cost >= bound ? joined : alone;
    });
}

bool Recreate::insert_apart(int task) {
    const auto find = [&] {
        const Insertion trip =
            work_.uses.trips && random_.chance(0.7) ? scan_.best_new_trip() : Insertion{};
        return trip.exists() ? trip : any_new_tour(task);
    };
    return insert_found(task, {.blink_rate = 0.3}, find) != never;
}

bool Recreate::is_possible(int task) {
    for (int type = 0; type < std::ssize(work_.fleets); ++type) {
        if (work_.fleets[type].count > 0 && cost_alone(task, type) != never) return true;
    }
    return false;
}

/// The scan cannot see floors, breaks and gaps in full, so its choice may be refused and the next
/// best tried.
template <typename Find>
double Recreate::insert_found(int task, const Leeway& leeway, Find find) {
    scan_.begin(task, leeway);
    refused_types_.clear();
    Siblings siblings;
    model::Window before_window;
    model::Window after_window;
    if (work_.uses.gaps) {
        siblings = served_siblings(work_, change_.solution(), task);
        const std::vector<int>& tour_of = change_.solution().tour_of;
        if (const int before = siblings.before; before >= 0) {
            before_window = change_.windows()[before];
            scan_.refuse(tour_of[before], 0, change_.tour(tour_of[before]).position_of(before));
        }
        if (const int after = siblings.after; after >= 0) {
            after_window = change_.windows()[after];
            const Tour& tour = change_.tour(tour_of[after]);
            scan_.refuse(tour_of[after], tour.position_of(after) + 1, tour.size());
        }
        lift_cuts(work_, change_, task, siblings);
    }

    constexpr int most_attempts = 12;
    for (int attempt = 0; attempt < most_attempts; ++attempt) {
        const Insertion at = find();
        if (!at.exists()) break;
        if (try_insertion(task, at, siblings)) return at.cost;
        refuse(at, attempt);
    }
    if (siblings.before >= 0) rewindow(work_, change_, siblings.before, before_window);
    if (siblings.after >= 0) rewindow(work_, change_, siblings.after, after_window);
    return never;
}

void Recreate::refuse(const Insertion& at, int attempt) {
    if (at.tour < 0) {
        refused_types_.push_back(at.type);
        return;
    }
    // Other positions in a trip tend to fail for the same cause, so they get few chances.
    const bool order_matters = !work_.uses.floors || work_.problem.unload_in_order;
    if (at.transfer >= 0 || (order_matters && attempt % 3 != 2)) {
        scan_.refuse(at.tour, at.position, at.position);
    } else {
        const Trip trip = change_.tour(at.tour).trips[at.trip];
        scan_.refuse(at.tour, trip.first, trip.closer);
    }
}

double Recreate::cost_alone(int task, int type) {
    double& cost = alone_[type * work_.task_count + task];
    if (!std::isnan(cost)) return cost;
    cost = never;
    if (work_.fleets[type].may_serve[task] == 0) return cost;
    Tour tour{.type = type};
    const int node = work_.nodes_of(task).front();
    assign(work_, given_windows_, tour, {&node, 1});
    modes_.improve(given_windows_, tour);
    if (tour.is_drivable && floors_.confirms(tour)) cost = tour.cost;
    return cost;
}

Insertion Recreate::best_new_tour(int task) {
    Insertion best{.node = work_.nodes_of(task).front()};
    for (int type = 0; type < std::ssize(work_.fleets); ++type) {
        const double cost = cost_alone(task, type);
        if (cost < best.cost && change_.idle_vehicles(type) > 0 &&
            std::ranges::find(refused_types_, type) == refused_types_.end()) {
            best.cost = cost;
            best.type = type;
        }
    }
    return best;
}

Insertion Recreate::any_new_tour(int task) {
    const int type = random_.below(work_.fleets.size());
    if (change_.idle_vehicles(type) <= 0 || !refused_types_.empty()) return {};
    return {.cost = cost_alone(task, type), .type = type, .node = work_.nodes_of(task).front()};
}

bool Recreate::try_insertion(int task, const Insertion& at, Siblings siblings) {
    const bool joins_trip = at.tour >= 0 && at.transfer < 0;
    if (work_.uses.floors && joins_trip &&
        !floors_.admits(change_.tour(at.tour), at.trip, at.position, task)) {
        return false;
    }
    const bool may_fail =
        !joins_trip || work_.uses.day_length || work_.uses.varying_legs || work_.uses.gaps;
    if (!may_fail) {
        change_.move_task(task, apply(at));
        return true;
    }
    if (work_.uses.floors && !joins_trip && cost_alone(task, at.type) == never) return false;

    // A new trip changes other visits' modes, so only a copy can take it back.
    if (at.transfer >= 0) backup_ = change_.tour(at.tour);
    const bool was_drivable = at.tour < 0 || change_.tour(at.tour).is_drivable;
    const int index = apply(at);
    change_.move_task(task, index);
    if ((change_.tour(index).is_drivable || !was_drivable) && cut_around(task, siblings))
        return true;

    change_.move_task(task, absent);
    Tour& tour = change_.edit(index);
    if (at.transfer >= 0) {
        tour = backup_;
    } else {
        tour.visits[tour.position_of(task)].stop = struck_out;
        remove_struck(work_, change_.windows(), tour);
    }
    if (work_.uses.gaps) lift_cuts(work_, change_, task, siblings);
    return false;
}

int Recreate::apply(const Insertion& at) {
    const int index = at.tour >= 0 ? at.tour : change_.open_tour(at.type);
    Tour& tour = change_.edit(index);
    if (at.tour >= 0 && at.transfer < 0) {
        search::insert(work_, change_.windows(), tour, at.trip, at.position, at.node);
        return index;
    }
    std::vector<int> nodes = tour.nodes();
    nodes.insert(nodes.begin() + at.position, at.node);
    if (at.transfer >= 0) {
        const bool comes_first = work_.is_task(tour.visits[at.position - 1].stop);
        nodes.insert(nodes.begin() + at.position + (comes_first ? 0 : 1), at.transfer);
    }
    assign(work_, change_.windows(), tour, nodes);
    modes_.improve(change_.windows(), tour);
    return index;
}

bool Recreate::cut_around(int task, Siblings siblings) {
    const auto cut = [&](int earlier, int later) {
        if (earlier < 0 || later < 0) return true;
        const std::optional<CutRange> range = cut_range(work_, change_, earlier, later);
        return range && (set_cut(work_, change_, earlier, later, range->draw(random_)) ||
                         set_cut(work_, change_, earlier, later, range->without_waiting));
    };
    return cut(siblings.before, task) && cut(task, siblings.after);
}

}  // namespace rahyab::search

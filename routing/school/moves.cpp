#include "routing/school/moves.hpp"

#include <algorithm>

namespace rahyab::school {
namespace {

constexpr int closed = Seating::closed;
constexpr int none = -1;

double squared_distance(const model::Task& stop, const model::Task& other) {
    const double across = stop.point.x - other.point.x;
    const double along = stop.point.y - other.point.y;
    return across * across + along * along;
}

/// Mostly from near the front.
int pick_early(const std::vector<int>& list, Random& random) {
    return list[random.below(1 + random.below(list.size()))];
}

}  // namespace

StopChoices::StopChoices(const BusRoutes& routes) {
    const model::SchoolProblem& problem = routes.problem();
    const std::vector<model::Task>& stops = problem.buses.tasks;
    std::vector<int> usable_stops;
    for (int stop = 0; stop < std::ssize(stops); ++stop) {
        const auto serves = [&](int type) { return routes.price(type, {&stop, 1}) < model::never; };
        if (std::ranges::any_of(routes.fleet(), serves)) usable_stops.push_back(stop);
    }
    usable = static_cast<int>(usable_stops.size());

    for (const model::Student& student : problem.students) {
        std::vector<int>& in_reach = of_student.emplace_back();
        for (const model::Walk& walk : student.walks) {
            if (std::ranges::binary_search(usable_stops, walk.stop)) in_reach.push_back(walk.stop);
        }
        if (in_reach.empty()) ++beyond_help;
    }
    auto without_seat = std::ssize(problem.students);
    for (const int type : routes.fleet()) without_seat -= routes.seats(type);
    beyond_help = std::max(beyond_help, static_cast<int>(without_seat));

    constexpr int most_neighbours = 20;
    for (const model::Task& stop : stops) {
        const auto end = usable_stops.begin() + std::min(usable, most_neighbours);
        std::ranges::partial_sort(usable_stops, end, {}, [&](int other) {
            return std::pair(squared_distance(stop, stops[other]), other);
        });
        neighbours.emplace_back(usable_stops.begin(), end);
    }
}

LineEditor::LineEditor(const BusRoutes& routes, const StopChoices& choices, Random& random)
    : routes_(routes),
      choices_(choices),
      random_(random),
      bus_of_(choices.neighbours.size(), closed),
      saved_(routes.fleet().size()) {
    for (const int type : routes.fleet()) lines_.push_back({type, {}});
}

std::vector<int>& LineEditor::edit(int bus) {
    if (std::ranges::find(edited(), bus, &Saved::bus) == edited().end()) {
        saved_[saved_count_].bus = bus;
        saved_[saved_count_++].stops = lines_[bus].stops;
    }
    return lines_[bus].stops;
}

void LineEditor::set_line(int bus, const std::vector<int>& stops) {
    for (const int stop : edit(bus)) {
        if (bus_of_[stop] == bus) bus_of_[stop] = closed;
    }
    lines_[bus].stops = stops;
    for (const int stop : stops) bus_of_[stop] = bus;
}

void LineEditor::keep() {
    saved_count_ = 0;
    open_.clear();
    for (const BusLine& line : lines_)
        open_.insert(open_.end(), line.stops.begin(), line.stops.end());
}

void LineEditor::undo() {
    for (const Saved& saved : edited()) set_line(saved.bus, saved.stops);
    saved_count_ = 0;
}

void LineEditor::list_changes(const Seating& seating, std::vector<Seating::Change>& changes) const {
    changes.clear();
    for (const Saved& saved : edited()) {
        for (const int stop : saved.stops) {
            if (bus_of_[stop] == closed) changes.push_back({stop, closed});
        }
        for (const int stop : lines_[saved.bus].stops) {
            if (seating.bus_of(stop) != saved.bus) changes.push_back({stop, saved.bus});
        }
    }
}

void LineEditor::remove(int stop) {
    if (bus_of_[stop] == closed) return;
    std::erase(edit(bus_of_[stop]), stop);
    bus_of_[stop] = closed;
}

/// Takes the stop from wherever it is.
void LineEditor::insert(int stop, int bus) {
    remove(stop);
    std::vector<int>& stops = edit(bus);
    stops.insert(stops.begin() + routes_.best_place_for(lines_[bus].type, stops, stop), stop);
    bus_of_[stop] = bus;
}

std::ptrdiff_t LineEditor::place_of(int stop) const {
    const std::vector<int>& stops = lines_[bus_of_[stop]].stops;
    return std::ranges::find(stops, stop) - stops.begin();
}

double LineEditor::distance(int stop, int other) const {
    const std::vector<model::Task>& stops = routes_.problem().buses.tasks;
    return squared_distance(stops[stop], stops[other]);
}

/// The nearest of a random sample; the stop itself if the sample holds no other.
int LineEditor::open_stop_near(int stop) {
    int nearest = stop;
    double least = model::never;
    for (int draws = 1 + random_.below(open_.size() / 3 + 1); draws > 0 && !open_.empty();
         --draws) {
        const int other = open_[random_.below(open_.size())];
        const double apart = distance(stop, other);
        if (other == stop || apart >= least || bus_of_[other] == closed) continue;
        nearest = other;
        least = apart;
    }
    return nearest;
}

/// A stop near this one or in reach of one of its riders, and closed if that is easily had.
int LineEditor::stand_in_for(int stop, const Seating& seating) {
    const std::vector<int>& riders = seating.riders(stop);
    int other = stop;
    for (int tries = 0; tries < 3 && (other == stop || bus_of_[other] != closed); ++tries) {
        if (riders.empty() || random_.chance(0.5)) {
            other = pick_early(choices_.neighbours[stop], random_);
        } else {
            const std::vector<int>& stops =
                choices_.of_student[riders[random_.below(riders.size())]];
            if (!stops.empty()) other = stops[random_.below(stops.size())];
        }
    }
    return other;
}

/// The first idle bus of a random type, or any bus if none is idle.
int LineEditor::idle_bus() {
    const int count = static_cast<int>(lines_.size());
    const int any = random_.below(count);
    int first = any;
    while (first > 0 && lines_[first - 1].type == lines_[any].type) --first;
    for (int step = 0; step < count; ++step) {
        if (lines_[(first + step) % count].stops.empty()) return (first + step) % count;
    }
    return any;
}

int LineEditor::bus_near(int stop) {
    const int bus = bus_of_[open_stop_near(stop)];
    return bus == closed || random_.chance(0.1) ? idle_bus() : bus;
}

void LineEditor::serve(int student, const Seating& seating) {
    if (choices_.of_student[student].empty()) return;
    const int stop = pick_early(choices_.of_student[student], random_);
    int bus = bus_near(stop);
    if (seating.free_seats(bus) <= 0) bus = bus_near(stop);
    if (seating.free_seats(bus) <= 0 && random_.chance(0.5)) bus = idle_bus();
    insert(stop, bus);
}

void LineEditor::edit_at_random(const Seating& seating) {
    const std::vector<int>& left_out = seating.left_out_students();
    if (!left_out.empty() && (open_.empty() || random_.chance(0.05))) {
        serve(left_out[random_.below(left_out.size())], seating);
        return;
    }
    if (open_.empty()) return;
    // Full buses often allow only two or three changes made together.
    int stop = open_[random_.below(open_.size())];
    do {
        const int other = open_stop_near(stop);
        if (random_.chance(0.4)) {
            change_stops(stop, other, seating);
        } else {
            change_lines(stop, other);
        }
        const std::vector<int>& line = lines_[seating.bus_of(other)].stops;
        stop = line.empty() ? none : line[random_.below(line.size())];
    } while (stop != none && seating.bus_of(stop) != closed && random_.chance(0.3));
}

void LineEditor::change_stops(int stop, int other, const Seating& seating) {
    const int bus = bus_of_[stop];
    const int fresh = stand_in_for(stop, seating);
    const double kind = random_.uniform();
    if (kind < 0.15) {
        remove(stop);
    } else if (kind < 0.3) {
        insert(fresh, bus_near(fresh));
    } else {
        remove(stop);
        if (kind < 0.45) remove(other);
        insert(fresh, random_.chance(0.7) ? bus : bus_near(fresh));
        if (kind > 0.88) {
            const int second = stand_in_for(stop, seating);
            insert(second, random_.chance(0.3) ? bus : bus_near(second));
        }
    }
}

void LineEditor::change_lines(int stop, int other) {
    const int bus = bus_of_[stop];
    const int other_bus = bus_of_[other];
    const double kind = random_.uniform();
    if (kind < 0.03) {
        exchange_buses(bus, random_.chance(0.5) ? idle_bus() : other_bus);
    } else if (kind < 0.08 || other == stop) {
        insert(stop, idle_bus());
    } else if (kind < 0.25) {
        move_string(stop, other);
    } else if (kind < 0.5) {
        insert(stop, other_bus);
    } else if (bus == other_bus) {
        reverse_between(stop, other);
    } else if (kind < 0.8) {
        remove(stop);
        insert(other, bus);
        insert(stop, other_bus);
    } else {
        exchange_tails(stop, other);
    }
}

/// Puts up to three stops from `stop` on beside `other`.
void LineEditor::move_string(int stop, int other) {
    const std::vector<int>& source = lines_[bus_of_[stop]].stops;
    const auto first = source.begin() + place_of(stop);
    const auto length = std::min<std::ptrdiff_t>(random_.between(1, 3), source.end() - first);
    first_buffer_.assign(first, std::find(first, first + length, other));
    if (random_.chance(0.5)) std::ranges::reverse(first_buffer_);
    for (const int moved : first_buffer_) remove(moved);
    std::vector<int>& target = edit(bus_of_[other]);
    target.insert(target.begin() + place_of(other) + random_.below(2), first_buffer_.begin(),
                  first_buffer_.end());
    for (const int moved : first_buffer_) bus_of_[moved] = bus_of_[other];
}

void LineEditor::reverse_between(int stop, int other) {
    std::vector<int>& stops = edit(bus_of_[stop]);
    const bool whole = random_.chance(0.2);
    const std::ptrdiff_t first = whole ? 0 : std::min(place_of(stop), place_of(other));
    const std::ptrdiff_t last =
        whole ? std::ssize(stops) - 1 : std::max(place_of(stop), place_of(other));
    std::reverse(stops.begin() + first, stops.begin() + last + 1);
}

/// Joins `stop` to `other`, and the two loose ends to each other.
void LineEditor::exchange_tails(int stop, int other) {
    const int bus = bus_of_[stop];
    const int other_bus = bus_of_[other];
    if (random_.chance(0.5)) std::ranges::reverse(edit(other_bus));
    const std::vector<int>& one = lines_[bus].stops;
    const std::vector<int>& two = lines_[other_bus].stops;
    const auto cut = one.begin() + place_of(stop) + 1;
    const auto other_cut = two.begin() + place_of(other);
    first_buffer_.assign(one.begin(), cut);
    first_buffer_.insert(first_buffer_.end(), other_cut, two.end());
    second_buffer_.assign(two.begin(), other_cut);
    second_buffer_.insert(second_buffer_.end(), cut, one.end());
    set_line(bus, first_buffer_);
    set_line(other_bus, second_buffer_);
}

void LineEditor::exchange_buses(int bus, int other) {
    if (lines_[bus].type == lines_[other].type) return;
    first_buffer_ = lines_[bus].stops;
    second_buffer_ = lines_[other].stops;
    set_line(bus, second_buffer_);
    set_line(other, first_buffer_);
}

}  // namespace rahyab::school

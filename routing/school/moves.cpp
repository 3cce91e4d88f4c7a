#include "routing/school/moves.hpp"

#include <algorithm>

namespace rahyab::school {
namespace {

constexpr int closed = Seating::closed;
constexpr int none = -1;

/// Mostly from near the front.
int pick_early(const std::vector<int>& list, Random& random) {
    return list[random.below(1 + random.below(list.size()))];
}

}  // namespace

LineEditor::LineEditor(const BusRoutes& routes, const StopChoices& choices,
                       std::vector<int> schools, Random& random)
    : routes_(routes),
      choices_(choices),
      schools_(std::move(schools)),
      random_(random),
      turns_(static_cast<int>(choices.turns.size())),
      chains_(turns_ > 1),
      turns_of_school_(choices.usable.size()),
      line_of_(choices.neighbours.size(), closed),
      open_(choices.usable.size()),
      place_among_open_(line_of_.size(), none),
      is_working_(routes.fleet().size()) {
    BusDay idle;
    for (int turn = 0; turn < turns_; ++turn) {
        turns_of_school_[choices.turns[turn]].push_back(turn);
        idle.runs.push_back({choices.turns[turn]});
    }
    for (const int type : routes.fleet()) days_.push_back({type, idle.runs});
    for (BusDay& day : days_) {
        for (BusRun& run : day.runs) lines_.push_back(&run);
    }
    saved_.resize(lines_.size());
}

std::vector<int>& LineEditor::edit(int line) {
    if (std::ranges::find(edited(), line, &Saved::line) == edited().end()) {
        saved_[saved_count_].line = line;
        saved_[saved_count_++].stops = run(line).stops;
    }
    return lines_[line]->stops;
}

void LineEditor::set_line(int line, const std::vector<int>& stops) {
    for (const int stop : edit(line)) {
        if (line_of_[stop] == line) line_of_[stop] = closed;
    }
    lines_[line]->stops = stops;
    for (const int stop : stops) line_of_[stop] = line;
}

void LineEditor::set_days(const std::vector<BusDay>& days) {
    for (int line = 0; line < line_count(); ++line) {
        const std::vector<int>& stops = days[bus_of_line(line)].runs[line % turns_].stops;
        if (stops != run(line).stops) set_line(line, stops);
    }
    keep();
}

void LineEditor::note_open(int stop, bool is_open) {
    std::vector<int>& open = open_[school_of(stop)];
    int& place = place_among_open_[stop];
    if (is_open == (place != none)) return;
    if (is_open) {
        place = static_cast<int>(open.size());
        open.push_back(stop);
    } else {
        place_among_open_[open.back()] = place;
        open[place] = open.back();
        open.pop_back();
        place = none;
    }
}

void LineEditor::keep() {
    for (const Saved& saved : edited()) {
        for (const int stop : saved.stops) note_open(stop, line_of_[stop] != closed);
        for (const int stop : run(saved.line).stops) note_open(stop, true);
        const int bus = bus_of_line(saved.line);
        is_working_[bus] = static_cast<char>(days_[bus].working_runs() > 0);
    }
    saved_count_ = 0;
}

void LineEditor::undo() {
    for (const Saved& saved : edited()) set_line(saved.line, saved.stops);
    saved_count_ = 0;
}

void LineEditor::list_changes(const Seating& seating, std::vector<Seating::Change>& changes) const {
    changes.clear();
    for (const Saved& saved : edited()) {
        for (const int stop : saved.stops) {
            if (line_of_[stop] == closed) changes.push_back({stop, closed});
        }
        for (const int stop : run(saved.line).stops) {
            if (seating.bus_of(stop) != saved.line) changes.push_back({stop, saved.line});
        }
    }
}

void LineEditor::remove(int stop) {
    if (line_of_[stop] == closed) return;
    std::erase(edit(line_of_[stop]), stop);
    line_of_[stop] = closed;
}

/// Takes the stop from wherever it is.
void LineEditor::insert(int stop, int line) {
    remove(stop);
    std::vector<int>& stops = edit(line);
    stops.insert(stops.begin() + routes_.best_place_for(type_of(line), stops, stop), stop);
    line_of_[stop] = line;
}

std::ptrdiff_t LineEditor::place_of(int stop) const {
    const std::vector<int>& stops = run(line_of_[stop]).stops;
    return std::ranges::find(stops, stop) - stops.begin();
}

int LineEditor::any_open_stop() {
    std::size_t count = 0;
    for (const int school : schools_) count += open_[school].size();
    if (count == 0) return none;
    std::size_t index = random_.below(count);
    auto school = schools_.begin();
    for (; index >= open_[*school].size(); ++school) index -= open_[*school].size();
    return open_[*school][index];
}

/// The nearest of a random sample of its school's; the stop itself if the sample holds no other.
int LineEditor::open_stop_near(int stop) {
    const std::vector<model::Task>& stops = routes_.problem().buses.tasks;
    const std::vector<int>& open = open_[school_of(stop)];
    int nearest = stop;
    double least = model::never;
    for (int draws = 1 + random_.below(open.size() / 3 + 1); draws > 0 && !open.empty(); --draws) {
        const int other = open[random_.below(open.size())];
        const double apart = squared_distance(stops[stop], stops[other]);
        if (other == stop || apart >= least || line_of_[other] == closed) continue;
        nearest = other;
        least = apart;
    }
    return nearest;
}

/// A stop near this one or in reach of one of its riders, and closed if that is easily had.
int LineEditor::stand_in_for(int stop, const Seating& seating) {
    const std::vector<int>& riders = seating.riders(stop);
    int other = stop;
    for (int tries = 0; tries < 3 && (other == stop || line_of_[other] != closed); ++tries) {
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

int LineEditor::any_line_of(int bus, int school) {
    const std::vector<int>& turns = turns_of_school_[school];
    return bus * turns_ + turns[turns.size() == 1 ? 0 : random_.below(turns.size())];
}

/// On the first idle bus of a random type, or on any bus if none is idle.
int LineEditor::idle_line(int school) {
    const int count = static_cast<int>(days_.size());
    const int any = random_.below(count);
    int first = any;
    while (first > 0 && days_[first - 1].type == days_[any].type) --first;
    for (int step = 0; step < count; ++step) {
        const int bus = (first + step) % count;
        if (is_working_[bus] == 0) return any_line_of(bus, school);
    }
    return any_line_of(any, school);
}

/// An empty line for the stop: where it adds least among a few working buses, or on an idle one.
int LineEditor::spare_line(int stop) {
    constexpr int most_tries = 12;
    const int school = school_of(stop);
    int best = none;
    double least = model::never;
    int tries = chains_ && random_.chance(0.85) ? 1 + random_.below(most_tries) : 0;
    const int count = static_cast<int>(days_.size());
    for (int step = 0, first = random_.below(count); step < count && tries > 0; ++step) {
        const int bus = (first + step) % count;
        if (is_working_[bus] == 0) continue;
        const int line = any_line_of(bus, school);
        std::vector<int>& stops = lines_[line]->stops;
        if (!stops.empty()) continue;
        --tries;
        stops.push_back(stop);
        const double with_it = routes_.price(days_[bus]);
        stops.clear();
        if (with_it == model::never) continue;
        const double added = with_it - routes_.price(days_[bus]);
        if (added >= least) continue;
        least = added;
        best = line;
    }
    return best != none ? best : idle_line(school);
}

int LineEditor::line_near(int stop) {
    const int line = line_of_[open_stop_near(stop)];
    return line == closed || random_.chance(0.1) ? spare_line(stop) : line;
}

void LineEditor::serve(int student, const Seating& seating) {
    if (choices_.of_student[student].empty()) return;
    const int stop = pick_early(choices_.of_student[student], random_);
    const auto will_do = [&](int line) {
        return seating.free_seats(line) > 0 &&
               routes_.problem().students[student].may_ride(type_of(line));
    };
    int line = line_near(stop);
    if (!will_do(line)) line = line_near(stop);
    if (!will_do(line) && random_.chance(0.5)) line = spare_line(stop);
    insert(stop, line);
}

void LineEditor::edit_at_random(const Seating& seating) {
    const std::vector<int>& left_out = seating.left_out_students();
    int stop = any_open_stop();
    if (!left_out.empty() && (stop == none || random_.chance(0.05))) {
        serve(left_out[random_.below(left_out.size())], seating);
        return;
    }
    if (stop == none) return;
    if (chains_ && random_.chance(0.06)) return change_days(stop);
    // Full buses often allow only two or three changes made together.
    do {
        const int other = open_stop_near(stop);
        if (random_.chance(0.4)) {
            change_stops(stop, other, seating);
        } else {
            change_lines(stop, other);
        }
        const std::vector<int>& line = run(seating.bus_of(other)).stops;
        stop = line.empty() ? none : line[random_.below(line.size())];
    } while (stop != none && seating.bus_of(stop) != closed && random_.chance(0.3));
}

void LineEditor::change_stops(int stop, int other, const Seating& seating) {
    const int line = line_of_[stop];
    const int fresh = stand_in_for(stop, seating);
    const double kind = random_.uniform();
    if (kind < 0.15) {
        remove(stop);
    } else if (kind < 0.3) {
        insert(fresh, line_near(fresh));
    } else {
        remove(stop);
        if (kind < 0.45) remove(other);
        insert(fresh, random_.chance(0.7) ? line : line_near(fresh));
        if (kind > 0.88) {
            const int second = stand_in_for(stop, seating);
            insert(second, random_.chance(0.3) ? line : line_near(second));
        }
    }
}

void LineEditor::change_lines(int stop, int other) {
    const int line = line_of_[stop];
    const int other_line = line_of_[other];
    const double kind = random_.uniform();
    if (kind < 0.03) {
        const int partner = random_.chance(0.5) ? idle_line(school_of(stop)) : other_line;
        if (chains_ || type_of(line) != type_of(partner)) exchange_lines(line, partner);
    } else if (kind < 0.08 || other == stop) {
        insert(stop, spare_line(stop));
    } else if (kind < 0.25) {
        move_string(stop, other);
    } else if (kind < 0.5) {
        insert(stop, other_line);
    } else if (line == other_line) {
        reverse_between(stop, other);
    } else if (kind < 0.8) {
        remove(stop);
        insert(other, line);
        insert(stop, other_line);
    } else {
        exchange_tails(stop, other);
    }
}

/// Puts up to three stops from `stop` on beside `other`.
void LineEditor::move_string(int stop, int other) {
    const std::vector<int>& source = run(line_of_[stop]).stops;
    const auto first = source.begin() + place_of(stop);
    const auto length = std::min<std::ptrdiff_t>(random_.between(1, 3), source.end() - first);
    first_buffer_.assign(first, std::find(first, first + length, other));
    if (random_.chance(0.5)) std::ranges::reverse(first_buffer_);
    for (const int moved : first_buffer_) remove(moved);
    std::vector<int>& target = edit(line_of_[other]);
    target.insert(target.begin() + place_of(other) + random_.below(2), first_buffer_.begin(),
                  first_buffer_.end());
    for (const int moved : first_buffer_) line_of_[moved] = line_of_[other];
}

void LineEditor::reverse_between(int stop, int other) {
    std::vector<int>& stops = edit(line_of_[stop]);
    const bool whole = random_.chance(0.2);
    const std::ptrdiff_t first = whole ? 0 : std::min(place_of(stop), place_of(other));
    const std::ptrdiff_t last =
        whole ? std::ssize(stops) - 1 : std::max(place_of(stop), place_of(other));
    std::reverse(stops.begin() + first, stops.begin() + last + 1);
}

/// Joins `stop` to `other`, and the two loose ends to each other.
void LineEditor::exchange_tails(int stop, int other) {
    const int line = line_of_[stop];
    const int other_line = line_of_[other];
    if (random_.chance(0.5)) std::ranges::reverse(edit(other_line));
    const std::vector<int>& one = run(line).stops;
    const std::vector<int>& two = run(other_line).stops;
    const auto cut = one.begin() + place_of(stop) + 1;
    const auto other_cut = two.begin() + place_of(other);
    first_buffer_.assign(one.begin(), cut);
    first_buffer_.insert(first_buffer_.end(), other_cut, two.end());
    second_buffer_.assign(two.begin(), other_cut);
    second_buffer_.insert(second_buffer_.end(), cut, one.end());
    set_line(line, first_buffer_);
    set_line(other_line, second_buffer_);
}

void LineEditor::exchange_lines(int line, int other) {
    if (line == other || (run(line).stops.empty() && run(other).stops.empty())) return;
    first_buffer_ = run(line).stops;
    second_buffer_ = run(other).stops;
    set_line(line, second_buffer_);
    set_line(other, first_buffer_);
}

/// The stop's bus and another exchange this run, the runs from here on, or their whole days.
void LineEditor::change_days(int stop) {
    const int line = line_of_[stop];
    const int bus = bus_of_line(line);
    const int other =
        random_.chance(0.2) ? bus_of_line(spare_line(stop)) : random_.below(days_.size());
    const double kind = random_.uniform();
    if (kind < 0.5) {
        exchange_lines(line, any_line_of(other, school_of(stop)));
        // A run may have to turn round to fit its new day.
        if (line_of_[stop] != line && random_.chance(0.2))
            std::ranges::reverse(edit(line_of_[stop]));
        return;
    }
    const bool is_outwards = kind < 0.7;
    const int first = is_outwards ? line % turns_ : 0;
    const int end = is_outwards || kind > 0.9 ? turns_ : line % turns_ + 1;
    for (int turn = first; turn < end; ++turn) {
        if (std::ranges::count(schools_, choices_.turns[turn]) > 0)
            exchange_lines(bus * turns_ + turn, other * turns_ + turn);
    }
}

}  // namespace rahyab::school

// The buses' days that the school search works on, and the random edits that it tries on them.
#pragma once

#include <vector>

#include "routing/base/random.hpp"
#include "routing/school/choices.hpp"
#include "routing/school/seats/seating.hpp"

namespace rahyab::school {

/// Each bus of the fleet has a run, mostly empty, for each of StopChoices::turns. Such a run is a
/// line; lines are numbered bus by bus, and are the buses of the Seating. Edits are made in place,
/// and then kept or undone.
class LineEditor {
public:
    /// A line as it was before the edits.
    struct Saved {
        int line = 0;
        std::vector<int> stops;
    };

    /// Only the runs of `schools` are edited.
    LineEditor(const BusRoutes& routes, const StopChoices& choices, std::vector<int> schools,
               Random& random);

    const std::vector<BusDay>& days() const { return days_; }
    int line_count() const { return static_cast<int>(lines_.size()); }
    int bus_of_line(int line) const { return line / turns_; }
    const BusRun& run(int line) const { return *lines_[line]; }
    int type_of(int line) const { return days_[bus_of_line(line)].type; }
    std::span<const Saved> edited() const { return {saved_.data(), saved_count_}; }
    /// The stops that the edits opened, closed or gave to another line.
    void list_changes(const Seating& seating, std::vector<Seating::Change>& changes) const;

    void edit_at_random(const Seating& seating);
    /// Opens a stop for the student, or moves one that is open, onto a line with free seats.
    void serve(int student, const Seating& seating);
    /// Replaces all days, for good.
    void set_days(const std::vector<BusDay>& days);

    void keep();
    void undo();

private:
    std::vector<int>& edit(int line);
    void set_line(int line, const std::vector<int>& stops);
    void remove(int stop);
    void insert(int stop, int line);
    std::ptrdiff_t place_of(int stop) const;
    int school_of(int stop) const { return routes_.problem().stops[stop].school; }
    void note_open(int stop, bool is_open);

    int any_open_stop();
    int open_stop_near(int stop);
    int stand_in_for(int stop, const Seating& seating);
    int any_line_of(int bus, int school);
    int idle_line(int school);
    int spare_line(int stop);
    int line_near(int stop);

    void change_stops(int stop, int other, const Seating& seating);
    void change_lines(int stop, int other);
    void move_string(int stop, int other);
    void reverse_between(int stop, int other);
    void exchange_tails(int stop, int other);
    void exchange_lines(int line, int other);
    void change_days(int stop);

    const BusRoutes& routes_;
    const StopChoices& choices_;
    std::vector<int> schools_;
    Random& random_;
    int turns_;
    bool chains_;  ///< Whether a day has room for several runs.
    std::vector<std::vector<int>> turns_of_school_;
    std::vector<BusDay> days_;
    std::vector<BusRun*> lines_;  ///< Into `days_`.
    std::vector<int> line_of_;    ///< By stop.
    /// By school, as of the last keep().
    std::vector<std::vector<int>> open_;
    std::vector<int> place_among_open_;  ///< By stop.
    std::vector<char> is_working_;       ///< By bus, as of the last keep().
    std::vector<Saved> saved_;
    std::size_t saved_count_ = 0;
    std::vector<int> first_buffer_;
    std::vector<int> second_buffer_;
};

}  // namespace rahyab::school

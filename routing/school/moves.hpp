// The bus lines that the school search works on, and the random edits that it tries on them.
#pragma once

#include <vector>

#include "routing/base/random.hpp"
#include "routing/school/routes.hpp"
#include "routing/school/seating.hpp"

namespace rahyab::school {

/// What is worked out once about the candidate stops.
struct StopChoices {
    explicit StopChoices(const BusRoutes& routes);

    /// For each student, nearest first: the stops in reach that some bus can serve in time.
    std::vector<std::vector<int>> of_student;
    std::vector<std::vector<int>> neighbours;  ///< For each stop, the nearest such stops.
    int usable = 0;
    int beyond_help = 0;  ///< At least so many students are left out in any plan.
};

/// Edits are made in place, and then kept or undone.
class LineEditor {
public:
    /// A line as it was before the edits.
    struct Saved {
        int bus = 0;
        std::vector<int> stops;
    };

    LineEditor(const BusRoutes& routes, const StopChoices& choices, Random& random);

    const std::vector<BusLine>& lines() const { return lines_; }
    int open_stops() const { return static_cast<int>(open_.size()); }
    std::span<const Saved> edited() const { return {saved_.data(), saved_count_}; }
    /// The stops that the edits opened, closed or gave to another bus.
    void list_changes(const Seating& seating, std::vector<Seating::Change>& changes) const;

    void edit_at_random(const Seating& seating);
    /// Opens a stop for the student, or moves one that is open, onto a bus with free seats.
    void serve(int student, const Seating& seating);
    void set_line(int bus, const std::vector<int>& stops);

    void keep();
    void undo();

private:
    std::vector<int>& edit(int bus);
    void remove(int stop);
    void insert(int stop, int bus);
    std::ptrdiff_t place_of(int stop) const;

    double distance(int stop, int other) const;
    int open_stop_near(int stop);
    int stand_in_for(int stop, const Seating& seating);
    int idle_bus();
    int bus_near(int stop);

    void change_stops(int stop, int other, const Seating& seating);
    void change_lines(int stop, int other);
    void move_string(int stop, int other);
    void reverse_between(int stop, int other);
    void exchange_tails(int stop, int other);
    void exchange_buses(int bus, int other);

    const BusRoutes& routes_;
    const StopChoices& choices_;
    Random& random_;
    std::vector<BusLine> lines_;
    std::vector<int> bus_of_;
    std::vector<int> open_;  ///< As of the last keep().
    std::vector<Saved> saved_;
    std::size_t saved_count_ = 0;
    std::vector<int> first_buffer_;
    std::vector<int> second_buffer_;
};

}  // namespace rahyab::school

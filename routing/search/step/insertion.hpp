// Finds where a task costs least to add.
#pragma once

#include <span>
#include <vector>

#include "routing/base/random.hpp"
#include "routing/kernel/floor_check.hpp"
#include "routing/kernel/solution.hpp"

namespace rahyab::search {

struct Insertion {
    double cost = model::never;
    int tour = -1;  ///< -1 for a new tour of `type`.
    int type = 0;
    int trip = 0;
    int position = 0;  ///< The task goes before this visit.
    int node = 0;
    /// For a new trip, its transfer. It comes after the task, or before it at the end of a day
    /// that has no last transfer.
    int transfer = -1;

    bool exists() const { return cost != model::never; }
};

/// What one insertion may do.
struct Leeway {
    double overload_price = model::never;  ///< For each full capacity of excess.
    double blink_rate = 0;                 ///< The share of good positions passed over.
    /// Whether to look at every position before giving up. Among the many steps of a search, most
    /// of which fail, that costs more than it finds.
    bool is_thorough = true;
};

class InsertionScan {
public:
    InsertionScan(const Workspace& work, const Change& change, FloorCheck& floors, Random& random);

    /// Starts on a task and forgets the positions refused for the one before.
    void begin(int task, const Leeway& leeway);
    /// Keeps later scans off these positions of a tour, both included.
    void refuse(int tour, int first, int last) { refused_.push_back({tour, first, last}); }

    /// The best place in an existing or a new trip that costs less than `bound`.
    Insertion best_in_tours(double bound);
    /// The best new trip of a working vehicle.
    Insertion best_new_trip();

private:
    struct Refusal {
        int tour;
        int first;
        int last;
    };

    /// What the present scan already knows of a tour; each `_in` is the number of a scan.
    struct Mark {
        std::uint64_t finished_in = 0;
        std::uint64_t ends_in = 0;
        std::uint64_t priced_in = 0;
        int ends_of = 0;
        int priced_trip = 0;
        double surcharge = 0;  ///< What every position in that trip costs alike.
    };

    void scan_near();
    void scan_wider();
    bool is_short(const Tour& tour) const;
    void scan_beside_neighbours(int wanted);
    int position_in(const Tour& tour, int task);
    bool may_take(const Tour& tour) const;
    void scan_whole(int index);
    void scan_ends(int index, int trip);
    void scan_positions(int index, int trip, int first, int last);
    double overload_cost(const Tour& tour, int trip) const;
    void scan_by_cost(const Tour& tour, Insertion at, int last);
    void scan_by_time(const Tour& tour, Insertion at, int last);
    void scan_new_trips(int tour);
    double tour_surcharge(const Tour& tour) const;
    /// Makes the candidate the best, unless it is refused or passed over.
    bool offer(const Insertion& candidate);

    const Workspace& work_;
    const Change& change_;
    FloorCheck& floors_;
    Random& random_;

    int task_ = 0;
    Leeway leeway_;
    Insertion best_;
    double bound_ = 0;
    std::vector<Refusal> refused_;
    double passed_over_ = 0;
    std::vector<int> positions_;  ///< By stop.
    std::vector<Mark> marks_;     ///< By tour.
    std::vector<int> listed_;
    std::vector<std::uint64_t> listed_in_;  ///< By tour + 1.
    std::uint64_t scan_ = 0;
};

}  // namespace rahyab::search

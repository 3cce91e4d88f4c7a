// Finds where a task costs least to add.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "routing/search/step/context.hpp"
#include "routing/search/step/detour.hpp"

namespace rahyab::search {

/// Above any real cost, and below any that holds a forbidden price or a leg without a way.
constexpr double dearest_insertion = 1e14;

struct Insertion {
    enum class Kind { in_trip, new_trip, new_day };

    double cost = model::never;
    Kind kind = Kind::in_trip;
    int target = 0;    ///< The trip, the day of a new trip, or the vehicle type of a new day.
    int position = 0;  ///< The visit, or the day's trip, that it goes before.
    int node = 0;
    int transfer = -1;  ///< Of a new trip.

    bool exists() const { return cost != model::never; }
};

struct ScanOptions {
    double blink_rate = 0;  ///< The share of good positions passed over.
    /// Whether to look at every position before giving up. Among the many steps of a search, most
    /// of which fail, that costs more than it finds.
    bool is_thorough = true;
    /// Whether each insertion is made exact, and another place tried if its day then breaks a rule.
    bool is_checked = false;
    /// Whether a full trip may take the task at the cost of a larger vehicle, which the caller
    /// sends.
    bool may_enlarge = false;
};

class InsertionScan {
public:
    explicit InsertionScan(StepContext& context);

    /// Starts on a task and forgets the places refused for the one before.
    void begin(int task, const ScanOptions& options);
    const ScanOptions& options() const { return options_; }
    /// Keeps later scans off the positions from `first` to `last` of such a target.
    void refuse(Insertion::Kind kind, int target, int first, int last) {
        refused_.push_back({kind, target, first, last});
    }
    bool is_refused(Insertion::Kind kind, int target, int position) const;

    /// The best place in an existing or a new trip that costs less than `bound`.
    Insertion best_in_days(double bound);
    /// The same between two served tasks of one day, of which one may be -1 for its start or end.
    Insertion best_between(int before, int after, double bound);
    /// The best new trip of a working vehicle.
    Insertion best_new_trip();

private:
    struct Refusal {
        Insertion::Kind kind;
        int target;
        int first;
        int last;
    };

    /// The cheapest place, by estimate, among the positions from `first` to `last` of a trip.
    struct Candidate {
        double cost;
        int trip;
        int position;
        int node;
        int first;  ///< Both 0 for a single place whose windows have not been looked at.
        int last;
    };

    /// One way to serve the task, as one type of vehicle sees it.
    struct Mode {
        int node;
        kernel::Legs::Lane to;
        kernel::Legs::Lane from;
        double cost;  ///< Of the work itself.
        kernel::TimeSpan span;
    };

    /// What the present scan already knows of a trip; each `_in` is the number of a scan.
    struct Mark {
        std::uint64_t priced_in = 0;
        std::uint64_t whole_in = 0;
        std::uint64_t ends_in = 0;
        TripTerms terms;
    };

    // The inner loops are compiled once for each kind of timing, with steady and varying legs.
    template <Timing Time, bool Varying>
    void specialise();
    template <Timing Time, bool Varying>
    void scan();
    template <Timing Time, bool Varying>
    void scan_near();
    template <Timing Time, bool Varying>
    void scan_whole(int trip);
    template <Timing Time, bool Varying>
    void weigh_places();
    /// Prices the candidates, the most promising first, until none can beat the best.
    template <Timing Time, bool Varying>
    void choose();
    template <Timing Time, bool Varying>
    double estimate(const kernel::Trip& trip, const TripTerms& terms, const Mode& mode,
                    int position) const;
    template <Timing Time>
    Mode mode_of(const kernel::Trip& trip, int node) const;

    bool is_short(const kernel::Trip& trip) const;
    bool may_take(const kernel::Trip& trip) const;
    const TripTerms& terms_of(int trip);
    void prefetch(const kernel::Trip& trip, int position) const;
    void list_ends(int trip);
    void list_beside_neighbours(int wanted);
    void add_candidate(double cost, int trip, int position, int node, int first, int last);
    /// Makes the candidate the best if it is. True if it costs no more than its estimate.
    bool take(const Candidate& candidate);
    /// Before the day's trips from number `first` to `last`, as far as there are any.
    void scan_new_trips(int day, int first = 0, int last = std::numeric_limits<int>::max());

    StepContext& step_;
    const kernel::Workspace& work_;
    const kernel::Solution& solution_;
    DetourPricer pricer_;
    bool has_plain_terms_;
    void (InsertionScan::*scan_)() = nullptr;
    int most_scanned_whole_ = 0;

    int task_ = 0;
    Amount demand_;  ///< In the first dimension.
    ScanOptions options_;
    Insertion best_;
    double bound_ = 0;
    double passed_over_ = 0;
    std::vector<Refusal> refused_;
    int short_trip_ = 0;        ///< Trips with up to this many tasks are scanned whole.
    std::uint64_t number_ = 0;  ///< Of the present scan.
    std::vector<Mark> marks_;   ///< By trip.
    std::vector<int> listed_;
    std::vector<std::uint64_t> listed_in_;      ///< By trip + 1.
    std::vector<std::uint64_t> leg_listed_in_;  ///< By task + 1, for the leg that leads to it.

    // These two have counts of their own, so that adding to them needs no branch.
    std::vector<kernel::Where> places_;
    std::size_t place_count_ = 0;
    std::vector<Candidate> candidates_;
    std::size_t candidate_count_ = 0;
};

}  // namespace rahyab::search

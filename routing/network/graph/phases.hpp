// One vehicle's rulings on every street, barrier and restriction, through the phases of a day.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "routing/network/graph/ruling.hpp"

namespace rahyab::network {

/// When a vehicle is on the road. Between two borders each rule counts at its strictest, so
/// leaving a border out costs detours but never legality.
struct Schedule {
    Occasion occasion;
    std::vector<double> borders;  ///< Strictly within the occasion, ascending.
};

/// With a border wherever any rule changes.
Schedule by_the_clock(const Network& network, const Occasion& occasion);

/// The part of a schedule after so many borders. Parts that are alike go by the first of them.
using Phase = int;

class Phases {
public:
    Phases(const Network& network, const Vehicle& vehicle, Schedule schedule);

    const Occasion& occasion() const { return schedule_.occasion; }

    /// Those that differ, ascending from 0.
    const std::vector<Phase>& all() const { return distinct_; }

    struct Period {
        Phase phase = 0;
        double end = 0;  ///< When another phase starts; maybe infinite.
    };
    /// The first phase reaches back, and the last forward, without end.
    Period period_at(double time) const;

    const Ruling& street(Directed street, Phase phase) const { return streets_.at(street, phase); }
    Access gate(int junction, Phase phase) const { return gates_.at(junction, phase); }
    bool binds(int restriction, Phase phase) const {
        return restrictions_.at(restriction, phase) == Access::closed;
    }

    bool street_varies(Directed street) const { return streets_.varies(street); }
    bool gate_varies(int junction) const { return gates_.varies(junction); }
    bool restriction_varies(int restriction) const { return restrictions_.varies(restriction); }

private:
    /// A value for each thing, and for the few that vary one for each part of the schedule.
    template <typename Value>
    class Column {
    public:
        void add(const Value& steady) {
            first_.push_back(steady);
            rows_of_things_.push_back(-1);
        }
        void add(std::vector<Value> row) {
            add(row.front());
            if (std::ranges::adjacent_find(row, std::not_equal_to{}) == row.end()) return;
            rows_of_things_.back() = static_cast<int>(rows_.size());
            rows_.push_back(std::move(row));
        }
        bool varies(int thing) const { return rows_of_things_[thing] >= 0; }
        const Value& at(int thing, Phase phase) const {
            return phase > 0 && varies(thing) ? rows_[rows_of_things_[thing]][phase]
                                              : first_[thing];
        }
        bool is_alike(Phase one, Phase other) const {
            return std::ranges::all_of(rows_, [&](auto& row) { return row[one] == row[other]; });
        }

    private:
        std::vector<Value> first_;
        std::vector<int> rows_of_things_;
        std::vector<std::vector<Value>> rows_;
    };

    template <typename Value, typename Find>
    void add(Column<Value>& column, bool is_timed, Find find) const;
    void find_periods();

    Schedule schedule_;
    Column<Ruling> streets_;
    Column<Access> gates_;
    Column<Access> restrictions_;
    std::vector<Phase> distinct_;
    std::vector<Period> periods_;
};

}  // namespace rahyab::network

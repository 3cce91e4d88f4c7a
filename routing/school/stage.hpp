// One stage of the school search: which schools it plans, and what it counts.
#pragma once

#include "routing/model/ranking.hpp"
#include "routing/school/choices.hpp"
#include "routing/school/seats/catchments.hpp"

namespace rahyab::school {

/// A plan as the search hands it from stage to stage.
struct Roster {
    std::vector<BusDay> days;    ///< As LineEditor has them; none before the first stage.
    std::vector<int> riders;     ///< By stop.
    double cost = model::never;  ///< Of the days, and of the walks of the stage's students.
    int left_out = 0;            ///< Of those.
    std::int64_t unmet_claims = 0;
};

enum class StageKind {
    tier,   ///< Plans some schools around the runs of those before.
    whole,  ///< Plans all schools from the start.
    blend,  ///< Improves all schools of a plan that is already good.
    last,   ///< Drives each day on the real roads where tables only estimate, and breaks ties.
};

struct Stage {
    Stage(const BusRoutes& routes, const StopChoices& choices, StageKind kind,
          std::vector<int> schools, const Roster& start);

    /// The costs, with a lost fare counted as one.
    double objective(double cost, int left_out) const;
    model::Rank rank(double cost, int left_out, std::int64_t unmet_claims) const;
    model::Rank rank(const Roster& roster) const {
        return rank(roster.cost, roster.left_out, roster.unmet_claims);
    }

    /// What a tier adds to a working day's price, to end up with fewer buses.
    double steering_cost(const BusDay& day) const;

    const BusRoutes& routes;
    const StopChoices& choices;
    StageKind kind;
    std::vector<int> schools;
    const Roster& start;
    bool counts_riders;
    bool checks_days;  ///< With the evaluator, before it accepts them.
    Catchments catchments;
    int usable_stops = 0;
    double stops_per_run = 0;  ///< In the start.
    double full_loss = 0;      ///< For a student left out.
    /// Students whom no bus can serve. They take no part.
    int beyond_reach = 0;
    /// The weakest claims beyond the fleet's seats, which no plan can meet.
    std::int64_t beyond_seats = 0;
    int students_beyond_seats = 0;
};

}  // namespace rahyab::school

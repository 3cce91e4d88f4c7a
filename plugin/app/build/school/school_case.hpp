// A school scenario on the streets: the problem to solve, beside the user's names for its parts.
#pragma once

#include "plugin/app/build/job.hpp"
#include "plugin/app/build/school/school_plan_layers.hpp"
#include "plugin/app/scenario/sections/school_tables.hpp"
#include "routing/model/school.hpp"
#include "routing/network/walking/walks.hpp"

namespace rahyab::build {

/// A place where a bus might stop, for the students of one school or of any.
struct Candidate {
    static constexpr int any_school = -1;
    enum class Origin { given, proposed, door };

    scenario::BusStop stop;  ///< Once placed, with only the kinds of bus that can stand there.
    Origin origin = Origin::given;
    int school = any_school;
    std::vector<model::Mode> modes;  ///< None if no bus can stand there.
    network::WalkGoal goal;          ///< Where the students wait.
    bool is_on_wrong_side = false;   ///< Of a one-way street, from the bus's door.
    bool is_cut_off = false;         ///< From where the bus stands, by an expressway.
};

struct SchoolCase {
    Job buses;  ///< Without work.
    model::SchoolProblem problem;
    scenario::Homes homes;
    BoundingBox map;
    std::shared_ptr<const network::Footways> footways;
    std::vector<Candidate> candidates;
    std::vector<int> candidate_of_stop;        ///< For each stop of the problem.
    std::vector<network::Crossing> crossings;  ///< For each student, what the walk may cross.

    const scenario::StudentsSpec& spec() const { return *buses.scenario.students; }
    const Candidate& candidate(int stop) const { return candidates[candidate_of_stop[stop]]; }
    const std::string& school_id(int school) const { return spec().schools[school].site.site.id; }
    /// Makes a placed candidate a stop of the problem, and returns its number.
    int add_stop(int candidate, int school);
    std::vector<network::Home> home_places() const;
    /// To all candidates.
    network::Walks walks(network::Crossing crossing) const;
};

/// The stops of a `given` plan keep their ids among the proposed ones.
SchoolCase prepare_school(const scenario::Scenario& scenario,
                          const importer::SharedNetwork& streets, const SchoolLayers& given,
                          int threads, Warnings& warnings);

/// For a student without any walk.
scenario::Reason no_stop_reason(const SchoolCase& school, std::size_t student);

}  // namespace rahyab::build

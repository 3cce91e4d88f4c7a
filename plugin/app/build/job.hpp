// A scenario on the streets: the problem to solve, beside what the user calls its parts.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "geodata/base/words.hpp"
#include "plugin/app/base/warnings.hpp"
#include "plugin/app/scenario/scenario.hpp"
#include "routing/network/matching/blocks.hpp"
#include "routing/travel/street_roads.hpp"

namespace rahyab::build {

/// How the model's litres were fitted to the user's log of fuel.
struct FuelCalibration {
    travel::CalibrationFit fit;
    int routes = 0;  ///< In the log.
};

struct Job {
    scenario::Scenario scenario;
    std::shared_ptr<travel::StreetRoads> roads;  ///< The same object as `problem.roads`.
    model::Problem problem;
    std::vector<scenario::Label> sites;  ///< One for each of Problem::sites.
    std::vector<scenario::Work> work;    ///< One for each of Problem::tasks.
    std::vector<scenario::Work>
        left_out;              ///< Before any search, such as for lying far from every street.
    Names not_due;             ///< Ids of work for other days.
    double credibility = 0.5;  ///< At which the tasks' demands are planned.
    std::optional<FuelCalibration> fuel_calibration;
    /// By type of one vehicle, what a plan or a territory calls it in place of the fleet's name.
    std::map<int, std::string> own_names;
    /// The days of a week share them, so that a street has the same id on each.
    std::shared_ptr<const network::Blocks> blocks;
};

/// Reads the tables and snaps the work. Amounts are planned at the scenario's credibility, or at
/// the likeliest until a sweep chooses one.
Job build_job(const scenario::Scenario& scenario, const importer::SharedNetwork& network,
              Warnings& warnings);

/// The steps of `build_job` that follow `place_fleet`.
void load_work(Job& job, Warnings& warnings);
void check_work(const Job& job, Warnings& warnings);
/// `also_named` get vehicle types of their own, like the vehicles that the job's work names.
void settle_job(Job& job, std::span<const scenario::VehicleNumber> also_named, Warnings& warnings);

void set_credibility(Job& job, double credibility);

bool has_uncertain_amounts(const Job& job);

}  // namespace rahyab::build

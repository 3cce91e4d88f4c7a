#include "plugin/app/build/school/given_runs.hpp"

#include <algorithm>

#include "geodata/base/language.hpp"
#include "geodata/tables/naming/names.hpp"
#include "plugin/app/build/given/given_plan.hpp"
#include "routing/school/seats/assignment.hpp"

namespace rahyab::build {
namespace {

constexpr int unnamed = -1;

/// The placed candidates as the work of an ordinary job, so that the usual reader can read the
/// plan. Every bus starts, ends and turns at a made-up site, which thus stands for "no school is
/// named".
Job job_of_candidates(const SchoolCase& school, std::vector<int>& candidate_of_task) {
    Job job = school.buses;
    const int nowhere = static_cast<int>(job.sites.size());
    job.sites.emplace_back();
    job.problem.sites.emplace_back(job.problem.sites.back()).id.clear();
    for (model::VehicleType& type : job.problem.vehicle_types) {
        type.start_site = type.end_site = nowhere;
        type.transfer_sites = {nowhere};
    }
    for (int index = 0; index < std::ssize(school.candidates); ++index) {
        const Candidate& candidate = school.candidates[index];
        const scenario::Label& label = candidate.stop.label;
        (candidate.modes.empty() ? job.left_out : job.work).push_back({label});
        if (candidate.modes.empty()) continue;
        job.problem.tasks.push_back({.id = label.id,
                                     .point = job.roads->point(label.at),
                                     .modes = candidate.modes,
                                     .demand = {0}});
        candidate_of_task.push_back(index);
    }
    return job;
}

class RunReader {
public:
    RunReader(const SchoolLayers& layers, SchoolCase& school) : layers_(layers), school_(school) {
        for (int stop = 0; stop < std::ssize(school.problem.stops); ++stop)
            first_stops_[{school.candidate_of_stop[stop], school.problem.stops[stop].school}] =
                stop;
    }

    GivenRuns read(const scenario::Source& source, Warnings& warnings) {
        std::vector<int> candidate_of_task;
        Job job = job_of_candidates(school_, candidate_of_task);
        const GivenPlan plan = read_given_plan(source, job, warnings);
        given_.vehicle_names = plan.vehicle_names;
        for (std::size_t bus = 0; bus < plan.days.size(); ++bus)
            add_day(plan.days[bus].itinerary, plan.vehicle_names[bus], candidate_of_task);
        if (!guessed_.empty()) {
            warnings.add(
                tr("the plan names no school for some runs of these buses, so each goes to "
                   "the school with the most students at its stops: {}",
                   list_words(guessed_)));
        }
        seat_students(warnings);
        return given_;
    }

private:
    int school_at(int site) const {
        const auto& schools = school_.problem.schools;
        const auto found = std::ranges::find(schools, site, &model::Ride::site);
        return found == schools.end() ? unnamed : static_cast<int>(found - schools.begin());
    }

    int starting_school(const std::string& vehicle) const {
        const auto start = layers_.starts.find(vehicle);
        for (int number = 0;
             start != layers_.starts.end() && number < std::ssize(school_.problem.schools);
             ++number) {
            if (tables::id_key(school_.school_id(number)) == tables::id_key(start->second))
                return number;
        }
        return unnamed;
    }

    int likeliest_school(const std::vector<int>& candidates) const {
        std::vector<int> students(school_.problem.schools.size());
        for (const model::Student& student : school_.problem.students) {
            const auto is_on_run = [&](model::Walk walk) {
                return std::ranges::count(candidates, school_.candidate_of_stop[walk.stop]) > 0;
            };
            students[student.school] += std::ranges::any_of(student.walks, is_on_run) ? 1 : 0;
        }
        return static_cast<int>(std::ranges::max_element(students) - students.begin());
    }

    void add_day(const kernel::Itinerary& itinerary, const std::string& vehicle,
                 const std::vector<int>& candidate_of_task) {
        // A school's row ends a morning run and starts an afternoon run, so outwards it comes
        // first.
        std::vector<kernel::Itinerary::Entry> entries = itinerary.entries;
        const bool is_morning = school_.problem.is_to_school();
        if (is_morning) std::ranges::reverse(entries);
        school::BusDay day{itinerary.vehicle_type,
                           {{is_morning ? unnamed : starting_school(vehicle)}}};
        for (const auto& entry : entries) {
            if (entry.kind == model::CallKind::task) {
                day.runs.back().stops.push_back(candidate_of_task[entry.index]);
            } else if (!day.runs.back().stops.empty() || school_at(entry.index) != unnamed) {
                day.runs.push_back({school_at(entry.index)});
            }
        }
        std::erase_if(day.runs, [](const school::BusRun& run) { return run.stops.empty(); });
        for (school::BusRun& run : day.runs) {
            if (run.school == unnamed) {
                run.school = likeliest_school(run.stops);
                if (school_.problem.schools.size() > 1 &&
                    std::ranges::count(guessed_, vehicle) == 0)
                    guessed_.push_back(vehicle);
            }
            for (int& stop : run.stops) stop = call_at(stop, run.school, vehicle);
        }
        given_.days.push_back(std::move(day));
        given_.departures.push_back(itinerary.not_before);
    }

    /// The stop of the problem for one call at a candidate.
    int call_at(int candidate, int school, const std::string& vehicle) {
        const auto [first, is_new] = first_stops_.try_emplace({candidate, school});
        std::vector<Called>& calls = calls_[{school_.candidates[candidate].stop.label.id, school}];
        if (is_new) first->second = school_.add_stop(candidate, school);
        int stop = first->second;
        if (!calls.empty()) {
            stop = school_.add_stop(candidate, school);
            for (model::Student& student : school_.problem.students) {
                const auto walk =
                    std::ranges::find(student.walks, first->second, &model::Walk::stop);
                if (walk != student.walks.end()) student.walks.insert(walk, {stop, walk->metres});
            }
        }
        calls.push_back({stop, vehicle});
        return stop;
    }

    void seat_students(Warnings& warnings) {
        const std::vector<model::Student>& students = school_.problem.students;
        given_.stops.assign(students.size(), model::no_stop);
        std::vector<int> waiting;
        Names stranded;
        for (int index = 0; index < std::ssize(students); ++index) {
            const auto entry = layers_.students.find(students[index].id);
            const bool is_listed = entry != layers_.students.end();
            if (is_listed && entry->second.stop.empty()) continue;
            const auto calls = is_listed ? calls_.find({entry->second.stop, students[index].school})
                                         : calls_.end();
            if (calls == calls_.end()) {
                waiting.push_back(index);
                if (is_listed) stranded.push_back(students[index].id);
                continue;
            }
            const auto own =
                std::ranges::find(calls->second, entry->second.vehicle, &Called::vehicle);
            given_.stops[index] = (own == calls->second.end() ? calls->second.front() : *own).stop;
        }
        if (!stranded.empty()) {
            warnings.add(
                tr("no bus of their school calls at the stop of these students, so they get "
                   "any free seat in reach: {}",
                   list_words(stranded)));
        }
        school::fill_free_seats(school_.problem, given_.days, std::move(waiting), given_.stops);
    }

    struct Called {
        int stop = 0;
        std::string vehicle;
    };

    const SchoolLayers& layers_;
    SchoolCase& school_;
    GivenRuns given_;
    std::map<std::pair<int, int>, int> first_stops_;  ///< By candidate and school.
    std::map<std::pair<std::string, int>, std::vector<Called>> calls_;  ///< By id and school.
    Names guessed_;
};

}  // namespace

GivenRuns read_given_runs(const scenario::Source& source, const SchoolLayers& layers,
                          SchoolCase& school, Warnings& warnings) {
    return RunReader(layers, school).read(source, warnings);
}

}  // namespace rahyab::build

#include "plugin/app/build/school/student_walks.hpp"

#include <algorithm>
#include <set>

#include "geodata/base/language.hpp"
#include "plugin/app/build/school/candidates.hpp"
#include "routing/base/error.hpp"

namespace rahyab::build {
namespace {

using network::Crossing;
using scenario::MainRoadCrossing;
/// To candidates, the nearest first.
using WalkList = std::vector<network::Walk>;

class WalkFinder {
public:
    WalkFinder(SchoolCase& school, const SchoolLayers& morning, int threads)
        : school_(school),
          spec_(school.spec()),
          morning_(morning),
          threads_(threads),
          walks_(school.homes.pupils.size()),
          stops_of_school_(spec_.schools.size()) {
        for (const SchoolLayers::Stop& stop : morning.stops) kept_.insert(stop.label.id);
    }

    void find(const std::vector<int>& doors) {
        std::vector<std::size_t> seekers;
        for (std::size_t student = 0; student < walks_.size(); ++student) {
            if (doors[student] >= 0) {
                walks_[student] = usable(student, {{doors[student], 0}});
            } else if (must_walk(school_, student)) {
                school_.problem.students[student].may_walk = true;
            } else {
                seekers.push_back(student);
            }
        }
        const Crossing first =
            spec_.crossing == MainRoadCrossing::freely ? Crossing::main_roads : Crossing::none;
        school_.crossings.assign(walks_.size(), first);
        search(seekers, first);
        if (spec_.crossing == MainRoadCrossing::if_needed) {
            std::vector<std::size_t> cut_off = seekers;
            std::erase_if(cut_off, [&](std::size_t student) { return !walks_[student].empty(); });
            search(cut_off, Crossing::main_roads);
        }
        for (const std::size_t student : seekers) {
            weigh_against_walking(student);
            if (spec_.morning_plan) keep_morning_stop(student);
        }
        for (std::size_t student = 0; student < walks_.size(); ++student) enter(student);
    }

    void warn(Warnings& warnings) const {
        Names too_far;
        Names cut_off;
        Names wrong_side;
        for (const int index : reached_) {
            const Candidate& one = school_.candidates[index];
            const std::string& id = one.stop.label.id;
            if (one.is_on_wrong_side) wrong_side.push_back(id);
            if (one.modes.empty() && one.origin == Candidate::Origin::given)
                (one.is_cut_off ? cut_off : too_far).push_back(id);
        }
        if (!too_far.empty()) {
            warnings.add(
                tr("these candidate stops are not used, since they are over {} m from any "
                   "street where the buses can stop: {}",
                   school_.buses.scenario.max_snap_metres, list_words(too_far)));
        }
        if (!cut_off.empty()) {
            warnings.add(
                tr("these candidate stops are not used, since an expressway lies between "
                   "them and where the buses can stop: {}",
                   list_words(cut_off)));
        }
        if (!wrong_side.empty()) {
            warnings.add(
                tr("these candidate stops lie across a one-way street from the bus's "
                   "door, so students must cross it: {}",
                   list_words(wrong_side)));
        }
        if (!moved_.empty()) {
            warnings.add(
                tr("these students cannot keep their stop of the morning, which is gone or "
                   "out of their reach: {}",
                   list_words(moved_)));
        }
    }

private:
    void search(const std::vector<std::size_t>& students, Crossing crossing) {
        if (students.empty()) return;
        const std::vector<network::Home> all = school_.home_places();
        std::vector<network::Home> homes;
        homes.reserve(students.size());
        for (const std::size_t student : students) homes.push_back(all[student]);
        std::vector<WalkList> found = school_.walks(crossing).from(homes, threads_);
        for (std::size_t at = 0; at < students.size(); ++at) {
            std::erase_if(found[at], [&](network::Walk walk) {
                return school_.candidates[walk.stop].origin == Candidate::Origin::door;
            });
            walks_[students[at]] = usable(students[at], std::move(found[at]));
            school_.crossings[students[at]] = crossing;
        }
    }

    WalkList usable(std::size_t index, WalkList walks) {
        const model::Student& student = school_.problem.students[index];
        std::erase_if(walks, [&](network::Walk walk) {
            const Candidate& one = school_.candidates[walk.stop];
            if (one.school != Candidate::any_school && one.school != student.school) return true;
            reached_.insert(walk.stop);
            const std::vector<int>& types = one.stop.vehicle_types;
            const auto suits = [&](int type) { return student.may_ride(type); };
            return one.modes.empty() || (!types.empty() && std::ranges::none_of(types, suits));
        });
        return walks;
    }

    void weigh_against_walking(std::size_t index) {
        model::Student& student = school_.problem.students[index];
        const scenario::SchoolSpec& own = spec_.schools[student.school];
        WalkList& walks = walks_[index];
        // The cheapest plan would have those just beyond the limit walk to a stop at the gate.
        const int nearest = walks.empty() ? -1 : walks.front().stop;
        std::erase_if(walks, [&](network::Walk walk) {
            const Candidate& one = school_.candidates[walk.stop];
            return one.origin == Candidate::Origin::proposed && walk.stop != nearest &&
                   network::metres_between(one.stop.label.at, own.site.at) <
                       own.walk_to_school_metres.value_or(0) / 2;
        });
        if (spec_.fare > 0) return;
        std::erase_if(walks,
                      [&](network::Walk walk) { return walk.metres >= student.metres_to_school; });
        const bool is_promised_a_seat = own.walk_to_school_metres && !walks.empty();
        student.may_walk =
            !is_promised_a_seat &&
            student.metres_to_school <= school_.homes.pupils[index].longest_walk_metres;
    }

    /// Who had no stop in the morning gets one of the morning's, if any is in reach.
    void keep_morning_stop(std::size_t index) {
        model::Student& student = school_.problem.students[index];
        WalkList& walks = walks_[index];
        const auto keep_only = [&](auto is_wanted) {
            WalkList kept = walks;
            std::erase_if(kept, [&](network::Walk walk) {
                return !is_wanted(school_.candidates[walk.stop].stop.label.id);
            });
            if (!kept.empty()) walks = kept;
            return !kept.empty();
        };
        if (const auto entry = morning_.students.find(student.id);
            entry != morning_.students.end()) {
            const SchoolLayers::Boarding& boarding = entry->second;
            if (boarding.walks && student.may_walk) return walks.clear();
            if (keep_only([&](const std::string& id) { return id == boarding.stop; })) {
                student.may_walk = false;
                return;
            }
            if (!boarding.stop.empty()) moved_.push_back(student.id);
        }
        keep_only([&](const std::string& id) { return kept_.contains(id); });
    }

    void enter(std::size_t index) {
        model::Student& student = school_.problem.students[index];
        std::map<int, int>& stops = stops_of_school_[student.school];
        for (const network::Walk walk : walks_[index]) {
            const auto [entry, is_new] = stops.try_emplace(walk.stop);
            if (is_new) entry->second = school_.add_stop(walk.stop, student.school);
            student.walks.push_back({entry->second, walk.metres});
        }
        if (stops.size() > scenario::most_bus_stops) {
            throw InputError(
                tr("{}: over {} candidate stops are within the students' reach; give "
                   "fewer 'candidates', or a larger 'stop_spacing_m'",
                   spec_.place, scenario::most_bus_stops));
        }
    }

    SchoolCase& school_;
    const scenario::StudentsSpec& spec_;
    const SchoolLayers& morning_;
    int threads_;
    std::vector<WalkList> walks_;                      ///< By student.
    std::vector<std::map<int, int>> stops_of_school_;  ///< By candidate.
    std::set<int> reached_;                            ///< Candidates that somebody can walk to.
    std::set<std::string> kept_;
    Names moved_;
};

}  // namespace

void find_walks(SchoolCase& school, const std::vector<int>& doors, const SchoolLayers& morning,
                int threads, Warnings& warnings) {
    WalkFinder finder(school, morning, threads);
    finder.find(doors);
    finder.warn(warnings);
}

}  // namespace rahyab::build

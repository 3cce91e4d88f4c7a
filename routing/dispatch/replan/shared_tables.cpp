#include "routing/dispatch/replan/shared_tables.hpp"

#include <algorithm>
#include <map>
#include <mutex>

#include "routing/search/drivers/large_search.hpp"

namespace rahyab::dispatch {
namespace {

using model::Place;
using Places = std::span<const Place>;

/// The places along one side of a whole table.
class Axis {
public:
    Axis(const model::Problem& problem, Place model::Mode::*side) {
        for (const model::Task& task : problem.tasks) {
            for (const model::Mode& mode : task.modes) places_.push_back(mode.*side);
        }
        for (const model::Site& site : problem.sites) {
            places_.insert(places_.end(), site.places.begin(), site.places.end());
        }
        std::ranges::sort(places_);
        places_.erase(std::unique(places_.begin(), places_.end()), places_.end());
    }

    Places places() const { return places_; }

    /// Each of `wanted` is on the axis.
    std::vector<std::size_t> find(Places wanted) const {
        std::vector<std::size_t> found;
        found.reserve(wanted.size());
        for (const Place place : wanted) {
            found.push_back(std::ranges::lower_bound(places_, place) - places_.begin());
        }
        return found;
    }

private:
    std::vector<Place> places_;
};

class SharedTables : public model::Roads {
public:
    SharedTables(const model::Problem& problem, int threads)
        : roads_(problem.roads),
          threads_(threads),
          origins_(problem, &model::Mode::exit),
          destinations_(problem, &model::Mode::entry) {}

    int table_group(int type) const override { return roads_->table_group(type); }
    std::vector<double> period_starts() const override { return roads_->period_starts(); }

    model::LegTable table(int type, int period, Places from, Places to,
                          int /*threads*/) const override {
        const model::LegTable& whole = made_once(tables_, {table_group(type), period}, [&] {
            return roads_->table(type, period, origins_.places(), destinations_.places(), threads_);
        });
        return {cut(whole.cost, from, to), cut(whole.full_cost, from, to),
                cut(whole.seconds, from, to)};
    }

    std::vector<float> metres(int type, int period, Places from, Places to,
                              int /*threads*/) const override {
        const std::vector<float>& whole = made_once(metres_, {table_group(type), period}, [&] {
            return roads_->metres(type, period, origins_.places(), destinations_.places(),
                                  threads_);
        });
        return cut(whole, from, to);
    }

    model::Drive drive(int type, Place from, Place to, double depart, double share) const override {
        return roads_->drive(type, from, to, depart, share);
    }
    model::HaltedDrive drive_with_halt(int type, Place from, Place to, double depart, double share,
                                       model::Halt halt) const override {
        return roads_->drive_with_halt(type, from, to, depart, share, halt);
    }
    model::Drive serve(int type, Place entry, Place exit, double start,
                       double share) const override {
        return roads_->serve(type, entry, exit, start, share);
    }

private:
    using GroupAndPeriod = std::pair<int, int>;

    template <typename Table, typename Make>
    const Table& made_once(std::map<GroupAndPeriod, Table>& made, GroupAndPeriod key,
                           Make make) const {
        const std::scoped_lock lock(mutex_);
        const auto found = made.find(key);
        return found != made.end() ? found->second : made.emplace(key, make()).first->second;
    }

    std::vector<float> cut(const std::vector<float>& whole, Places from, Places to) const {
        if (whole.empty()) return {};
        const std::vector<std::size_t> columns = destinations_.find(to);
        std::vector<float> cells(from.size() * to.size());
        float* cell = cells.data();
        for (const std::size_t row : origins_.find(from)) {
            const float* source = whole.data() + row * destinations_.places().size();
            for (const std::size_t column : columns) *cell++ = source[column];
        }
        return cells;
    }

    std::shared_ptr<const model::Roads> roads_;
    int threads_;
    Axis origins_;
    Axis destinations_;
    mutable std::mutex mutex_;
    mutable std::map<GroupAndPeriod, model::LegTable> tables_;
    mutable std::map<GroupAndPeriod, std::vector<float>> metres_;
};

}  // namespace

std::shared_ptr<const model::Roads> roads_sharing_tables(const model::Problem& problem,
                                                         int threads) {
    if (search::part_size(problem)) return problem.roads;
    return std::make_shared<SharedTables>(problem, threads);
}

}  // namespace rahyab::dispatch

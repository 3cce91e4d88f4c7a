#include "routing/network/queries/distances.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "routing/base/parallel.hpp"

namespace rahyab::network {
namespace {

/// About as many plain searches as take the time of building a hierarchy.
constexpr std::size_t rows_worth_a_hierarchy = 32;
constexpr std::size_t rows_between_reports = 2048;

class TableMaker {
public:
    TableMaker(const Pace& pace, const DistanceQuery& query)
        : pace_(pace),
          query_(query),
          columns_(query.paired ? 1 : query.to.size()),
          table_{std::vector(query.from.size() * columns_, Table::no_entry),
                 std::vector(query.from.size() * columns_, Table::no_entry)} {}

    Table run() {
        std::vector<std::size_t> rows(query_.from.size());
        std::iota(rows.begin(), rows.end(), 0);
        if (rows.size() >= rows_worth_a_hierarchy) {
            const Period period = pace_.period_at(query_.depart);
            fill_under_steady_traffic(period.regime);
            std::erase_if(rows, [&](std::size_t row) { return ends_by(row, period.end); });
        }
        fill_against_the_clock(rows);
        return std::move(table_);
    }

private:
    void report(std::size_t done, std::size_t count) const {
        if (query_.progress)
            query_.progress(static_cast<double>(done) / static_cast<double>(count));
    }

    /// A point that is on no street has no way at any hour.
    bool ends_by(std::size_t row, double time) const {
        for (std::size_t column = 0; column < columns_; ++column) {
            if (query_.from[row].empty() || query_.to[query_.paired ? row : column].empty())
                continue;
            if (query_.depart + table_.seconds[row * columns_ + column] > time) return false;
        }
        return true;
    }

    void fill_under_steady_traffic(Regime regime) {
        const Router router(std::make_shared<Hierarchy>(pace_.shared_graph()),
                            goal_metric(pace_, query_.goal, regime));
        const std::size_t rows = query_.from.size();
        if (query_.paired) {
            parallel_for(rows, query_.threads, [&](std::size_t row, int) {
                if (const auto path = router.path(query_.from[row], query_.to[row])) {
                    record(row, router.measure(*path));
                }
                report(row, rows);
            });
            return;
        }
        for (std::size_t first = 0; first < rows; first += rows_between_reports) {
            const auto starts =
                query_.from.subspan(first, std::min(rows_between_reports, rows - first));
            const Table block = router.table(starts, query_.to, query_.threads);
            std::ranges::copy(block.amounts, table_.amounts.data() + first * columns_);
            std::ranges::copy(block.seconds, table_.seconds.data() + first * columns_);
            report(first + starts.size(), rows);
        }
    }

    void record(std::size_t cell, const Step& step) {
        table_.amounts[cell] = step.amount;
        table_.seconds[cell] = step.seconds;
    }

    /// Where streets close, the wait must be at a lawful place, which the journey has.
    Step measure(const Reach& reach, const Endpoint& end) const {
        const std::optional<Reach::Progress> progress = reach.progress_at(end);
        if (!progress) return {unreachable, Table::no_entry, Table::no_entry};
        if (!progress->meets_closure) {
            return {0, static_cast<float>(progress->metres), static_cast<float>(progress->seconds)};
        }
        const std::optional<Journey> journey = reach.journey(end);
        if (!journey) return {unreachable, Table::no_entry, Table::no_entry};
        return {0, static_cast<float>(journey->metres),
                static_cast<float>(journey->arrive - journey->depart)};
    }

    void fill_against_the_clock(const std::vector<std::size_t>& rows) {
        std::vector<Reach> searches(thread_count(query_.threads), Reach(pace_, query_.goal));
        std::atomic<std::size_t> done{0};
        parallel_for(rows.size(), query_.threads, [&](std::size_t index, int worker) {
            const std::size_t row = rows[index];
            searches[worker].search(query_.from[row], query_.depart);
            for (std::size_t column = 0; column < columns_; ++column) {
                const Endpoint& end = query_.to[query_.paired ? row : column];
                record(row * columns_ + column, measure(searches[worker], end));
            }
            report(++done, rows.size());
        });
    }

    const Pace& pace_;
    const DistanceQuery& query_;
    std::size_t columns_;
    Table table_;
};

}  // namespace

Table distances(const Pace& pace, const DistanceQuery& query) {
    return TableMaker(pace, query).run();
}

}  // namespace rahyab::network

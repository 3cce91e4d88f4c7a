#include "plugin/app/import/traffic_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "geodata/base/language.hpp"
#include "geodata/tables/naming/column_names.hpp"
#include "geodata/tables/naming/names.hpp"
#include "plugin/app/base/console.hpp"
#include "plugin/app/import/cells.hpp"
#include "routing/base/error.hpp"

namespace rahyab::importer {
namespace {

using network::TrafficRule;
using tables::Column;
using tables::Row;

class TrafficReader {
public:
    TrafficReader(const tables::Table& table, const network::Network& network)
        : table_(table), network_(network), reader_(table) {}

    network::Traffic run() {
        refuse_unknown_columns();
        if (!kmh_ && !factor_ && !max_kmh_ && !min_kmh_ && !closed_) {
            throw InputError(
                tr("{}: a traffic table needs one of the columns kmh, factor, max_kmh, min_kmh and "
                   "closed",
                   table_.source));
        }
        network::Traffic traffic;
        for (const Row& row : table_.rows) {
            TrafficRule rule = read_rule(row);
            for (const std::optional<network::RoadClass> road_class : read_classes(row)) {
                rule.road_class = road_class;
                traffic.push_back(rule);
            }
        }
        reader_.finish();
        if (traffic.empty()) show_warning(tr("{}: the traffic table has no rows", table_.source));
        return traffic;
    }

private:
    /// A misspelt `zone` or `from` would quietly spread a rule over the whole city or day.
    void refuse_unknown_columns() const {
        table_.find("note");
        for (const std::size_t column : table_.unused()) {
            if (tables::is_row_counter(table_.columns[column])) continue;
            throw InputError(tr(
                "{}: the column '{}' is unknown; a traffic table has zone, class, profile, from, "
                "to, kmh, factor, max_kmh, min_kmh, closed and note",
                table_.source, table_.title(column)));
        }
    }

    std::optional<int> read_zone(const Row& row) {
        const std::string name = reader_.text(row, zone_);
        const std::vector<std::string>& zones = network_.zones;
        auto found = std::ranges::find(zones, name);
        if (found == zones.end() && names_in(name).empty()) return std::nullopt;
        if (found == zones.end()) {
            const std::optional<std::string> alike = zone_names_.find(name);
            found = alike ? std::ranges::find(zones, *alike)
                          : std::ranges::find(zones, name_key(name), name_key);
        }
        if (found != zones.end()) return static_cast<int>(found - zones.begin());
        if (name == "outside") return network::no_zone;
        const std::string mend =
            zones.empty() ? tr("the network has no zones, so import it with --zones")
                          : tr("the network has {}", fmt::to_string(fmt::join(zones, ", ")));
        reader_.fault(row, tr("there is no zone '{}'; {}", name, mend));
        return std::nullopt;
    }

    std::vector<std::optional<network::RoadClass>> read_classes(const Row& row) {
        std::vector<std::optional<network::RoadClass>> classes;
        for (const std::string& name : names_in(reader_.text(row, class_))) {
            classes.push_back(network::road_class_named(name));
            if (classes.back()) continue;
            reader_.fault(row, tr("class is '{}'; write one of {}", name,
                                  fmt::to_string(fmt::join(network::road_class_names, ", "))));
        }
        if (classes.empty()) classes.emplace_back();
        return classes;
    }

    TrafficRule read_rule(const Row& row) {
        const TrafficRule rule{.zone = read_zone(row),
                               .profiles = read_profiles(reader_, row, profile_),
                               .from = reader_.clock(row, from_).value_or(0),
                               .to = reader_.clock(row, to_).value_or(network::day_seconds),
                               .kmh = read_kmh(reader_, row, kmh_),
                               .factor = reader_.number(row, factor_),
                               .max_kmh = read_kmh(reader_, row, max_kmh_),
                               .min_kmh = read_kmh(reader_, row, min_kmh_),
                               .closed = reader_.flag(row, closed_)};
        if (rule.factor && (*rule.factor < 0.01 || *rule.factor > 3)) {
            reader_.fault(row, tr("factor is {}; it multiplies the speed, so write a "
                                  "number from 0.01 to 3, such as 0.6 for a rush hour",
                                  *rule.factor));
        }
        if (rule.min_kmh && rule.max_kmh && *rule.min_kmh > *rule.max_kmh) {
            reader_.fault(row, tr("min_kmh is above max_kmh"));
        }
        const auto is_blank = [&](Column column) { return reader_.text(row, column).empty(); };
        if (std::ranges::all_of(std::array{kmh_, factor_, max_kmh_, min_kmh_, closed_}, is_blank)) {
            reader_.fault(row,
                          tr("it changes nothing; give kmh, factor, max_kmh, min_kmh or closed"));
        }
        return rule;
    }

    const tables::Table& table_;
    const network::Network& network_;
    tables::RowReader reader_;
    tables::NameIndex zone_names_{network_.zones};
    Column zone_ = table_.find("zone");
    Column class_ = table_.find("class");
    Column profile_ = table_.find("profile");
    Column from_ = table_.find("from");
    Column to_ = table_.find("to");
    Column kmh_ = table_.find("kmh");
    Column factor_ = table_.find("factor");
    Column max_kmh_ = table_.find("max_kmh");
    Column min_kmh_ = table_.find("min_kmh");
    Column closed_ = table_.find("closed");
};

}  // namespace

network::Traffic read_traffic(const std::filesystem::path& file, const network::Network& network) {
    const tables::Table table = tables::read_table(file, {.positions = tables::Positions::none});
    return TrafficReader(table, network).run();
}

}  // namespace rahyab::importer

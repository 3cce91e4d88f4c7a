#include "plugin/app/check/oddities.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "geodata/base/words.hpp"
#include "geodata/tables/naming/names.hpp"
#include "routing/network/store/geo.hpp"

namespace rahyab::check {
namespace {

using Peers = std::vector<Record*>;

constexpr double same_place_metres = 1;
/// Fewer rows have no usual value.
constexpr std::size_t fewest_for_outliers = 4;
constexpr double nearest_outlier_metres = 1000;

double quantile(std::vector<double> values, double share) {
    const auto place = values.begin() + static_cast<std::ptrdiff_t>(share * (values.size() - 1));
    std::ranges::nth_element(values, place);
    return *place;
}

void doubt_alike_ids(const Peers& peers) {
    std::map<std::string, const Record*> first_with;
    for (Record* record : peers) {
        const Record* first =
            first_with.try_emplace(tables::id_key(record->label.id), record).first->second;
        if (first == record) continue;
        record->doubts.push_back(
            {"duplicate", tr("Its id looks like '{}' in {}", first->label.id, first->label.row)});
    }
}

/// The later of two rows gets the doubt. Students who share a home need the same name too.
void doubt_shared_places(const Peers& peers) {
    const network::Scale scale = network::scale_at(peers.front()->label.at.lat);
    std::multimap<std::pair<long long, long long>, const Record*> by_cell;
    for (Record* record : peers) {
        const scenario::Label& own = record->label;
        const long long x = std::llround(own.at.lon * scale.east / (2 * same_place_metres));
        const long long y = std::llround(own.at.lat * scale.north / (2 * same_place_metres));
        const auto is_same = [&](const auto& entry) {
            const scenario::Label& other = entry.second->label;
            const bool has_same_name = !own.name.empty() && own.name == other.name;
            return (record->kind != "student" || has_same_name) &&
                   network::metres_between(own.at, other.at) <= same_place_metres;
        };
        const Record* twin = nullptr;
        for (long long column = x - 1; column <= x + 1 && twin == nullptr; ++column) {
            const auto end = by_cell.upper_bound({column, y + 1});
            const auto found = std::find_if(by_cell.lower_bound({column, y - 1}), end, is_same);
            if (found != end) twin = found->second;
        }
        if (twin == nullptr) {
            by_cell.insert({{x, y}, record});
        } else {
            record->doubts.push_back(
                {"duplicate", tr("At the same place as '{}'", twin->label.id)});
        }
    }
}

void doubt_remote_places(const Peers& peers) {
    std::vector<double> lons;
    std::vector<double> lats;
    for (const Record* record : peers) {
        lons.push_back(record->label.at.lon);
        lats.push_back(record->label.at.lat);
    }
    const LonLat middle{quantile(lons, 0.5), quantile(lats, 0.5)};
    std::vector<double> metres(peers.size());
    std::ranges::transform(peers, metres.begin(), [&](const Record* record) {
        return network::metres_between(middle, record->label.at);
    });
    const double usual = quantile(metres, 0.75);
    for (std::size_t index = 0; index < peers.size(); ++index) {
        if (metres[index] <= std::max(4 * usual, nearest_outlier_metres)) continue;
        peers[index]->doubts.push_back(
            {"outlier", tr("{} from the middle, where most lie within {}",
                           distance_text(metres[index]), distance_text(usual))});
    }
}

/// A digit too many, or a value in another unit. Where a tenth of the rows are as large, they are
/// a kind of their own.
void doubt_odd_figures(const Peers& peers, std::size_t figure) {
    std::vector<double> values(peers.size());
    std::ranges::transform(peers, values.begin(), [figure](const Record* record) {
        return record->figures[figure].second;
    });
    const double usual = quantile(values, 0.5);
    const double high = quantile(values, 0.9);
    for (Record* record : peers) {
        const auto& [unit, value] = record->figures[figure];
        const bool is_odd = (value >= 8 * usual && value > 2 * high) || value <= usual / 100;
        if (usual <= 0 || !is_odd) continue;
        record->doubts.push_back({"outlier", tr("{} {}, where {} is usual", amount_text(value),
                                                unit, amount_text(usual))});
    }
}

}  // namespace

void doubt_oddities(Records& records) {
    for (const char* kind : {"stop", "student", "bus_stop"}) {
        Peers peers;
        for (Record& record : records) {
            if (record.kind == kind) peers.push_back(&record);
        }
        doubt_alike_ids(peers);
        std::erase_if(peers, [](const Record* record) { return !record->label.has_position; });
        if (!peers.empty()) doubt_shared_places(peers);
        if (peers.size() < fewest_for_outliers) continue;
        doubt_remote_places(peers);
        for (std::size_t figure = 0; figure < peers.front()->figures.size(); ++figure) {
            doubt_odd_figures(peers, figure);
        }
    }
}

}  // namespace rahyab::check

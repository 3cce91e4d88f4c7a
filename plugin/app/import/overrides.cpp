#include "plugin/app/import/overrides.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "geodata/base/language.hpp"
#include "osm/hours.hpp"
#include "plugin/app/base/console.hpp"
#include "plugin/app/import/cells.hpp"
#include "plugin/app/import/street_finder.hpp"
#include "routing/base/error.hpp"

namespace rahyab::importer {
namespace {

using network::Access;
using network::Subject;

struct LimitField {
    const char* name;
    Subject subject;
    double most;
};

constexpr std::array<LimitField, 3> limit_fields{{{"weight_t", Subject::weight, 200},
                                                  {"width_m", Subject::width, 100},
                                                  {"height_m", Subject::height, 100}}};
constexpr std::array changing_fields{"kmh", "closed", "oneway", "weight_t", "width_m", "height_m"};

enum class OneWay { no, along, against };

/// What one row asks for.
struct Override {
    network::Profiles profiles = network::motor_profiles;
    std::optional<double> kmh;
    std::optional<bool> closed;
    std::optional<OneWay> one_way;
    std::vector<std::pair<Subject, float>> limits;
    network::Condition when;
    std::string source;
};

std::optional<OneWay> read_one_way(tables::RowReader& reader, const tables::Row& row,
                                   tables::Column column) {
    const std::vector<std::string> words = names_in(reader.text(row, column));
    if (words == std::vector<std::string>{"reverse"} || words == std::vector<std::string>{"-1"}) {
        return OneWay::against;
    }
    const std::optional<bool> flag = reader.flag(row, column);
    if (!flag) return std::nullopt;
    return *flag ? OneWay::along : OneWay::no;
}

std::vector<network::WeekSpan> read_hours(tables::RowReader& reader, const tables::Row& row,
                                          const std::string& text) {
    if (text.empty()) return {};
    const std::optional<osm::Week> week = osm::parse_hours(text);
    if (week && !week->has_unknowns && week->possibly.any()) return osm::spans_of(*week);
    reader.fault(row, tr("hours is '{}'; write weekdays and times, such as 07:00-09:00 or "
                         "Sa-We 06:30-17:00; Th 06:30-13:00",
                         text));
    return {};
}

Override read_override(const tables::Table& table, tables::RowReader& reader,
                       const tables::Row& row) {
    const std::string hours = reader.text(row, table.find("hours"));
    Override request{.profiles = read_profiles(reader, row, table.find("profile")),
                     .kmh = read_kmh(reader, row, table.find("kmh")),
                     .closed = reader.flag(row, table.find("closed")),
                     .one_way = read_one_way(reader, row, table.find("oneway")),
                     .when = {.hours = read_hours(reader, row, hours)},
                     .source = fmt::format("overrides, row {}{}{}", row.number,
                                           hours.empty() ? "" : ": ", hours)};
    if (request.one_way.value_or(OneWay::no) != OneWay::no && !row.geometry.polygons.empty()) {
        reader.fault(row,
                     tr("a polygon has no direction for oneway; draw a line along the street"));
    }
    for (const auto& [name, subject, most] : limit_fields) {
        const std::optional<double> limit = reader.number(row, table.find(name));
        if (limit && (*limit <= 0 || *limit > most)) {
            reader.fault(row,
                         tr("{} is {}; write a limit above 0 and up to {}", name, *limit, most));
        } else if (limit) {
            request.limits.emplace_back(subject, static_cast<float>(*limit));
        }
    }
    const auto is_blank = [&](const char* name) {
        return reader.text(row, table.find(name)).empty();
    };
    if (std::ranges::all_of(changing_fields, is_blank)) {
        reader.fault(row, tr("it changes nothing; give one of {}",
                             fmt::to_string(fmt::join(changing_fields, ", "))));
    }
    return request;
}

void apply(const Override& request, network::Directed street, network::Segment& segment) {
    const auto add = [&](Subject subject, bool closes, float limit = network::no_limit,
                         network::Directions directions = network::both_directions) {
        segment.overrides.push_back(
            {subject,
             request.profiles,
             directions,
             {{closes ? Access::closed : Access::open, limit, request.when, request.source}}});
    };
    // The plain fields come before every rule, so they do only while there is none.
    const bool is_plain = request.when.hours.empty() && segment.overrides.empty();
    if (request.closed && is_plain) {
        segment.closed_to = *request.closed ? segment.closed_to | request.profiles
                                            : segment.closed_to & ~request.profiles;
    } else if (request.closed) {
        add(Subject::closure, *request.closed);
    }
    if (request.kmh && is_plain) {
        for (std::size_t profile = 0; profile < segment.set_kmh.size(); ++profile) {
            if ((request.profiles & bit(static_cast<network::Profile>(profile))) == 0) continue;
            segment.set_kmh[profile] = static_cast<float>(*request.kmh);
        }
    } else if (request.kmh) {
        add(Subject::speed, false, static_cast<float>(*request.kmh));
    }
    for (const auto& [subject, limit] : request.limits) add(subject, false, limit);
    if (!request.one_way) return;
    const bool backward = network::is_backward(street);
    add(Subject::one_way, request.one_way == OneWay::against, network::no_limit,
        network::direction_bit(backward));
    add(Subject::one_way, request.one_way == OneWay::along, network::no_limit,
        network::direction_bit(!backward));
}

/// A version 1 file keeps the map's one-way rules among its bans, where no override can lift them.
bool is_stuck_one_way(const Override& request, const network::Network& network,
                      network::Directed street) {
    if (!network.has_few_rules || !request.one_way) return false;
    const auto& access = network.way(street).access;
    const std::size_t along = network::is_backward(street) ? 1 : 0;
    return (request.one_way != OneWay::against && access[along] > access[1 - along]) ||
           (request.one_way != OneWay::along && access[1 - along] > access[along]);
}

}  // namespace

void add_overrides(network::Network& network, const std::filesystem::path& file) {
    const tables::Table table = tables::read_table(
        file, {.map = box_around(bounds(network)), .positions = tables::Positions::usual_headings});
    const tables::Column way_id = table.find("way_id");
    const auto is_present = [&](const char* name) { return table.find(name).has_value(); };
    if (std::ranges::none_of(changing_fields, is_present) || (!way_id && !table.has_geometry)) {
        throw InputError(
            tr("{}: overrides need one of the fields {}, and either shapes or a field 'way_id'",
               table.source, fmt::to_string(fmt::join(changing_fields, ", "))));
    }
    const StreetFinder finder(network);
    tables::RowReader reader(table);
    std::size_t changed = 0;
    for (const tables::Row& row : table.rows) {
        const Override request = read_override(table, reader, row);
        const std::optional<double> id = reader.number(row, way_id);
        // The shape is the finer of the two: a feature copied from an export means its segment.
        const bool by_id = id && row.geometry.empty();
        const std::vector<network::Directed> streets =
            by_id ? finder.of_way(*id) : finder.under(row.geometry, request.profiles);
        if (streets.empty()) {
            reader.fault(
                row, by_id ? tr("the map has no street with way_id {}", fmt::format("{:.0f}", *id))
                           : tr("no street lies along it within {} m", StreetFinder::reach_m));
        }
        const auto is_stuck = [&](network::Directed street) {
            return is_stuck_one_way(request, network, street);
        };
        if (std::ranges::any_of(streets, is_stuck)) {
            reader.fault(
                row, tr("a version 1 network cannot change the map's own one-way streets; import "
                        "the map again"));
        }
        for (const network::Directed street : streets) {
            apply(request, street, network.segments[network::segment_of(street)]);
        }
        changed += streets.size();
    }
    reader.finish();
    show_note(tr("{}: changed {} street segments", table.source, changed));
}

}  // namespace rahyab::importer

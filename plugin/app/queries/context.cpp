#include "plugin/app/queries/context.hpp"

#include <fmt/format.h>

#include <bit>

#include "geodata/base/language.hpp"
#include "geodata/base/time.hpp"
#include "plugin/app/base/console.hpp"
#include "plugin/app/base/weekdays.hpp"
#include "plugin/app/import/open.hpp"
#include "plugin/app/import/traffic_file.hpp"
#include "routing/base/error.hpp"

namespace rahyab::queries {
namespace {

constexpr double usual_max_snap_m = 1000;

double above_zero(std::optional<double> given, double usual, std::string_view option) {
    if (given && *given <= 0) {
        throw InputError(tr("{} is {}; give a number above zero", option, *given));
    }
    return given.value_or(usual);
}

std::optional<double> parse_depart(const std::string& text) {
    const std::optional<double> time = parse_clock(text);
    if (!time && !text.empty()) {
        throw InputError(tr("--depart is '{}'; write a time such as 07:30", text));
    }
    return time;
}

std::optional<int> parse_day(const std::string& text) {
    if (text.empty()) return std::nullopt;
    const Weekdays days = parse_weekdays(text).value_or(Weekdays{});
    if (days.count() != 1) {
        throw InputError(tr("--day is '{}'; write one weekday, such as monday", text));
    }
    return std::countr_zero(days.to_ulong());
}

/// From a moment of leaving the rules follow the clock for a day, and then count at their
/// strictest.
network::Schedule schedule_from(const network::Network& network, network::Occasion start) {
    if (start.from < start.to) return {start};
    start.to += seconds_per_day;
    network::Schedule schedule = by_the_clock(network, start);
    schedule.borders.push_back(start.to);
    schedule.occasion.to += network::weekdays * seconds_per_day;
    return schedule;
}

}  // namespace

network::Occasion parse_occasion(const std::string& depart, const std::string& day) {
    const std::optional<double> time = parse_depart(depart);
    return {parse_day(day), time.value_or(0), time.value_or(seconds_per_day)};
}

network::Vehicle make_vehicle(const VehicleOptions& options) {
    network::Vehicle vehicle = usual_vehicle(network::profile_named(options.profile).value());
    network::Size& size = vehicle.size;
    size.tonnes = static_cast<float>(above_zero(options.weight_t, size.tonnes, "--weight-t"));
    size.height_m = static_cast<float>(above_zero(options.height_m, size.height_m, "--height-m"));
    size.width_m = static_cast<float>(above_zero(options.width_m, size.width_m, "--width-m"));
    size.length_m = static_cast<float>(above_zero(options.length_m, size.length_m, "--length-m"));
    if (options.axle_load_t) {
        vehicle.axle_tonnes =
            static_cast<float>(above_zero(options.axle_load_t, 0, "--axle-load-t"));
    }
    return vehicle;
}

QueryContext::QueryContext(const TravelOptions& options)
    : depart_(parse_depart(options.depart)),
      occasion_(parse_occasion(options.depart, options.day)),
      max_snap_m_(above_zero(options.max_snap_m, usual_max_snap_m, "--max-snap-m")),
      network_(importer::open_network(options.network, {.overrides = options.overrides})),
      pace_(std::make_shared<network::Graph>(network_, make_vehicle(options.vehicle),
                                             schedule_from(*network_, occasion_)),
            options.traffic.empty() ? network::Traffic{}
                                    : importer::read_traffic(options.traffic, *network_)),
      at_first_(graph().varies() ? std::make_shared<network::Graph>(network_, graph().vehicle(),
                                                                    network::Schedule{occasion_})
                                 : pace_.shared_graph()),
      index_(network_) {
    if (!depart_ && pace_.clock().regime_count() > 1) {
        throw InputError(tr("{}: its traffic changes by the hour; say when to leave with --depart",
                            to_utf8(options.traffic)));
    }
}

void QueryContext::warn_if_depart_is_idle() const {
    if (!depart_ || pace_.clock().regime_count() > 1 || graph().varies()) return;
    show_warning(
        tr("--depart changes nothing: neither the map's rules nor --traffic go by the hour"));
}

Located QueryContext::locate(LonLat point) const {
    const std::string_view profile = name_of(graph().vehicle().profile);
    const std::optional<network::Snap> snap = snap_endpoint(index_, *at_first_, point);
    if (!snap) return {{}, tr("has no street on the map for the {} profile", profile)};
    if (snap->place.metres_away <= max_snap_m_) return {snap->positions, {}};
    return {{},
            tr("is {:.0f} m from the nearest street for the {} profile (--max-snap-m is {})",
               snap->place.metres_away, profile, max_snap_m_)};
}

network::Endpoint QueryContext::require(LonLat point, const std::string& name) const {
    const Located located = locate(point);
    if (located.fault.empty()) return located.positions;
    const bool is_swapped = box_around(bounds(*network_)).contains({point.lat, point.lon});
    throw InputError(
        fmt::format("{} {}{}", name, located.fault,
                    is_swapped ? tr("; write the longitude first, then the latitude") : ""));
}

std::vector<tables::NamedPoint> QueryContext::read_points(const std::filesystem::path& file,
                                                          tables::ReadOptions options) const {
    options.map = box_around(bounds(*network_));
    return tables::read_points(file, options);
}

}  // namespace rahyab::queries

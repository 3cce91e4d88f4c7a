#include "plugin/app/import/cells.hpp"

#include <fmt/format.h>

#include "geodata/base/language.hpp"

namespace rahyab::importer {

std::vector<std::string> names_in(const std::string& cell) {
    std::vector<std::string> names = split_list_cell(lower_case(cell), " ");
    if (names.size() == 1 && (names.front() == "*" || names.front() == "all")) names.clear();
    return names;
}

network::Profiles read_profiles(tables::RowReader& reader, const tables::Row& row,
                                tables::Column column) {
    network::Profiles profiles = 0;
    for (const std::string& name : names_in(reader.text(row, column))) {
        if (const auto profile = network::profile_named(name)) {
            profiles |= network::bit(*profile);
        } else {
            reader.fault(row, tr("profile is '{}'; write car, truck, bus or foot", name));
        }
    }
    return profiles == 0 ? network::motor_profiles : profiles;
}

std::optional<double> read_kmh(tables::RowReader& reader, const tables::Row& row,
                               tables::Column column) {
    const std::optional<double> kmh = reader.number(row, column);
    if (!kmh || (*kmh >= 1 && *kmh <= 300)) return kmh;
    reader.fault(row, tr("a speed is {} km/h; write one from 1 to 300, or use the column "
                         "'closed' to stop all traffic",
                         *kmh));
    return std::nullopt;
}

}  // namespace rahyab::importer

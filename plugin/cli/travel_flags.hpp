// The options that the commands on a street network share.
#pragma once

#include <vector>

#include "plugin/app/queries/context.hpp"
#include "plugin/cli/command.hpp"

namespace rahyab::cli {

struct TableFlags {
    tables::ReadOptions options{.set_by = tables::SetBy::flags};
    std::vector<std::string> columns;

    /// With the columns among them.
    tables::ReadOptions checked() const;
};

Option network_argument(std::filesystem::path& file);

/// `own`, then --profile and the vehicle's measures.
std::vector<Option> with_vehicle_options(std::vector<Option> own, queries::VehicleOptions& vehicle);

/// The network, `own`, and then the vehicle, traffic and snapping.
std::vector<Option> with_travel_options(std::vector<Option> own, queries::TravelOptions& travel);

/// `own`, then how to read a table of points.
std::vector<Option> with_table_options(std::vector<Option> own, TableFlags& flags);

Option minimize_option(std::string& name);
network::Measure measure_named(const std::string& name);

/// Throws InputError if writing `output` would destroy one of `inputs`.
void protect_inputs(const std::filesystem::path& output,
                    const std::vector<std::filesystem::path>& inputs);

/// Refuses, before the work starts, two layer files that cannot be written. Either may be empty.
void check_layer_outputs(const std::filesystem::path& first, const std::filesystem::path& second,
                         const std::vector<std::filesystem::path>& inputs);

}  // namespace rahyab::cli

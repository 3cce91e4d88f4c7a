// Readers for the keys of a scenario, shared by its sections.
#pragma once

#include "geodata/base/words.hpp"
#include "plugin/app/scenario/scenario.hpp"

namespace rahyab::app {

Names operator+(Names first, const Names& second);

/// `file`, `layer`, `crs`, `encoding` and `columns`.
Names source_keys();

/// The file under `file_key`, which is required. `columns` are those that the user may rename.
Source read_source(const Section& section, const Names& columns,
                   std::string_view file_key = "file");

/// From `open` and `close`.
model::Window read_window(const Section& section, const WorkingDay& day);

/// In seconds, from a key in minutes.
std::optional<double> read_minutes(const Section& section, std::string_view key);

/// Fills in the sites, vehicles, dimensions and working day. The flow must be set.
void read_fleet(const Section& root, Scenario& scenario);

/// Fills in the calendar, uncertainty, stops, streets and items. The fleet must be read.
void read_work(const Section& root, Scenario& scenario);

/// The columns that Rahyab reads, for these dimensions.
Names amount_columns(const Names& dimensions);
Names stop_columns(const Names& dimensions);
Names line_columns(const Names& dimensions);
Names item_columns();

}  // namespace rahyab::app

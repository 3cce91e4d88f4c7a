// The record of how each table of a run was understood.
#pragma once

#include "geodata/tables/understanding.hpp"

namespace rahyab::importer {

// Either serves as `tables::on_table_read`, and passes over a table that is read once more.
void keep_table(const tables::Understanding& table);
/// Also shows it in a line.
void note_table(const tables::Understanding& table);

const std::vector<tables::Understanding>& tables_read();

}  // namespace rahyab::importer

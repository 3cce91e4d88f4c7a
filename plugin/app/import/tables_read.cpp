#include "plugin/app/import/tables_read.hpp"

#include <algorithm>

#include "plugin/app/base/console.hpp"

namespace rahyab::importer {
namespace {

std::vector<tables::Understanding> noted_tables;

}  // namespace

void keep_table(const tables::Understanding& table) {
    const std::string line = table.in_a_line();
    if (std::ranges::count(noted_tables, line, &tables::Understanding::in_a_line) > 0) return;
    noted_tables.push_back(table);
}

void note_table(const tables::Understanding& table) {
    const std::size_t before = noted_tables.size();
    keep_table(table);
    if (noted_tables.size() > before) show_note(table.in_a_line());
}

const std::vector<tables::Understanding>& tables_read() {
    return noted_tables;
}

}  // namespace rahyab::importer

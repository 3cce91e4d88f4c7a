// How a table was read, for its user to check.
#pragma once

#include <string>
#include <vector>

namespace rahyab::tables {

struct Table;

struct Understanding {
    struct Reading {
        std::string heading;
        std::string name;     ///< What it was read as; empty if it was not used.
        std::string note;     ///< Such as "from t".
        std::string example;  ///< Its first value.
    };

    std::string source;
    std::size_t rows = 0;
    std::vector<Reading> columns;
    bool numbers_rows = false;  ///< Their places stand in for ids.

    /// Such as "bins.csv: 4 rows; read id, 'Weight (t)' as kg (from t); not used: 'colour'".
    std::string in_a_line() const;
};

/// Where each table's reader tells it. By default nowhere.
inline void (*on_table_read)(const Understanding& understanding) = [](const Understanding&) {};

/// Also warns where rows are numbered for want of ids, and if asked of unused columns.
void tell_understanding(const Table& table, bool numbers_rows, bool warn_of_unused);

}  // namespace rahyab::tables

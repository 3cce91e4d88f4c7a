// Reads the sheets of a workbook. GDAL hides which cells are times, formulas or merged, and Debian
// has no library that tells this of all three formats.
#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "geodata/tables/sheets/row.hpp"

namespace rahyab::tables {

struct Sheet {
    std::string name;
    std::vector<Row> rows = {};         ///< Without the empty ones.
    std::vector<int> hidden_rows = {};  ///< The numbers of those that a filter or the user hid.
};

using Workbook = std::vector<Sheet>;

/// Whether the bytes start as those of a ZIP archive or of an Excel 5 to 2003 file.
bool starts_as_workbook(std::string_view bytes);

/// XLSX, ODS or XLS, whatever the file's name. Throws DataError, naming `source`.
Workbook read_workbook(std::string_view bytes, const std::string& source);

// The steps of `read_workbook`. `file_bytes` limits how far a small file may unfold.

/// The file of that name in the archive, if there is one.
using Parts = std::function<std::optional<std::string>(const std::string& name)>;

Workbook read_xlsx(const Parts& parts, std::size_t file_bytes);
Workbook read_ods(std::string_view content_xml, std::size_t file_bytes);
Workbook read_xls(std::string_view stream);

}  // namespace rahyab::tables

// The two kinds of file that hold a workbook's parts. Names are found whatever their case, in which
// programs differ. The bytes must outlive the Parts, and damage throws DataError.
#pragma once

#include <string_view>

#include "geodata/tables/sheets/workbook.hpp"

namespace rahyab::tables {

Parts zip_parts(std::string_view bytes);

/// The streams at the top of a compound file (MS-CFB), as Excel 5 to 2003 save it.
Parts compound_parts(std::string_view bytes);

[[noreturn]] void refuse_container();

}  // namespace rahyab::tables

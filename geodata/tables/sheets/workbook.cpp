// Opens a workbook's container, and hands its parts to the reader of their format.
#include "geodata/tables/sheets/workbook.hpp"

#include "geodata/base/error.hpp"
#include "geodata/base/language.hpp"
#include "geodata/tables/sheets/containers.hpp"

namespace rahyab::tables {
namespace {

constexpr std::string_view zip_signature = "PK\3\4";
constexpr std::string_view ole_signature = "\xd0\xcf\x11\xe0";

Workbook read_container(std::string_view bytes) {
    const Parts parts = bytes.starts_with(zip_signature) ? zip_parts(bytes) : compound_parts(bytes);
    for (const char* name : {"Workbook", "Book"}) {
        if (const auto stream = parts(name)) return read_xls(*stream);
    }
    if (const auto content = parts("content.xml")) return read_ods(*content, bytes.size());
    if (parts("xl/workbook.xml")) return read_xlsx(parts, bytes.size());
    if (parts("EncryptedPackage")) {
        throw DataError(tr("is locked with a password; save a copy without one"));
    }
    throw DataError(tr("is no workbook of a known kind; save it as .xlsx, .ods or .csv"));
}

}  // namespace

bool starts_as_workbook(std::string_view bytes) {
    return bytes.starts_with(zip_signature) || bytes.starts_with(ole_signature);
}

Workbook read_workbook(std::string_view bytes, const std::string& source) {
    try {
        return read_container(bytes);
    } catch (const DataError& error) {
        throw DataError(source + ' ' + error.what());
    }
}

}  // namespace rahyab::tables

// Opens a workbook's container with libgsf, and hands its parts to the reader of their format.
#include "geodata/tables/sheets/workbook.hpp"

#include <gsf/gsf-infile-msole.h>
#include <gsf/gsf-infile-zip.h>
#include <gsf/gsf-infile.h>
#include <gsf/gsf-input-memory.h>
#include <gsf/gsf-input.h>

#include <algorithm>
#include <memory>
#include <mutex>

#include "geodata/base/error.hpp"
#include "geodata/base/language.hpp"
#include "geodata/base/text.hpp"
#include "geodata/tables/sheets/builder.hpp"

namespace rahyab::tables {
namespace {

constexpr std::string_view zip_signature = "PK\3\4";
constexpr std::string_view ole_signature = "\xd0\xcf\x11\xe0";

using GsfHandle = std::unique_ptr<GsfInput, decltype(&g_object_unref)>;

GsfHandle owned(void* input) {
    return {static_cast<GsfInput*>(input), g_object_unref};
}

/// libgsf would print what it finds wrong with a file, beside failing.
void silence_gsf() {
    static std::once_flag done;
    std::call_once(done, [] {
        g_log_set_default_handler([](const char*, GLogLevelFlags, const char*, void*) {}, nullptr);
        g_set_printerr_handler([](const char*) {});
        g_set_print_handler([](const char*) {});
    });
}

GsfHandle open_container(std::string_view bytes) {
    silence_gsf();
    const GsfHandle memory = owned(gsf_input_memory_new(
        reinterpret_cast<const guint8*>(bytes.data()), std::ssize(bytes), FALSE));
    GsfHandle container =
        owned(bytes.starts_with(zip_signature) ? gsf_infile_zip_new(memory.get(), nullptr)
                                               : gsf_infile_msole_new(memory.get(), nullptr));
    if (!container) {
        throw DataError(
            tr("is damaged, or is no whole .xlsx, .xls or .ods; save or copy it again"));
    }
    return container;
}

/// Programs differ in the case of the parts' names.
GsfHandle child_named(GsfInput* folder, const std::string& name) {
    GsfInfile* list = GSF_INFILE(folder);
    for (int index = 0; index < gsf_infile_num_children(list); ++index) {
        const char* own = gsf_infile_name_by_index(list, index);
        if (own != nullptr && lower_case(own) == lower_case(name)) {
            return owned(gsf_infile_child_by_index(list, index));
        }
    }
    return owned(nullptr);
}

std::optional<std::string> read_part(GsfInput* container, const std::string& path) {
    GsfHandle part = owned(g_object_ref(container));
    for (const std::string& name : split_words(path, "/")) {
        part = child_named(part.get(), name);
        if (!part) return {};
    }
    // Piece by piece, since a damaged file may claim any size.
    std::string bytes;
    while (const auto size = std::min<gsf_off_t>(gsf_input_remaining(part.get()), 1 << 16)) {
        const guint8* piece = size > 0 ? gsf_input_read(part.get(), size, nullptr) : nullptr;
        if (piece == nullptr) refuse_damaged_workbook(tr("a part cannot be unpacked"));
        bytes.append(reinterpret_cast<const char*>(piece), size);
    }
    return bytes;
}

Workbook read_container(std::string_view bytes) {
    const GsfHandle container = open_container(bytes);
    const Parts parts = [&](const std::string& name) { return read_part(container.get(), name); };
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

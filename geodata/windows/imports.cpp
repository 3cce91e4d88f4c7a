// Loads a library of QGIS when one of its functions is first called. The stubs that lead here are
// written by cmake/windows/Imports.cmake.
#include <fmt/ranges.h>
#include <windows.h>

#include <map>
#include <mutex>
#include <optional>
#include <stdexcept>

#include "geodata/base/language.hpp"
#include "geodata/base/paths.hpp"
#include "geodata/base/text.hpp"
#include "geodata/windows/library_files.hpp"

namespace rahyab::windows {
namespace {

namespace fs = std::filesystem;

struct Library {
    LibraryFile file;
    HMODULE module = nullptr;

    /// ICU adds its version to each name, except in the copy that is part of Windows.
    template <typename Function = void>
    Function* function(const std::string& name) const {
        FARPROC address = GetProcAddress(module, name.c_str());
        if (address == nullptr)
            address = GetProcAddress(module, (name + '_' + file.version).c_str());
        if (address != nullptr)
            return reinterpret_cast<Function*>(reinterpret_cast<void*>(address));
        throw std::runtime_error(tr("{} is too old, since it lacks {}; install QGIS 3.22 or later",
                                    to_utf8(file.path), name));
    }
};

Library load(const LibraryFile& file) {
    // What it needs in turn comes from its own folder, and a lack shows no dialog.
    SetErrorMode(GetErrorMode() | SEM_FAILCRITICALERRORS);
    const HMODULE module =
        LoadLibraryExW(absolute_path(file.path).c_str(), nullptr, LOAD_WITH_ALTERED_SEARCH_PATH);
    if (module != nullptr) return {file, module};
    const DWORD cause = GetLastError();
    throw std::runtime_error(
        tr("{} could not be loaded (Windows error {}); repair or reinstall QGIS",
           to_utf8(file.path), std::to_string(cause)));
}

/// From the first folder that has it. Of several versions there, the one that GDAL uses.
Library find(const std::string& name, std::vector<fs::path> folders) {
    std::vector<std::string> places;
    for (const fs::path& folder : folders) places.push_back(to_utf8(folder));
    for (const std::string& folder : split_words(to_utf8(environment_value(L"PATH")), ";")) {
        if (to_path(folder).is_absolute()) folders.push_back(to_path(folder));
    }
    for (const fs::path& folder : folders) {
        const std::vector<LibraryFile> files = library_files(folder, name);
        for (const LibraryFile& file : files) {
            if (GetModuleHandleW(file.path.filename().c_str()) != nullptr) return load(file);
        }
        if (!files.empty()) return load(files.front());
    }
    throw std::runtime_error(
        tr("the library {}, which comes with QGIS, is not in {}, in a QGIS under Program Files or "
           "on PATH; install QGIS, or set OSGEO4W_ROOT to its folder",
           name, fmt::format("{}", fmt::join(places, ", "))));
}

/// The data that belongs to these very libraries goes before what the environment names, since
/// other programs, such as PostGIS, point PROJ_LIB at a database of another version.
void show_data_folders(const Library& gdal, const Library& proj) {
    const fs::path root = gdal.file.path.parent_path().parent_path();
    std::error_code missing;
    for (const char* place : {"share/gdal", "apps/gdal/share/gdal"}) {
        if (!fs::is_directory(root / place, missing)) continue;
        gdal.function<void(const char*, const char*)>("CPLSetConfigOption")(
            "GDAL_DATA", to_utf8(root / place).c_str());
    }
    if (!fs::exists(root / "share/proj/proj.db", missing)) return;
    const std::string folder = to_utf8((root / "share/proj").make_preferred());
    const char* const folders[] = {folder.c_str(), nullptr};
    gdal.function<void(const char* const*)>("OSRSetPROJSearchPaths")(folders);
    proj.function<void(void*, int, const char* const*)>("proj_context_set_search_paths")(nullptr, 1,
                                                                                         folders);
}

/// GDAL comes first, and the others from its folder, so that all are of one installation.
const Library& library(const std::string& name) {
    static std::map<std::string, Library> loaded;
    if (loaded.contains(name)) return loaded.at(name);
    if (name.starts_with("icu")) {
        std::vector<fs::path> folders = qgis_folders();
        // QGIS with Qt 6 brings none, and uses that of Windows.
        folders.push_back(fs::path(environment_value(L"SystemRoot")) / "System32");
        return loaded[name] = find(name, folders);
    }
    if (name != "gdal") {
        const fs::path folder = library("gdal").file.path.parent_path();
        return loaded[name] = find(name, {folder});
    }
    const Library gdal = find(name, qgis_folders());
    show_data_folders(gdal, find("proj", {gdal.file.path.parent_path()}));
    return loaded[name] = gdal;
}

}  // namespace

/// Each stub has one.
struct Import {
    void* address;
    const char* library;
    const char* name;
};

extern "C" void* rahyab_bind(Import* import) {
    static std::mutex one_at_a_time;
    const std::scoped_lock lock(one_at_a_time);
    return import->address = library(import->library).function(import->name);
}

// Takes the Import in rax, keeps the registers that hold the caller's arguments, and goes on to the
// function. The .seh lines let an exception pass through.
asm(R"(
    .text
    .globl rahyab_first_call
    .seh_proc rahyab_first_call
rahyab_first_call:
    subq $136, %rsp
    .seh_stackalloc 136
    .seh_endprologue
    movq %rcx, 32(%rsp)
    movq %rdx, 40(%rsp)
    movq %r8, 48(%rsp)
    movq %r9, 56(%rsp)
    movups %xmm0, 64(%rsp)
    movups %xmm1, 80(%rsp)
    movups %xmm2, 96(%rsp)
    movups %xmm3, 112(%rsp)
    movq %rax, %rcx
    call rahyab_bind
    movq 32(%rsp), %rcx
    movq 40(%rsp), %rdx
    movq 48(%rsp), %r8
    movq 56(%rsp), %r9
    movups 64(%rsp), %xmm0
    movups 80(%rsp), %xmm1
    movups 96(%rsp), %xmm2
    movups 112(%rsp), %xmm3
    addq $136, %rsp
    jmp *%rax
    .seh_endproc
)");

}  // namespace rahyab::windows

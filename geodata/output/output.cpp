// A stage is a hidden folder beside the output:
//
//     lock    held while its run lives
//     new/    the files as they are written
//     old/    links to the files being replaced, to undo a commit that fails midway
//     ready   the stale files' names; it appears once everything in new/ is on the disk
//
// A later run removes an abandoned stage, and first finishes its commit if it is ready.
#include "geodata/output/output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>
#include <set>

#include "geodata/base/error.hpp"
#include "geodata/base/language.hpp"
#include "geodata/base/paths.hpp"
#include "geodata/base/text.hpp"
#include "geodata/output/system.hpp"
#include "geodata/tables/text/encoding.hpp"

namespace rahyab::output {
namespace {

namespace fs = std::filesystem;
/// Paths relative to the output's folder.
using FileNames = std::set<fs::path>;

constexpr std::string_view stage_prefix = ".rahyab-stage-";
/// In a result folder: the files that the last run wrote there, one on each line.
constexpr std::string_view manifest_name = ".rahyab-files";

bool is_stage(const fs::path& path) {
    return to_utf8(path.filename()).starts_with(stage_prefix);
}

/// The path as the user knows it, without the stage.
fs::path final_place(const fs::path& staged) {
    for (fs::path part = staged; part.has_relative_path(); part = part.parent_path()) {
        const fs::path stage = part.parent_path();
        if (!is_stage(stage)) continue;
        const fs::path folder = final_place(stage.parent_path());
        return part == staged ? folder : folder / staged.lexically_relative(part);
    }
    return staged;
}

[[noreturn]] void refuse_write(const fs::path& path, const std::error_code& cause) {
    const bool full = cause == std::errc::no_space_on_device || cause == std::errc::file_too_large;
    throw WriteError(
        tr("cannot write {}: {}. Earlier results are untouched; {}", to_utf8(final_place(path)),
           cause.message(),
           full ? tr("free some space or choose another disk")
                : tr("choose another folder, or close the program that has the file open")));
}

bool is_present(const fs::path& path) {
    return fs::exists(fs::symlink_status(path));
}

FileNames files_below(const fs::path& folder) {
    FileNames names;
    for (const auto& entry : fs::recursive_directory_iterator(folder)) {
        if (!entry.is_directory()) names.insert(entry.path().lexically_relative(folder));
    }
    return names;
}

void write_names(const fs::path& file, const FileNames& names) {
    std::string text;
    for (const fs::path& name : names) {
        const std::u8string line = name.generic_u8string();
        text.append(line.begin(), line.end()).push_back('\n');
    }
    write_bytes(file, text);
}

/// Leaves out any name that leads outside the folder, since these files will be removed.
FileNames read_names(const fs::path& file) {
    FileNames names;
    if (!fs::is_regular_file(file)) return names;
    for (const std::string& line : split_words(tables::read_file(file), "\n")) {
        const fs::path name = to_path(line).lexically_normal();
        if (!name.has_root_path() && *name.begin() != "..") names.insert(name);
    }
    return names;
}

/// The journals and indexes that other programs keep beside a file. They would corrupt a new one.
FileNames caches_of(const FileNames& names) {
    FileNames caches;
    for (const fs::path& name : names) {
        const std::string extension = extension_of(name);
        if (extension == "gpkg") {
            for (const char* end : {"-wal", "-shm", "-journal"})
                caches.insert(fs::path(name) += end);
        } else if (extension == "shp") {
            for (const char* end : {"qix", "sbn", "sbx"}) {
                caches.insert(fs::path(name).replace_extension(end));
            }
        }
    }
    return caches;
}

bool is_among(const fs::path& file, const std::vector<fs::path>& others) {
    std::error_code missing;
    return std::ranges::any_of(
        others, [&](const fs::path& other) { return fs::equivalent(file, other, missing); });
}

void move_file(const fs::path& from, const fs::path& to) {
    fs::create_directories(to.parent_path());
    fs::rename(from, to);
}

/// Keeps a second name for each file about to be replaced, and passes on who may read it.
void keep_old_files(const fs::path& folder, const fs::path& stage, const FileNames& names) {
    for (const fs::path& name : names) {
        const fs::path present = folder / name;
        const fs::path kept = stage / "old" / name;
        if (!fs::is_regular_file(present)) continue;
        std::error_code unsupported;
        fs::permissions(stage / "new" / name, fs::status(present).permissions(), unsupported);
        fs::create_directories(kept.parent_path());
        fs::create_hard_link(present, kept, unsupported);
        if (unsupported) fs::copy_file(present, kept);
    }
}

/// Nothing but renames, so it is over in an instant. Adds each name that it changed to `done`.
void swap_in(const fs::path& folder, const fs::path& stage, FileNames& done) {
    const FileNames fresh = files_below(stage / "new");
    for (const fs::path& name : read_names(stage / "ready")) {
        if (!fs::is_regular_file(folder / name)) continue;
        move_file(folder / name, stage / "old" / name);
        done.insert(name);
    }
    for (const fs::path& name : fresh) {
        move_file(stage / "new" / name, folder / name);
        done.insert(name);
    }
}

void undo_swap(const fs::path& folder, const fs::path& stage, const FileNames& done) {
    std::error_code ignored;
    fs::remove(stage / "ready", ignored);
    for (const fs::path& name : done) {
        if (is_present(stage / "old" / name)) {
            fs::rename(stage / "old" / name, folder / name, ignored);
        } else {
            fs::remove(folder / name, ignored);
        }
    }
}

void remove_emptied_folders(const fs::path& folder, const FileNames& removed) {
    for (const fs::path& name : removed) {
        std::error_code not_empty;
        fs::path parent = name.parent_path();
        while (!parent.empty() && fs::is_directory(fs::symlink_status(folder / parent)) &&
               fs::remove(folder / parent, not_empty)) {
            parent = parent.parent_path();
        }
    }
}

void clear_abandoned_stages(const fs::path& folder) {
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(folder, ignored)) {
        const fs::path& stage = entry.path();
        if (!is_stage(stage) || !is_abandoned(stage / "lock")) continue;
        if (FileNames done; fs::exists(stage / "ready")) swap_in(folder, stage, done);
        fs::remove(stage / "ready", ignored);
        fs::remove_all(stage, ignored);
    }
}

/// What the last run wrote, and the caches of files about to change.
FileNames find_stale(const fs::path& folder, FileNames earlier, const FileNames& fresh,
                     const std::vector<fs::path>& inputs) {
    std::erase_if(earlier, [&](const fs::path& name) { return is_among(folder / name, inputs); });
    FileNames stale = caches_of(earlier);
    stale.merge(caches_of(fresh));
    stale.merge(earlier);
    const fs::path root = resolved_path(folder);
    std::erase_if(stale, [&](const fs::path& name) {
        const bool behind_link = resolved_path(root / name) != root / name;
        return fresh.contains(name) || behind_link;
    });
    return stale;
}

void check_closed(const fs::path& folder, const FileNames& names) {
    for (const fs::path& name : names) {
        if (!is_held_open(folder / name)) continue;
        throw WriteError(
            tr("{} is open in another program, such as QGIS or Excel. Earlier results are "
               "untouched; close it there, or choose another folder",
               to_utf8((folder / name).make_preferred())));
    }
}

void check_replaceable(const fs::path& file, const std::vector<fs::path>& inputs) {
    if (fs::is_directory(file)) {
        throw DataError(tr("{} is a folder, but a file is to be written there", to_utf8(file)));
    }
    if (is_among(file, inputs)) {
        throw DataError(
            tr("{} is an input and would be replaced by a result; choose another folder",
               to_utf8(file)));
    }
}

}  // namespace

PendingOutput PendingOutput::file(const fs::path& target, std::vector<fs::path> inputs) {
    std::error_code ignored;
    const fs::file_status status = fs::status(target, ignored);
    if (fs::is_directory(status) || !target.has_filename()) {
        throw DataError(tr("the output '{}' is a folder; name a file", to_utf8(target)));
    }
    // A pipe, a terminal or a redirected /dev/stdout is written to, never replaced.
    const bool stream = fs::is_other(status) || target.parent_path() == "/dev";
    const bool linked = !stream && fs::is_symlink(target, ignored) && fs::exists(status);
    return {stream ? Kind::stream : Kind::file, linked ? resolved_path(target) : target,
            std::move(inputs)};
}

PendingOutput PendingOutput::folder(const fs::path& target, std::vector<fs::path> inputs) {
    std::error_code ignored;
    if (target.empty() || (fs::exists(target, ignored) && !fs::is_directory(target))) {
        throw DataError(
            tr("the output '{}' is no folder; name a folder for the results", to_utf8(target)));
    }
    return {Kind::folder, target, std::move(inputs)};
}

PendingOutput::PendingOutput(Kind kind, const fs::path& target, std::vector<fs::path> inputs)
    : kind_(kind), target_(target), inputs_(std::move(inputs)) {
    try {
        // Before the work, so that no long search is lost to a file that was left open.
        if (kind_ == Kind::file) check_closed({}, {target_});
        if (kind_ == Kind::folder) {
            FileNames earlier = read_names(target_ / manifest_name);
            std::erase_if(earlier,
                          [&](const fs::path& name) { return is_among(target_ / name, inputs_); });
            check_closed(target_, earlier);
        }
        open_stage();
    } catch (const std::system_error& error) {
        discard();
        refuse_write(target_, error.code());
    }
}

PendingOutput::~PendingOutput() {
    discard();
}

void PendingOutput::open_stage() {
    folder_ = kind_ == Kind::folder ? target_ : target_.parent_path();
    if (kind_ == Kind::stream) folder_ = fs::temp_directory_path();
    if (folder_.empty()) folder_ = ".";
    for (fs::path part = folder_; !part.empty() && !is_present(part) && part.has_relative_path();
         part = part.parent_path()) {
        made_folders_.push_back(part);
    }
    fs::create_directories(folder_);
    clear_abandoned_stages(folder_);

    std::random_device random;
    stage_ = folder_ / fmt::format("{}{:08x}{:08x}", stage_prefix, random(), random());
    fs::create_directories(stage_ / "new");
    lock_ = hold_lock(stage_ / "lock");
    path_ = kind_ == Kind::folder ? stage_ / "new" : stage_ / "new" / target_.filename();
}

void PendingOutput::commit() {
    FileNames done;
    FileNames stale;
    try {
        if (kind_ == Kind::stream) {
            write_bytes(target_, tables::read_file(path_));
            return;
        }
        FileNames fresh = files_below(stage_ / "new");
        FileNames earlier;
        if (kind_ == Kind::folder) {
            earlier = read_names(folder_ / manifest_name);
            write_names(path_ / manifest_name, fresh);
            fresh.emplace(manifest_name);
        }
        for (const fs::path& name : fresh) {
            check_replaceable(folder_ / name, inputs_);
            flush_to_disk(stage_ / "new" / name);
        }
        stale = find_stale(folder_, std::move(earlier), fresh, inputs_);
        check_closed(folder_, fresh);
        check_closed(folder_, stale);
        keep_old_files(folder_, stage_, fresh);
        write_names(stage_ / "stale", stale);
        fs::rename(stage_ / "stale", stage_ / "ready");
        swap_in(folder_, stage_, done);
        flush_to_disk(folder_);
    } catch (const std::system_error& error) {
        undo_swap(folder_, stage_, done);
        refuse_write(target_, error.code());
    }
    remove_emptied_folders(folder_, stale);
    made_folders_.clear();
    discard();
}

void PendingOutput::discard() noexcept {
    std::error_code ignored;
    if (!stage_.empty()) {
        // The lock goes last: a stage without one would never be cleared.
        for (const char* part : {"ready", "new", "old"}) fs::remove_all(stage_ / part, ignored);
        release_lock(lock_);
        fs::remove_all(stage_, ignored);
    }
    for (const fs::path& made : made_folders_) fs::remove(made, ignored);
    lock_ = -1;
    stage_.clear();
    made_folders_.clear();
}

void write_file(const fs::path& file, std::string_view bytes) {
    try {
        if (file.has_parent_path()) fs::create_directories(file.parent_path());
        write_bytes(file, bytes);
    } catch (const std::system_error& error) {
        refuse_write(file, error.code());
    }
}

void save_file(const fs::path& file, std::string_view bytes) {
    auto output = PendingOutput::file(file);
    write_file(output.path(), bytes);
    output.commit();
}

}  // namespace rahyab::output

// The few file operations that the standard library lacks. Each throws std::system_error.
#pragma once

#include <filesystem>
#include <string_view>

namespace rahyab::output {

/// Creates or empties the file and writes all of `bytes`.
void write_bytes(const std::filesystem::path& file, std::string_view bytes);

/// Returns once the file's bytes, or a folder's list of names, would survive a power cut.
void flush_to_disk(const std::filesystem::path& path);

/// Whether another program keeps the file from being replaced, as only Windows allows. Never
/// throws.
bool is_held_open(const std::filesystem::path& file);

/// Creates a file that counts as held until `release_lock`, or until the process ends in any way.
int hold_lock(const std::filesystem::path& file);
void release_lock(int lock) noexcept;

/// Whether a process of this user once held the file and none does now. Never throws.
bool is_abandoned(const std::filesystem::path& lock_file);

}  // namespace rahyab::output

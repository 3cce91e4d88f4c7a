// Replaces an output file, or the result files in a folder, only once the new ones are whole.
//
//     auto output = PendingOutput::folder(directory);   // early: a read-only folder fails here
//     write_file(output.path() / "summary.json", text);
//     output.commit();                                  // without it, nothing has changed
#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace rahyab::output {

class PendingOutput {
public:
    /// Write to `path()`. Files written beside it, such as a .prj, are moved along with it. It
    /// refuses to replace any of `inputs`.
    static PendingOutput file(const std::filesystem::path& target,
                              std::vector<std::filesystem::path> inputs = {});

    /// Write files, also in subfolders, below `path()`. The commit removes what the last commit
    /// wrote there and this one does not; the user's other files stay. It refuses to replace any
    /// of `inputs`, and never removes them.
    static PendingOutput folder(const std::filesystem::path& target,
                                std::vector<std::filesystem::path> inputs = {});

    PendingOutput(const PendingOutput&) = delete;
    PendingOutput& operator=(const PendingOutput&) = delete;
    ~PendingOutput();

    /// A hidden place on the target's disk.
    const std::filesystem::path& path() const { return path_; }

    /// Flushes the new files to disk and puts them in place. Throws WriteError, and then the old
    /// files are as they were.
    void commit();

private:
    enum class Kind { file, folder, stream };

    PendingOutput(Kind kind, const std::filesystem::path& target,
                  std::vector<std::filesystem::path> inputs);
    void open_stage();
    void discard() noexcept;

    Kind kind_;
    int lock_ = -1;  ///< An open file that tells other runs that the stage is in use.
    std::filesystem::path target_;
    std::filesystem::path folder_;
    std::filesystem::path stage_;
    std::filesystem::path path_;
    std::vector<std::filesystem::path> inputs_;
    std::vector<std::filesystem::path> made_folders_;
};

/// Writes a whole file, making its folder if need be. Throws WriteError, also on a full disk.
void write_file(const std::filesystem::path& file, std::string_view bytes);

/// `write_file` through a PendingOutput.
void save_file(const std::filesystem::path& file, std::string_view bytes);

}  // namespace rahyab::output

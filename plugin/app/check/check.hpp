// What `check` does: reads and snaps all of a scenario, and tells what it found, with no search.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace rahyab::check {

struct CheckRequest {
    std::filesystem::path scenario;
    std::filesystem::path folder;  ///< Empty to write no files.
    std::vector<std::string> formats;
};

/// Returns the number of doubtful rows. `print` gets the tables for people, and where bad input is
/// thrown, first how the files so far were understood.
std::size_t run_check(const CheckRequest& request,
                      const std::function<void(const std::string&)>& print);

}  // namespace rahyab::check

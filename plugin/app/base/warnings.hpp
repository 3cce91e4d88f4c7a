// Warnings that are shown once and kept for the report.
#pragma once

#include <string>
#include <vector>

#include "plugin/app/base/console.hpp"

namespace rahyab {

/// While it lives, it also gets the warnings of the readers of files. It starts with those that
/// they gave before any lived, as of the map's zones.
class Warnings {
public:
    Warnings();
    Warnings(const Warnings&) = delete;
    Warnings& operator=(const Warnings&) = delete;
    ~Warnings();

    /// For `warn_of_input`.
    static void add_of_input(std::string_view text);

    /// Comparisons read the same tables again, so a repeated warning is dropped.
    void add(const std::string& text);

    const std::vector<std::string>& texts() const { return texts_; }

private:
    Warnings* outer_;
    std::vector<std::string> texts_;
};

}  // namespace rahyab

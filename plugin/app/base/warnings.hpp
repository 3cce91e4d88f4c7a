// Warnings that are shown once and kept for the report.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "plugin/app/base/console.hpp"

namespace rahyab {

class Warnings {
public:
    /// Comparisons read the same tables again, so a repeated warning is dropped.
    void add(const std::string& text) {
        if (std::ranges::find(texts_, text) != texts_.end()) return;
        texts_.push_back(text);
        show_warning(text);
    }

    const std::vector<std::string>& texts() const { return texts_; }

private:
    std::vector<std::string> texts_;
};

}  // namespace rahyab

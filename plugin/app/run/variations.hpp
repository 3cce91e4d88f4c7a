// The runs that --vary asks for, and the table that sets them side by side.
#pragma once

#include <string>
#include <vector>

#include "plugin/app/run/planner.hpp"

namespace rahyab::app {

/// The changes to the scenario for one run.
using Variant = std::vector<Override>;

/// Every combination of the values in some KEY=a,b,c.
std::vector<Variant> list_variants(const std::vector<std::string>& variations);

/// Such as "vehicles.count=3", with only letters that every file system takes.
std::string folder_name(const Variant& variant);

class VariantTable {
public:
    void add(const Variant& variant, const Planned& planned);
    std::string csv() const;
    std::string text() const;

private:
    std::vector<std::string> headings_;
    std::size_t key_count_ = 0;
    std::vector<std::vector<std::string>> rows_;
};

}  // namespace rahyab::app

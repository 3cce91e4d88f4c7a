// The streets behind a page's maps, and lines in few bytes.
#pragma once

#include <nlohmann/json.hpp>

#include <unordered_map>

#include "plugin/app/results/pages/page.hpp"
#include "routing/network/store/network.hpp"

namespace rahyab::results {

nlohmann::json point_json(LonLat point);

/// In the "encoded polyline" format, which takes about four bytes a point and is good to a metre.
std::string encode_line(std::span<const LonLat> line);

class Backdrop {
public:
    /// `extent` is that of the plan; if it is empty, the whole network is shown.
    Backdrop(const network::Network& network, const BoundingBox& extent);

    /// The streets around the whole plan, for PageFrame::fill().
    JsonMembers all() const;
    /// Only those close to one day's line.
    JsonMembers close_to(const Line& line) const;

private:
    struct Street {
        std::string line;  ///< Encoded, and escaped for JSON.
        std::string_view name;
        int name_number = 0;  ///< In names_.
        bool is_main = false;
        std::vector<std::int64_t> cells;  ///< Until the streets are in order.
    };

    /// `is_drawn` is by street.
    JsonMembers members(const std::vector<char>& is_drawn) const;

    BoundingBox view_;
    std::string credit_;
    std::vector<Street> streets_;     ///< In the order of their names.
    std::vector<std::string> names_;  ///< As JSON.
    std::unordered_map<std::int64_t, std::vector<int>> streets_by_cell_;
};

}  // namespace rahyab::results

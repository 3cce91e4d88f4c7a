// The streets behind a page's maps, and lines in few bytes.
#pragma once

#include <nlohmann/json.hpp>

#include <unordered_map>

#include "routing/network/store/network.hpp"

namespace rahyab::results {

nlohmann::json point_json(LonLat point);

/// In the "encoded polyline" format, which takes about four bytes a point and is good to a metre.
std::string encode_line(std::span<const LonLat> line);

class Backdrop {
public:
    /// `extent` is that of the plan; if it is empty, the whole network is shown.
    Backdrop(const network::Network& network, const BoundingBox& extent);

    /// Gives a page the streets around the whole plan.
    void add_all(nlohmann::json& plan) const;
    /// Gives it only those close to one day's line.
    void add_near(nlohmann::json& plan, const Line& line) const;

private:
    struct Street {
        std::string line;  ///< Encoded.
        std::string_view name;
        bool is_main = false;
        std::vector<std::int64_t> cells;  ///< Until the streets are in order.
    };

    void add(nlohmann::json& plan, const std::vector<int>& drawn) const;

    BoundingBox view_;
    std::string credit_;
    std::vector<Street> streets_;  ///< In the order of their names.
    std::unordered_map<std::int64_t, std::vector<int>> streets_by_cell_;
};

}  // namespace rahyab::results

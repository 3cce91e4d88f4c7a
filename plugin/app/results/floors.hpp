// Where each item stands on each trip's floor, as a table and as a drawing for the loader.
#pragma once

#include <string>
#include <vector>

#include "geodata/output/layer.hpp"
#include "plugin/app/results/traced_routes.hpp"

namespace rahyab::results {

struct PlacedItem {
    std::string name;
    std::string stop;
    int seq = 0;  ///< Of the visit.
    packing::Placement place;
    int across = 0;  ///< Its size as it stands.
    int along = 0;
};

struct FloorLayout {
    std::size_t route = 0;
    std::string vehicle;
    int trip = 1;
    packing::Floor floor;
    std::vector<PlacedItem> items;  ///< In the order of loading: none has to pass an earlier one.
};

/// One for each trip that carries items.
std::vector<FloorLayout> floor_layouts(const solve::Outcome& outcome,
                                       const std::vector<TracedRoute>& routes);

output::Layer loading_table(const std::vector<FloorLayout>& layouts);

/// An SVG document: the floor from above with the door on the right, and the list of items.
std::string floor_drawing(const FloorLayout& layout, int page_width = 640);

}  // namespace rahyab::results

// Picks the best direction for each visit, and the best site for each transfer, for a given order.
#pragma once

#include <vector>

#include "routing/kernel/tour.hpp"

namespace rahyab::search {

class ModeChooser {
public:
    /// With `keeps_sites`, a transfer stays at its site and only its directions are chosen.
    explicit ModeChooser(const Workspace& work, bool keeps_sites = false)
        : work_(work), keeps_sites_(keeps_sites) {}

    /// Changes the tour only if that makes it cheaper or drivable.
    void improve(const Windows& windows, Tour& tour);

private:
    /// The cheapest way to reach and serve `node`, by way of an earlier label.
    struct Label {
        int node;
        int previous;
        double cost;
    };

    /// Fills `chosen_` by dynamic programming; false if it equals the tour.
    bool choose(const Windows& windows, const Tour& tour, bool by_time);
    void add_site_labels(const Windows& windows, const Tour& tour, int position);
    /// Joins each label from `first` on to the best of those from `earlier` up to `first`.
    void extend_labels(const Tour& tour, int position, int earlier, int first, bool by_time);
    void try_chosen(const Windows& windows, Tour& tour);

    const Workspace& work_;
    bool keeps_sites_;
    std::vector<Label> labels_;
    std::vector<int> chosen_;
    Tour trial_;
};

}  // namespace rahyab::search

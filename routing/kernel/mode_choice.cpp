#include "routing/kernel/mode_choice.hpp"

#include <algorithm>

namespace rahyab::search {

void ModeChooser::improve(const Windows& windows, Tour& tour) {
    if (!work_.uses.modes || tour.tasks == 0) return;
    if (choose(windows, tour, false)) try_chosen(windows, tour);
    if (!tour.is_drivable && work_.uses.times && choose(windows, tour, true)) {
        try_chosen(windows, tour);
    }
}

void ModeChooser::try_chosen(const Windows& windows, Tour& tour) {
    if (!work_.uses.times) {
        set_nodes(work_, windows, tour, chosen_);
        return;
    }
    trial_.type = tour.type;
    trial_.earliest_leave = tour.earliest_leave;
    set_nodes(work_, windows, trial_, chosen_);
    const bool is_better =
        trial_.is_drivable == tour.is_drivable ? trial_.cost < tour.cost : trial_.is_drivable;
    if (is_better) std::swap(tour, trial_);
}

void ModeChooser::add_site_labels(const Windows& windows, const Tour& tour, int position) {
    const Fleet& fleet = work_.fleets[tour.type];
    const int last = tour.size() - 1;
    const auto add = [&](int node) { labels_.push_back({node, -1, model::never}); };
    if (position == 0 || position == last) {
        for (const int node : position == 0 ? fleet.starts : fleet.ends) add(node);
        return;
    }
    const Visit& visit = tour.visits[position];
    const std::size_t first = labels_.size();
    for (const int node : position == last - 1 ? fleet.last_transfers : fleet.transfers) {
        const int stop = work_.nodes[node].stop;
        if (keeps_sites_ && stop != visit.stop) continue;
        if (work_.uses.times && !keeps_sites_) {
            // A site that is shut at this hour must not win on distance.
            const std::size_t cell = fleet.legs->cell(tour.visits[position - 1].node, node);
            const double arrive = tour.timing[position - 1].depart + fleet.legs->seconds(cell);
            const double latest = std::max(arrive, tour.timing[position + 1].latest);
            if (arrive > windows[stop].close || windows[stop].open > latest) continue;
        }
        add(node);
    }
    if (labels_.size() == first) add(visit.node);
}

void ModeChooser::extend_labels(const Tour& tour, int position, int earlier, int first,
                                bool by_time) {
    const Fleet& fleet = work_.fleets[tour.type];
    const LegCosts& legs = *fleet.legs;
    const float* cells = by_time ? legs.seconds_from(0) : legs.costs_from(0);
    const float* full_costs = nullptr;
    double share = 0;
    double service_share = 0;
    if (work_.uses.varying_legs && tour.is_drivable) {
        const LegCosts::Period& period = legs.period_at(tour.timing[position - 1].depart);
        cells = period.cost.data();
        if (legs.prices_load()) full_costs = period.full_cost.data();
        share = tour.pricing[position].load_share;
        service_share =
            (share + tour.pricing[std::min(position + 1, tour.size() - 1)].load_share) / 2;
    }
    const auto cost_of = [&](std::size_t cell, double load_share) {
        return full_costs == nullptr ? cells[cell] : cells[cell] + load_share * full_costs[cell];
    };

    const double standing_price = by_time ? 1 : fleet.standing_price;
    for (Label& label : std::span(labels_).subspan(first)) {
        label.previous = earlier;
        for (int from = earlier; from < first; ++from) {
            const double cost =
                labels_[from].cost + cost_of(legs.cell(labels_[from].node, label.node), share);
            label.previous = cost < label.cost ? from : label.previous;
            label.cost = std::min(label.cost, cost);
        }
        label.cost += cost_of(legs.service_cell(label.node), service_share) +
                      standing_price * work_.standing[work_.nodes[label.node].stop];
    }
}

bool ModeChooser::choose(const Windows& windows, const Tour& tour, bool by_time) {
    labels_.clear();
    add_site_labels(windows, tour, 0);
    for (Label& label : labels_) label.cost = 0;

    int earlier = 0;
    for (int at = 1; at < tour.size(); ++at) {
        const int first = static_cast<int>(labels_.size());
        if (work_.is_task(tour.visits[at].stop)) {
            for (const int node : work_.nodes_of(tour.visits[at].stop)) {
                labels_.push_back({node, -1, model::never});
            }
        } else {
            add_site_labels(windows, tour, at);
        }
        extend_labels(tour, at, earlier, first, by_time);
        earlier = first;
    }

    const auto best =
        std::ranges::min_element(labels_.begin() + earlier, labels_.end(), {}, &Label::cost);
    // On a tie the present modes stay, which saves refreshing the tour.
    if (!work_.uses.times && best->cost >= tour.day.leg_cost) return false;
    chosen_.resize(tour.visits.size());
    bool differs = false;
    int label = static_cast<int>(best - labels_.begin());
    for (int at = tour.size() - 1; at >= 0; --at, label = labels_[label].previous) {
        chosen_[at] = labels_[label].node;
        differs |= chosen_[at] != tour.visits[at].node;
    }
    return differs;
}

}  // namespace rahyab::search

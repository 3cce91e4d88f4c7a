#include "plugin/app/studies/transfer_points.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <tuple>

#include "geodata/base/language.hpp"
#include "plugin/app/scenario/keys/work_table.hpp"
#include "routing/base/error.hpp"
#include "routing/model/ranking.hpp"

namespace rahyab::studies {
namespace {

constexpr std::size_t most_candidates = 50;

/// The candidate becomes the last site, so plans that do not use it hold for either problem.
model::Problem with_site(model::Problem problem, const model::Site& site) {
    for (model::VehicleType& type : problem.vehicle_types) {
        if (type.transfer_sites.empty()) continue;
        type.transfer_sites.push_back(static_cast<int>(problem.sites.size()));
    }
    problem.sites.push_back(site);
    return problem;
}

int unloadings_at(int site, const model::Plan& plan) {
    int count = 0;
    for (const model::Route& route : plan.routes) {
        for (const model::Call& call : route.calls) {
            if (call.kind == model::CallKind::transfer && call.index == site) ++count;
        }
    }
    return count;
}

/// What is kept of the plan with one candidate.
struct Trial {
    model::Totals totals;
    double skip_cost = 0;
    int unserved = 0;
    model::Rank rank;
};

Trial trial_of(const model::Problem& problem, const model::Evaluation& evaluation) {
    return {evaluation.totals, evaluation.skip_cost, static_cast<int>(evaluation.unserved.size()),
            rank_of(problem, evaluation)};
}

void set_savings(const Trial& without, const Trial& with, TransferCandidate& candidate) {
    candidate.saved_cost =
        without.totals.cost + without.skip_cost - with.totals.cost - with.skip_cost;
    candidate.saved_metres = without.totals.metres - with.totals.metres;
    candidate.saved_seconds = without.totals.seconds - with.totals.seconds;
    candidate.extra_served = without.unserved - with.unserved;
}

}  // namespace

std::vector<CandidateSite> read_candidate_sites(build::Job& job, Warnings& warnings) {
    if (!job.scenario.transfer_candidates) return {};
    const scenario::CandidatesSpec& spec = *job.scenario.transfer_candidates;
    travel::StreetRoads& roads = *job.roads;
    scenario::WorkTable table(spec.source, {"id", "name"},
                              {job.scenario, box_around(bounds(roads.network())), warnings});
    if (table.table().rows.size() > most_candidates) {
        throw InputError(tr("{}: each candidate takes a search, so give at most {}",
                            table.table().source, most_candidates));
    }
    std::vector<CandidateSite> candidates;
    std::set<std::string> ids;
    for (const tables::Row& row : table.table().rows)
        candidates.push_back({table.point_label(row, ids)});
    table.reader().finish();

    for (CandidateSite& candidate : candidates) {
        const LonLat at = candidate.label.at;
        const std::optional<network::Snap> snap = roads.snap(at);
        if (!snap) continue;
        candidate.label.snap_metres = snap->place.metres_away;
        if (snap->place.metres_away > job.scenario.max_snap_metres) continue;
        candidate.site = model::Site{.id = candidate.label.id,
                                     .point = roads.point(at),
                                     .places = roads.add_places(*snap),
                                     .is_depot = false,
                                     .service_seconds = spec.unload_seconds};
    }
    return candidates;
}

std::vector<TransferCandidate> rank_transfer_points(const build::Job& job,
                                                    const std::vector<CandidateSite>& candidates,
                                                    solve::Measured& best,
                                                    solve::Searcher& searcher) {
    const model::Problem& base = job.problem;
    std::vector<TransferCandidate> ranking;
    std::vector<Trial> trials(candidates.size());
    for (const auto& [label, site] : candidates) {
        TransferCandidate& entry = ranking.emplace_back(TransferCandidate{label});
        if (!site || searcher.stopped()) {
            entry.problem =
                site ? tr("Not tried, as the run was stopped")
                     : tr("{} from the nearest street", distance_text(label.snap_metres));
            continue;
        }
        const model::Problem problem = with_site(base, *site);
        solve::Measured trial =
            solve::measure(problem,
                           searcher.solve(problem, solve::follow_up_weight, &best.plan,
                                          tr("trying the transfer point {}", label.id)),
                           searcher.threads());
        entry.unloadings = unloadings_at(static_cast<int>(base.sites.size()), trial.plan);
        trials[ranking.size() - 1] = trial_of(base, trial.evaluation);
        if (entry.unloadings == 0 &&
            rank_of(base, trial.evaluation).beats(rank_of(base, best.evaluation))) {
            best = std::move(trial);
        }
    }
    const Trial without = trial_of(base, best.evaluation);
    for (std::size_t index = 0; index < ranking.size(); ++index) {
        if (ranking[index].unloadings == 0) trials[index] = without;
        set_savings(without, trials[index], ranking[index]);
    }
    std::vector<std::size_t> order(ranking.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t index) {
        const TransferCandidate& entry = ranking[index];
        return std::tuple(!entry.problem.empty(), trials[index].rank.left_out, -entry.saved_cost,
                          entry.label.id);
    });
    std::vector<TransferCandidate> sorted;
    sorted.reserve(order.size());
    for (const std::size_t index : order) sorted.push_back(std::move(ranking[index]));
    return sorted;
}

}  // namespace rahyab::studies

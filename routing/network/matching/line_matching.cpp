#include "routing/network/matching/line_matching.hpp"

#include <algorithm>
#include <cmath>

namespace rahyab::network {
namespace {

constexpr double sample_metres = 4;
/// A stray vertex far off the map should not cost millions of samples.
constexpr double most_samples_of_a_side = 5000;
constexpr double widest_angle_degrees = 45;

// Costs are metres of distance from one sample.
constexpr double cost_per_degree = 0.15;
constexpr double turn_cost = 3;
constexpr double jump_cost = 60;  ///< To a street that the last one does not meet.

/// Between two lines, whichever way each runs.
double angle_between_lines(double bearing, double other_bearing) {
    const double turn = std::abs(turn_angle(bearing, other_bearing));
    return std::min(turn, 180 - turn);
}

}  // namespace

struct LineMatcher::Sample {
    LonLat at;
    double bearing = 0;
    double metres = 0;  ///< Of the line that it stands for.
};

struct LineMatcher::Candidate {
    int block = 0;
    double offset = 0;
    double cost = 0;  ///< Of the best run that ends here.
    int previous = 0;
};

LineMatcher::LineMatcher(const Blocks& blocks, const SegmentIndex& index,
                         std::function<bool(int)> is_street, double reach)
    : blocks_(blocks), index_(index), is_street_(std::move(is_street)), reach_(reach) {}

LineMatch LineMatcher::match(const std::vector<Line>& lines) const {
    LineMatch match;
    for (const Line& line : lines) {
        std::vector<Candidates> steps;
        for (const Sample& sample : samples_of(line)) {
            match.line_metres += sample.metres;
            Candidates candidates = candidates_at(sample);
            if (candidates.empty()) {
                match.missed_metres += sample.metres;
                continue;
            }
            if (!steps.empty()) link(steps.back(), candidates);
            steps.push_back(std::move(candidates));
        }
        if (!steps.empty()) add_best_run(steps, match.parts);
    }
    match.parts = tidy(match.parts);
    return match;
}

std::vector<LineMatcher::Sample> LineMatcher::samples_of(const Line& line) {
    std::vector<Sample> samples;
    for (std::size_t vertex = 1; vertex < line.size(); ++vertex) {
        const LonLat from = line[vertex - 1];
        const LonLat to = line[vertex];
        const double metres = metres_between(from, to);
        const double count = std::min(std::ceil(metres / sample_metres), most_samples_of_a_side);
        for (int step = 0; step < count; ++step) {
            samples.push_back(
                {interpolate(from, to, (step + 0.5) / count), bearing(from, to), metres / count});
        }
    }
    return samples;
}

LineMatcher::Candidates LineMatcher::candidates_at(const Sample& sample) const {
    Candidates candidates;
    for (const Projection& near : index_.within(sample.at, reach_)) {
        const int block = blocks_.block_of(near.segment);
        const double angle = angle_between_lines(sample.bearing, near.bearing);
        if (angle > widest_angle_degrees || !is_street_(block)) continue;
        if (std::ranges::count(candidates, block, &Candidate::block) > 0) continue;
        const double weight = sample.metres / sample_metres;
        candidates.push_back({block, blocks_.offset_of(near),
                              weight * (near.metres_away + cost_per_degree * angle)});
    }
    return candidates;
}

void LineMatcher::link(const Candidates& earlier, Candidates& later) const {
    for (Candidate& candidate : later) {
        const auto cost_by = [&](const Candidate& before) {
            if (before.block == candidate.block) return before.cost;
            return before.cost +
                   (blocks_.meet(before.block, candidate.block) ? turn_cost : jump_cost);
        };
        const auto best = std::ranges::min_element(earlier, {}, cost_by);
        candidate.previous = static_cast<int>(best - earlier.begin());
        candidate.cost += cost_by(*best);
    }
}

/// Widens each block's one part to cover the samples that the cheapest run puts on it.
void LineMatcher::add_best_run(const std::vector<Candidates>& steps,
                               std::vector<BlockPart>& parts) const {
    std::vector<const Candidate*> run{
        &*std::ranges::min_element(steps.back(), {}, &Candidate::cost)};
    for (std::size_t step = steps.size() - 1; step > 0; --step) {
        run.push_back(&steps[step - 1][run.back()->previous]);
    }
    std::ranges::reverse(run);
    for (const Candidate* spot : run) {
        const double from = std::max(0.0, spot->offset - sample_metres / 2);
        const double to = std::min(blocks_[spot->block].metres, spot->offset + sample_metres / 2);
        const auto known = std::ranges::find(parts, spot->block, &BlockPart::block);
        if (known == parts.end()) {
            parts.push_back({spot->block, from, to});
        } else {
            *known = {spot->block, std::min(known->from, from), std::max(known->to, to)};
        }
    }
}

/// A line that ends near a junction means to end there: overshoots go, and shortfalls are filled.
std::vector<BlockPart> LineMatcher::tidy(std::vector<BlockPart> parts) const {
    if (parts.empty()) return parts;
    const double longest = std::ranges::max(parts, {}, &BlockPart::metres).metres();
    const auto slack = [&](const BlockPart& part) {
        return std::min(reach_, blocks_[part.block].metres / 2);
    };
    std::erase_if(parts, [&](const BlockPart& part) {
        return part.metres() < slack(part) && part.metres() < longest;
    });
    for (BlockPart& part : parts) {
        if (part.from < slack(part)) part.from = 0;
        if (part.to > blocks_[part.block].metres - slack(part))
            part.to = blocks_[part.block].metres;
    }
    return parts;
}

}  // namespace rahyab::network

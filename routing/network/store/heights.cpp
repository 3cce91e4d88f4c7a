// The heights h minimise the sum of (h - ground)^2 x length / doubt^2 over the samples plus the sum
// of rise^2 / run between neighbours: a net of springs, each sample also tied to the ground. The
// samples inside each segment are solved away exactly, which leaves a system of junctions alone.
#include "routing/network/store/heights.hpp"

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "routing/network/store/shape.hpp"

namespace rahyab::network {
namespace {

constexpr double sample_spacing_m = 20;
constexpr double least_doubt_m = 0.5;
constexpr double least_run_m = 0.1;
constexpr double tolerance_m = 1e-3;
constexpr int most_iterations = 5000;

int slopes_of(const Segment& segment) {
    return std::max(1, static_cast<int>(std::ceil(segment.metres / sample_spacing_m)));
}

double run_of(const Segment& segment) {
    return std::max(least_run_m, segment.metres / slopes_of(segment));
}

/// A pull towards the height `moment / stiffness`.
struct Tie {
    double stiffness = 0;
    double moment = 0;

    void add(const Tie& other, double share = 1) {
        stiffness += share * other.stiffness;
        moment += share * other.moment;
    }
};

Tie tie_to(const HeightSample& ground, double length) {
    if (!ground.height) return {};
    const double doubt = std::max<double>(ground.doubt_m, least_doubt_m);
    const double stiffness = length / (doubt * doubt);
    return {stiffness, stiffness * *ground.height};
}

/// An inner sample's height is `own + of_start x the segment's start + of_next x the next sample`.
struct Recipe {
    double own = 0;
    double of_start = 0;
    double of_next = 0;
};

struct Spring {
    int from = 0;
    int to = 0;
    double stiffness = 0;
};

double dot(const std::vector<double>& first, const std::vector<double>& second) {
    return std::inner_product(first.begin(), first.end(), second.begin(), 0.0);
}

/// Conjugate gradients, scaled by the diagonal.
std::vector<double> settle(const std::vector<Tie>& ties, const std::vector<Spring>& springs) {
    const std::size_t size = ties.size();
    std::vector<double> diagonal(size);
    std::vector<double> residual(size);
    std::ranges::transform(ties, diagonal.begin(), &Tie::stiffness);
    std::ranges::transform(ties, residual.begin(), &Tie::moment);
    for (const Spring& spring : springs) {
        diagonal[spring.from] += spring.stiffness;
        diagonal[spring.to] += spring.stiffness;
    }
    std::vector<double> heights(size);
    std::vector<double> correction(size);
    std::vector<double> direction(size);
    std::vector<double> force(size);
    double last_error = 1;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
        double largest = 0;
        for (std::size_t at = 0; at < size; ++at) {
            correction[at] = diagonal[at] > 0 ? residual[at] / diagonal[at] : 0;
            largest = std::max(largest, std::abs(correction[at]));
        }
        // Stiff springs hide a common error of their ends, hence the margin.
        if (largest < 1e-3 * tolerance_m) break;
        const double error = dot(correction, residual);
        for (std::size_t at = 0; at < size; ++at) {
            direction[at] = correction[at] + error / last_error * direction[at];
            force[at] = ties[at].stiffness * direction[at];
        }
        for (const Spring& spring : springs) {
            const double pull = spring.stiffness * (direction[spring.from] - direction[spring.to]);
            force[spring.from] += pull;
            force[spring.to] -= pull;
        }
        const double step = error / dot(direction, force);
        for (std::size_t at = 0; at < size; ++at) {
            heights[at] += step * direction[at];
            residual[at] -= step * force[at];
        }
        last_error = error;
    }
    return heights;
}

class HeightFitter {
public:
    HeightFitter(Network& network, std::span<const HeightSample> ground)
        : network_(network),
          ground_(ground),
          ties_(network.junctions.size()),
          recipes_(ground.size()) {}

    HeightGaps run() {
        const std::vector<bool> known = known_junctions();
        std::vector<std::size_t> first_samples;
        std::size_t sample = network_.junctions.size();
        for (Segment& segment : network_.segments) {
            first_samples.push_back(sample);
            const bool has_ends = known[segment.from] && known[segment.to];
            segment.height_count = has_ends ? slopes_of(segment) + 1 : 0;
            if (has_ends) reduce(segment, sample);
            gaps_.unknown += has_ends ? 0 : 1;
            sample += slopes_of(segment) - 1;
        }
        const std::vector<double> at_junctions = settle(ties_, springs_);
        network_.heights.clear();
        for (std::size_t index = 0; index < first_samples.size(); ++index) {
            fill(network_.segments[index], first_samples[index], at_junctions);
        }
        return gaps_;
    }

private:
    bool is_on_ground(const Segment& segment) const {
        return !network_.ways[segment.way].tunnel && !network_.ways[segment.way].bridge;
    }

    /// A junction inside a tunnel or on a bridge is known if all ends of the structure are.
    std::vector<bool> known_junctions() const {
        const std::size_t count = network_.junctions.size();
        std::vector<bool> grounded(count);
        std::vector<bool> known(count);
        for (const Segment& segment : network_.segments) {
            if (!is_on_ground(segment)) continue;
            grounded[segment.from] = grounded[segment.to] = true;
            if (ground_[segment.from].height && ground_[segment.to].height) {
                known[segment.from] = known[segment.to] = true;
            }
        }
        boost::disjoint_sets_with_storage<> structures(count);
        for (const Segment& segment : network_.segments) {
            if (grounded[segment.from] || grounded[segment.to]) continue;
            structures.union_set(segment.from, segment.to);
        }
        std::vector<bool> has_known_end(count);
        std::vector<bool> has_unknown_end(count);
        for (const Segment& segment : network_.segments) {
            if (grounded[segment.from] == grounded[segment.to]) continue;
            const int end = grounded[segment.from] ? segment.from : segment.to;
            const std::size_t inner = grounded[segment.from] ? segment.to : segment.from;
            (known[end] ? has_known_end : has_unknown_end)[structures.find_set(inner)] = true;
        }
        for (std::size_t junction = 0; junction < count; ++junction) {
            const std::size_t structure = structures.find_set(junction);
            if (has_known_end[structure] && !has_unknown_end[structure]) known[junction] = true;
        }
        return known;
    }

    /// Replaces a segment's inner samples by one spring and a tie at each end.
    void reduce(const Segment& segment, std::size_t first_sample) {
        const double run = run_of(segment);
        const double length = is_on_ground(segment) ? run : 0;
        ties_[segment.from].add(tie_to(ground_[segment.from], length / 2));
        double to_start = 1 / run;
        Tie carried;
        bool has_void = false;
        const std::size_t end = first_sample + slopes_of(segment) - 1;
        for (std::size_t sample = first_sample; sample < end; ++sample) {
            has_void = has_void || !ground_[sample].height;
            Tie tie = tie_to(ground_[sample], length);
            tie.add(carried);
            const double total = to_start + 1 / run + tie.stiffness;
            const Recipe recipe{tie.moment / total, to_start / total, 1 / run / total};
            recipes_[sample] = recipe;
            ties_[segment.from].add(tie, recipe.of_start);
            carried = {};
            carried.add(tie, recipe.of_next);
            to_start *= recipe.of_next;
        }
        ties_[segment.to].add(carried);
        ties_[segment.to].add(tie_to(ground_[segment.to], length / 2));
        if (segment.from != segment.to) springs_.push_back({segment.from, segment.to, to_start});
        if (has_void && is_on_ground(segment)) ++gaps_.bridged;
    }

    void fill(Segment& segment, std::size_t first_sample, const std::vector<double>& at_junctions) {
        segment.first_height = static_cast<int>(network_.heights.size());
        if (segment.height_count == 0) return;
        network_.heights.resize(network_.heights.size() + segment.height_count);
        const std::span heights = std::span(network_.heights).last(segment.height_count);
        const double start = at_junctions[segment.from];
        double next = at_junctions[segment.to];
        heights.front() = static_cast<float>(start);
        heights.back() = static_cast<float>(next);
        for (int inner = segment.height_count - 2; inner > 0; --inner) {
            const Recipe& recipe = recipes_[first_sample + inner - 1];
            next = recipe.own + recipe.of_start * start + recipe.of_next * next;
            heights[inner] = static_cast<float>(next);
        }
    }

    Network& network_;
    std::span<const HeightSample> ground_;
    std::vector<Tie> ties_;  ///< By junction.
    std::vector<Spring> springs_;
    std::vector<Recipe> recipes_;  ///< By sample.
    HeightGaps gaps_;
};

}  // namespace

std::vector<LonLat> height_points(const Network& network) {
    std::vector<LonLat> points(network.junctions.size());
    for (int index = 0; index < std::ssize(network.segments); ++index) {
        const Segment& segment = network.segments[index];
        points[segment.from] = network.vertices_of(segment).front().degrees();
        points[segment.to] = network.vertices_of(segment).back().degrees();
        const int slopes = slopes_of(segment);
        for (int sample = 1; sample < slopes; ++sample) {
            points.push_back(
                point_at(network, directed(index, false), segment.metres * sample / slopes));
        }
    }
    return points;
}

HeightGaps set_heights(Network& network, std::span<const HeightSample> ground) {
    return HeightFitter(network, ground).run();
}

}  // namespace rahyab::network

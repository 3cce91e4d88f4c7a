// Finds the streets that a hand-drawn line means, though it lies some metres off them.
#pragma once

#include <functional>
#include <vector>

#include "routing/network/matching/blocks.hpp"

namespace rahyab::network {

struct LineMatch {
    std::vector<BlockPart> parts;  ///< In the order of the line.
    double line_metres = 0;
    double missed_metres = 0;  ///< With no street alongside.
};

class LineMatcher {
public:
    /// `is_street` says which blocks a line may mean; `reach` is in metres.
    LineMatcher(const Blocks& blocks, const SegmentIndex& index, std::function<bool(int)> is_street,
                double reach);

    /// Takes the nearest connected run of streets that point the same way as the lines.
    LineMatch match(const std::vector<Line>& lines) const;

private:
    struct Sample;
    struct Candidate;
    using Candidates = std::vector<Candidate>;

    static std::vector<Sample> samples_of(const Line& line);
    Candidates candidates_at(const Sample& sample) const;
    void link(const Candidates& earlier, Candidates& later) const;
    void add_best_run(const std::vector<Candidates>& steps, std::vector<BlockPart>& parts) const;
    std::vector<BlockPart> tidy(std::vector<BlockPart> parts) const;

    const Blocks& blocks_;
    const SegmentIndex& index_;
    std::function<bool(int)> is_street_;
    double reach_;
};

}  // namespace rahyab::network

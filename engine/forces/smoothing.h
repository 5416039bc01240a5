// Random-walk smoothing of a graph's weights, applied by iteration and never formed.
#pragma once

#include "engine/core/progress.h"
#include "engine/kernels/pairs.h"

namespace driftmap {

/// P = (1 − ρ)(I − ρ S)⁻¹, where S = D^(−1/2) A D^(−1/2).
class Smoothing {
public:
    Smoothing(const Graph& graph, double rho, const Progress& progress = {});

    /// P's row sums.
    const std::vector<float>& degrees() const { return degrees_; }
    std::size_t bytes() const { return walk_.bytes() + degrees_.size() * sizeof(float); }
    /// Each point's Σⱼ Pᵢⱼ (yᵢ − yⱼ), with values that add up to Σ Pᵢⱼ |yᵢ − yⱼ|² over all pairs.
    PairSums springs(const Layout& layout, const Progress& progress = {}) const;

private:
    using Lanes = std::array<float, 4>; // axes that are multiplied in one pass
    std::vector<Lanes> times(const std::vector<Lanes>& x, const Progress& progress) const;

    Graph walk_; // ρ S
    float rho_;
    std::vector<float> degrees_;
};

} // namespace driftmap

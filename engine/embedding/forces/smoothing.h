// Random-walk smoothing of a graph's weights, applied by iteration and never formed.
#pragma once

#include "engine/base/core/progress.h"
#include "engine/base/kernels/pairs.h"

namespace driftmap {

/// P = (1 − ρ) Σₖ ρᵏ⁻¹ D (D⁻¹ A)ᵏ over walks of k ≥ 1 steps. Its rows add up to the degrees, and it is A at ρ = 0.
class Smoothing {
public:
    Smoothing(const Graph& graph, double rho, const Progress& progress = {});

    /// The weight of the walks that end where they began, which belongs to no pair. It is estimated.
    double trace() const { return trace_; }
    std::size_t bytes() const { return walk_.bytes() + degrees_.size() * sizeof(float); }
    /// Each point's Σⱼ Pᵢⱼ (yᵢ − yⱼ), with values that add up to Σ Pᵢⱼ |yᵢ − yⱼ|² over all pairs.
    PairSums springs(const Layout& layout, const Progress& progress = {}) const;

private:
    using Lanes = std::array<float, 4>; // axes that are multiplied in one pass
    Lanes oneStep(std::size_t i, const std::vector<Lanes>& x) const;
    std::vector<Lanes> times(std::vector<Lanes> x, const Progress& progress) const;

    Graph walk_; // S = D^(−1/2) A D^(−1/2)
    float rho_;
    std::vector<float> degrees_;
    double trace_ = 0;
};

} // namespace driftmap

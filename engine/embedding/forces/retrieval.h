// Losses whose weights change from point to point: SNE by row, NeRV, and the α-divergence at order 0.
#pragma once

#include "engine/embedding/forces/forces.h"
#include "engine/embedding/forces/repulsion.h"
#include "engine/embedding/neighbors/lists.h"

namespace driftmap {

/// κ KL(P‖Q) + (1 − κ) KL(Q‖P), with Qᵢⱼ = cᵢ mᵢ mⱼ qᵢⱼ. By row, cᵢ makes each row of Q add up to that of P. Otherwise
/// all points share one c, normalized or fixed.
///
/// The second term would be infinite off the edges, so there P has a floor ε mᵢ mⱼ added to it. With
/// ℓ = ln(1 + P / floor), its slope in ln qᵢⱼ is Qᵢⱼ (ln qᵢⱼ − ℓᵢⱼ + hᵢ): two sums over all pairs, and one over the
/// edges.
class Retrieval {
public:
    /// `directed` has P, on the model's edges.
    Retrieval(const ForceModel& model, Graph directed);

    Forces forces(const ForceModel& model, const Layout& layout, const AllPairs& pairs, const Progress& progress) const;

    std::size_t bytes() const { return 2 * logs_.bytes() + opposite_.size() * sizeof(std::size_t); }

private:
    Graph logs_;                        // mᵢ mⱼ ℓᵢⱼ
    std::vector<std::size_t> opposite_; // each edge's other direction
    double floor_;
    double entropy_ = 0; // Σ P ln(P / mᵢ mⱼ)
};

/// p(j|i) on the symmetric `affinities`, with each row adding up to 1. An edge's weight is split between its directions
/// as the `listed` conditional affinities are, or evenly where there are none.
Graph conditionalGraph(const Graph& affinities, const NeighborLists* lists, std::span<const float> listed);

/// Each edge with the mean weight of its two directions.
Graph symmetrized(const Graph& directed);

} // namespace driftmap

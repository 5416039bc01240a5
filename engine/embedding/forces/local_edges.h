// A graph renumbered so that neighbors lie close together in memory, and laid out for the vector kernels.
#pragma once

#include "engine/base/core/progress.h"
#include "engine/base/kernels/slices.h"

namespace driftmap {

struct LocalEdges {
    std::vector<Index> order;  ///< the original number of each point
    std::vector<Index> slotOf; ///< its inverse
    SlicedEdges edges;

    /// `near` is any order of the points in which neighbors tend to be close.
    LocalEdges(const Graph& graph, std::vector<Index> near, const Progress& progress = {});

    /// The points and the sums are in this order.
    PairSums sum(const PairLaw& law, const PackedPoints& points, const Progress& progress = {}) const;

    std::size_t bytes() const { return (order.size() + slotOf.size() + 2 * edges.targets.size()) * sizeof(Index); }
};

} // namespace driftmap

// A graph renumbered so that neighbors lie close together in memory.
#pragma once

#include "engine/core/graph.h"
#include "engine/core/layout.h"
#include "engine/core/progress.h"

namespace driftmap {

/// Each list keeps its order, so sums over these edges equal those over the original's to the byte.
struct LocalEdges {
    /// Fewer points than this stay in the cache in any order.
    static constexpr std::size_t fewestPoints = 40'000;

    std::vector<Index> order;  ///< the original number of each point
    std::vector<Index> places; ///< its inverse
    Graph edges;

    /// `guide` is any layout in which neighbors tend to be near.
    LocalEdges(const Graph& graph, const Layout& guide, const Progress& progress = {});

    std::size_t bytes() const { return (order.size() + places.size()) * sizeof(Index) + edges.bytes(); }
};

} // namespace driftmap

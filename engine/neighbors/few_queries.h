// Exact neighbors of a few rows, by one pass over all the others.
#pragma once

#include "engine/neighbors/lists.h"
#include "engine/neighbors/space.h"

namespace driftmap {

/// Both hold ranking distances, and are listed in the order of the queries.
struct FewNeighbors {
    NeighborLists exact;
    NeighborLists reduced; ///< the nearest in the space's components, with or without their residuals
};

/// Searches among `points`. `reducedK` must be 0 unless the space is reduced.
FewNeighbors scanForFew(const Space& space, std::span<const Index> queries, std::span<const Index> points,
                        std::size_t k, std::size_t reducedK, bool withResiduals, const Progress& progress = {});

} // namespace driftmap

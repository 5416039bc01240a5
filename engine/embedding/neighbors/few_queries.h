// Exact neighbors of a few rows, by one pass over all the others.
#pragma once

#include "engine/embedding/neighbors/lists.h"
#include "engine/embedding/neighbors/space.h"

namespace driftmap {

struct FewNeighbors {
    NeighborLists lists;      ///< with ranking distances, in the order of the queries
    double measuredShare = 0; ///< of the pairs: those that the bytes could not rule out
};

/// Searches among `points`. `rounded` may be null.
FewNeighbors scanForFew(const Space& space, const RoundedRows* rounded, std::span<const Index> queries,
                        std::span<const Index> points, std::size_t k, const Progress& progress = {});

} // namespace driftmap

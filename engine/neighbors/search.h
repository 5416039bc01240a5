// Finds the nearest neighbors in whichever way suits the data.
#pragma once

#include "engine/neighbors/lists.h"
#include "engine/neighbors/neighbor_index.h"
#include "engine/neighbors/space.h"
#include "engine/plan/plan.h"

namespace driftmap {

struct Neighbors {
    NeighborLists lists;
    NeighborIndex index{};
    std::size_t duplicates = 0; ///< rows that repeat an earlier one
};

/// The count must be below the number of rows. Copies of a row are each other's nearest.
Neighbors findNeighbors(const Space& space, const NeighborPlan& plan, std::uint64_t seed,
                        const Progress& progress = {});

/// The exact neighbors of a few rows, listed in the order of `queries`.
NeighborLists neighborsOf(const Space& space, std::span<const Index> queries, std::size_t k,
                          const Progress& progress = {});

} // namespace driftmap

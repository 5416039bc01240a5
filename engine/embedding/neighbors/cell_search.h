// Neighbors in many dimensions, by blocked products against nearby cells.
#pragma once

#include "engine/embedding/neighbors/lists.h"
#include "engine/embedding/neighbors/neighbor_index.h"
#include "engine/embedding/neighbors/space.h"

namespace driftmap {

/// For each of `points`, its `k` nearest among `points`, with their ranking distances. Lists are numbered by row.
///
/// An exact search compares all pairs. An approximate one first finds the true neighbors of a sample, and from them how
/// much effort this data needs, up to a bound that keeps the time in proportion to the rows.
NeighborLists searchCells(const Space& space, std::span<const Index> points, std::size_t k, bool exact,
                          std::uint64_t seed, NeighborIndex& index, const Progress& progress = {});

} // namespace driftmap

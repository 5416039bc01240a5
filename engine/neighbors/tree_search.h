// Exact neighbors in few dimensions, with nanoflann's k-d tree.
#pragma once

#include "engine/core/progress.h"
#include "engine/kernels/dense.h"
#include "engine/neighbors/lists.h"

namespace driftmap {

/// For each of `points`, its `k` nearest among `points`, with their ranking distances (sums, not roots). Lists are
/// numbered by row.
NeighborLists searchTree(const Matrix& rows, std::span<const Index> points, RowSum sum, std::size_t k,
                         const Progress& progress = {});

/// The `k` nearest other rows of each of `queries`, by squared distance, listed in the order of `queries`.
NeighborLists searchTreeFor(const Matrix& rows, std::span<const Index> queries, std::size_t k,
                            const Progress& progress = {});

} // namespace driftmap

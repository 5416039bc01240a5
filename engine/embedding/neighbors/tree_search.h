// Exact neighbors in few dimensions, with nanoflann's k-d tree.
#pragma once

#include "engine/base/core/progress.h"
#include "engine/base/kernels/dense.h"
#include "engine/embedding/neighbors/lists.h"

namespace driftmap {

/// Beyond this a k-d tree visits most of its leaves.
constexpr std::size_t mostTreeColumns = 8;

/// For each of `points`, its `k` nearest among `points`, with their ranking distances (sums, not roots). Lists are
/// numbered by row.
NeighborLists searchTree(const Matrix& rows, std::span<const Index> points, RowSum sum, std::size_t k,
                         const Progress& progress = {});

/// The `k` nearest other rows of each of `queries`, by squared distance, listed in the order of `queries`.
NeighborLists searchTreeFor(const Matrix& rows, std::span<const Index> queries, std::size_t k,
                            const Progress& progress = {});

/// The `k` nearest of `rows` for each of `others`, with their ranking distances.
NeighborLists searchTreeForOthers(const Matrix& rows, const Matrix& others, RowSum sum, std::size_t k,
                                  const Progress& progress = {});

} // namespace driftmap

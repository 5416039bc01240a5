// Finds the neighbors of sparse rows through an inverted index.
//
// A row walks the posting lists of its columns, and sums its overlap with each row that it meets. That is exact, but
// columns that many rows have make it quadratic. So an approximate search walks only the heads of the long lists,
// measures the best candidates in full, and then looks among the neighbors' neighbors.
#pragma once

#include "engine/embedding/neighbors/lists.h"
#include "engine/embedding/neighbors/sparse_space.h"

namespace driftmap {

/// What an exact search of all rows costs, in multiply-adds.
double workOfExactSearch(const SparseSpace& space);

NeighborLists searchSparse(const SparseSpace& space, std::size_t k, bool exact, const Progress& progress = {});

/// The exact neighbors of a few of the space's rows, listed in the order of `queries`.
NeighborLists searchSparseFor(const SparseSpace& space, std::span<const Index> queries, std::size_t k,
                              const Progress& progress = {});

/// For each of the `others`, as many of the space's rows as each of those has among the `known` neighbors.
NeighborLists searchSparseForOthers(const SparseSpace& space, const NeighborLists& known, const SparseRows& others,
                                    bool exact, const Progress& progress = {});

} // namespace driftmap

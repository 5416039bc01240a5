// What a search has learned about the rows, kept to find the neighbors of other rows among them.
#pragma once

#include "engine/neighbors/lists.h"
#include "engine/neighbors/space.h"

namespace driftmap {

/// Without cells, every row is measured.
struct NeighborIndex {
    Matrix centers; ///< of the cells, in the space's leading components if it is reduced, and else in its rows
    std::vector<std::vector<Index>> members;
    std::size_t probes = 0; ///< how many cells hold enough of a row's neighbors

    /// For each of `prepared`, which are like `NumericData::matrix()`, its `k` nearest rows of `space`.
    NeighborLists query(const Space& space, const Matrix& prepared, std::size_t k, const Progress& progress = {}) const;
};

} // namespace driftmap

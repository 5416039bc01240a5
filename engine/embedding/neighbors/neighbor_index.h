// What a search has learned about the rows, kept to find the neighbors of other rows among them.
#pragma once

#include "engine/embedding/neighbors/cell_tree.h"
#include "engine/embedding/neighbors/lists.h"
#include "engine/embedding/neighbors/space.h"

namespace driftmap {

struct NeighborIndex {
    std::optional<CellTree> cells{}; ///< of the distinct rows
    bool inBytes = false;            ///< the cells are of rounded rows
    std::size_t fanOut = 0;          ///< how many cells each row was in, or 0 if every row is to be measured
    bool cutsPostings = false;       ///< the search of sparse rows was approximate

    /// For each of `prepared`, which are like `PreparedData::matrix()`, its `k` nearest rows of `space`. An approximate
    /// search starts in the nearest cells, and goes on along the `known` neighbors of the space's own rows.
    /// `rounded` are the space's, and needed only if the index is `inBytes`.
    NeighborLists query(const Space& space, const RoundedRows* rounded, const NeighborLists& known,
                        const Matrix& prepared, std::size_t k, const Progress& progress = {}) const;
};

} // namespace driftmap

// Puts new rows on a map, which stays as it is.
#pragma once

#include "engine/neighbors/lists.h"
#include "engine/run/run.h"

namespace driftmap {

struct Placement {
    Layout layout;
    NeighborLists neighbors;  ///< among the map's points
    std::vector<Index> hosts; ///< for each row, the neighbor at which it started
};

/// `rows` have the features of the map's data, as they were before it was prepared, or else their distances to all its
/// points. Each settles alone under the attraction of its neighbors and the repulsion of the whole map, so its position
/// depends on no other. A copy of one of the map's rows goes where that is, and a row without a neighbor to the
/// map's outermost point.
///
/// `cells` is as for Preparation::apply. Throws UsageError for a map of a graph or of given neighbors, and InputError
/// for rows that do not fit.
Placement placeRows(const Run& run, NumericData rows, const Naming& naming = {}, const Progress& progress = {},
                    const Source& cells = {});

/// The same for rows whose neighbors among the map's points are known.
Placement placeByNeighbors(const Run& run, NeighborLists lists, const Progress& progress = {});

} // namespace driftmap

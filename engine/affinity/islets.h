// Links groups of near-copies, which fill each other's lists, to the rest of the data.
#pragma once

#include "engine/core/graph.h"
#include "engine/neighbors/neighbor_index.h"
#include "engine/plan/plan.h"

namespace driftmap {

/// An islet is a small set of rows with no strong edge to any other. Nothing would hold it in place, so if many rows
/// lie in islets, the data is linked again at a coarser scale, at which each islet and each cell of the index is one
/// row. That is noted.
Graph linkIslets(Graph affinities, const Space& space, const NeighborIndex& index, const Plan& plan, Notes& notes,
                 const Progress& progress = {});

} // namespace driftmap

// Links groups of near-copies, which fill each other's lists, to the rest of the data.
#pragma once

#include "engine/base/core/graph.h"
#include "engine/embedding/neighbors/neighbor_index.h"
#include "engine/embedding/plan/plan.h"

namespace driftmap {

/// A near-duplicate group is a small set of rows with no strong edge to any other, so that it would drift off. If many
/// rows lie in such groups, the data is linked again at a coarser scale, at which each group and each cell of the index
/// is one row. That is noted.
Graph linkNearDuplicates(Graph affinities, const Space& space, const NeighborIndex& index, const Plan& plan,
                         Notes& notes, const Progress& progress = {});

} // namespace driftmap

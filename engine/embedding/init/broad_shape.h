// The data's broad shape: a layout whose distances match those to a few landmarks, by stress majorization.
#pragma once

#include "engine/base/core/layout.h"
#include "engine/embedding/neighbors/lists.h"
#include "engine/embedding/neighbors/space.h"

namespace driftmap {

struct BroadShape {
    Layout layout;
    /// The squared rank correlation of its distances with the data's, from 0 to 1. It is near 1 for data that is flat.
    double fit = 0;
};

/// Tries straight distances, and distances along the neighbor graph as Isomap has them. The second unroll a curved
/// sheet, and are taken only if they fit much better.
BroadShape findBroadShape(const Space& space, const NeighborLists& lists, int dimensions, std::uint64_t seed,
                          const Progress& progress = {});

} // namespace driftmap

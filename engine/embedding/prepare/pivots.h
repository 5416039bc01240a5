// Gives a graph's nodes coordinates, so that it can be previewed and started as a table is.
#pragma once

#include "engine/base/core/graph.h"
#include "engine/base/core/matrix.h"
#include "engine/base/core/progress.h"

namespace driftmap {

/// Each node's squared number of hops to a few far-flung nodes of its component, double-centered. The principal
/// components of these are Brandes and Pich's pivot MDS.
Matrix pivotDistances(const Graph& graph, const Progress& progress = {});

} // namespace driftmap

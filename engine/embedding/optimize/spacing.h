// Moves apart the nodes of a network that lie on top of each other.
#pragma once

#include "engine/base/core/graph.h"
#include "engine/base/core/layout.h"

namespace driftmap {

/// The forces put a clique, or nodes with the same neighbors, on one spot. Afterwards each node has room of its own:
/// more for a hub, less in a larger network, and `factor` times the usual. Nodes that had room stay where they are.
Layout withSpacedNodes(Layout layout, const Graph& graph, double factor, const Progress& progress = {});

} // namespace driftmap

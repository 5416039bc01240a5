// How important each node of a graph is.
#pragma once

#include "driftmap/settings.h"
#include "engine/base/core/graph.h"

#include <vector>

namespace driftmap {

/// From how many nodes the shortest paths are followed.
std::size_t centralityPivots(const Graph& graph);

/// In no particular unit. Degree and eigenvector go by the weights. Closeness and betweenness go by hops, from every
/// node of a small graph and from random pivots of a large one, and closeness counts for less in a smaller component.
std::vector<float> centralities(const Graph& graph, Centrality kind, const Progress& progress = {});

} // namespace driftmap

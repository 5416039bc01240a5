// Makes one undirected graph of a list of edges.
#pragma once

#include "driftmap/data.h"
#include "engine/base/core/graph.h"

namespace driftmap {

/// Self-loops and edges of weight 0 are dropped. Repeated and reversed edges add up if they are `weighted`, and else
/// count once. The heaviest edge weighs 1. If they are weighted, `ownWeights` gets what each weighed before, in the
/// order of their lower and higher ends. Throws InputError if no edge is left.
Graph undirectedGraph(std::size_t nodes, std::vector<Edge> edges, bool weighted, Notes& notes,
                      std::vector<double>* ownWeights = nullptr);

} // namespace driftmap

// Makes one undirected graph of a list of edges.
#pragma once

#include "driftmap/data.h"
#include "engine/core/graph.h"

namespace driftmap {

/// Self-loops and edges of weight 0 are dropped. Repeated and reversed edges add up if they are `weighted`, and else
/// count once. The heaviest edge weighs 1, and `heaviestWeight` gets what it weighed before. Throws InputError if no
/// edge is left.
Graph undirectedGraph(std::size_t nodes, std::vector<Edge> edges, bool weighted, Notes& notes,
                      double* heaviestWeight = nullptr);

} // namespace driftmap

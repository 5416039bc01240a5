// The Laplacian eigenmap of a connected graph.
#pragma once

#include "engine/base/core/graph.h"
#include "engine/base/core/layout.h"
#include "engine/base/core/progress.h"

#include <optional>

namespace driftmap {

/// The Rayleigh quotient of the normalized Laplacian: half the mean squared length of an edge, at a radius of 1.
double roughness(const Graph& graph, const Layout& layout);

/// Starts from `guess`, which also gives the number of dimensions. Empty if `maxRestarts` restarts were not enough, or
/// if the graph is so long and thin that the guess is already smoother than the solver can tell, or if it is large and
/// nearly falls apart.
std::optional<Layout> eigenmap(const Graph& graph, const Layout& guess, int maxRestarts, const Progress& progress = {});

} // namespace driftmap

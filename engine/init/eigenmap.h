// The Laplacian eigenmap of a connected graph, by Spectra's Lanczos solver.
#pragma once

#include "engine/core/graph.h"
#include "engine/core/layout.h"
#include "engine/core/progress.h"

#include <optional>

namespace driftmap {

/// Starts from `guess`, which also gives the number of dimensions. Empty if `maxRestarts` restarts were not enough.
std::optional<Layout> eigenmap(const Graph& graph, const Layout& guess, int maxRestarts, const Progress& progress = {});

} // namespace driftmap

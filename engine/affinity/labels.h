// Lets known classes guide a map, as supervised UMAP does.
#pragma once

#include "engine/core/graph.h"

#include <cstdint>
#include <span>

namespace driftmap {

/// Weakens the edges between different classes by exp(−2.5 / (1 − weight)), and by 1/e those of a point whose class is
/// negative, and so unknown. Each point's strongest edge then counts in full again.
void guideByLabels(Graph& affinities, std::span<const std::int32_t> labels, double weight);

} // namespace driftmap

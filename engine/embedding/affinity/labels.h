// Lets known classes guide a map, as supervised UMAP does.
#pragma once

#include "engine/base/core/graph.h"
#include "engine/base/core/matrix.h"
#include "engine/base/core/progress.h"

#include <cstdint>
#include <span>

namespace driftmap {

/// A `weight` of 0 changes nothing. Up to about 0.5 it mainly parts the classes: the edges between them grow weak, and
/// less so those of a point whose class is negative, and so unknown. Beyond, it mainly draws each class together, by
/// links between its members.
void guideByLabels(Graph& affinities, std::span<const std::int32_t> labels, double weight);

/// The same for a row of numbers for each point. An edge weakens with the distance between its ends' targets, up to
/// that of a random pair, which counts as two classes do.
void guideByTargets(Graph& affinities, const Matrix& targets, double weight, const Progress& progress = {});

} // namespace driftmap

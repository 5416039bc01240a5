// Turns distances to neighbors into the symmetric weights p that attraction follows.
#pragma once

#include "engine/base/core/graph.h"
#include "engine/base/core/progress.h"
#include "engine/embedding/neighbors/lists.h"
#include "engine/embedding/plan/plan.h"

namespace driftmap {

/// p(j|i), laid out like the lists. Exponential: exp(−d/τᵢ), with each row summing to log₂ of the neighbors. Gaussian:
/// exp(−d²/2σᵢ²), with each row summing to 1 at the perplexity. The pseudo-distance takes the nearest's distance from
/// d.
Buffer<float> conditionalAffinities(const NeighborLists& lists, const AffinityPlan& plan,
                                    const Progress& progress = {});

/// An edge that weighs no more is left out.
constexpr float negligibleAffinity = 1e-8F;
/// What is left of an edge that only one end lists.
float oneWayShareOf(const AffinityPlan& plan);

/// Joins p(j|i) and p(i|j) by their mean or fuzzy union. With a wide scale, an edge that only one end lists is
/// weakened. Each point's edges are sorted by target.
Graph buildAffinities(const NeighborLists& lists, const AffinityPlan& plan, const Progress& progress = {});

} // namespace driftmap

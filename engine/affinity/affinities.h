// Turns distances to neighbors into the symmetric weights p that attraction follows.
#pragma once

#include "engine/core/graph.h"
#include "engine/core/progress.h"
#include "engine/neighbors/lists.h"
#include "engine/settings/settings.h"

namespace driftmap {

/// How many other points each one needs in its list.
std::size_t neighborsNeeded(const Settings& settings, std::size_t points);

/// p(j|i), laid out like the lists: exp(−(d − ρᵢ)/τᵢ), with each row summing to log₂ of the neighbors.
std::vector<float> conditionalAffinities(const NeighborLists& lists, const Settings& settings,
                                         const Progress& progress = {});

/// Joins p(j|i) and p(i|j) by their fuzzy union. Each point's edges are sorted by target.
Graph buildAffinities(const NeighborLists& lists, const Settings& settings, const Progress& progress = {});

} // namespace driftmap

// Single points' true neighbors, and how many of them the map keeps near.
#pragma once

#include "engine/run/stages.h"

namespace driftmap {

/// Nearest first, with their distances. In a graph they are the heaviest edges, with their weights.
std::vector<std::pair<Index, float>> trueNeighbors(const Stages& stages, Index point, const Progress& progress = {});

/// For each point, the share of its neighbors, up to 15, that are among its 15 nearest in the map.
std::vector<float> recallByPoint(const Stages& stages, const Layout& layout, const Progress& progress = {});

} // namespace driftmap

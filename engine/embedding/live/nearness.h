// Single points' true neighbors, and how many of them the map keeps near.
#pragma once

#include "engine/embedding/run/stages.h"

namespace driftmap {

/// Nearest first, with their distances. In a graph they are the heaviest edges, with their weights.
std::vector<std::pair<Index, float>> trueNeighbors(const Stages& stages, Index point, const Progress& progress = {});

/// Of all points from one, in the data. Without rows to measure, they count the links on the shortest path, and are NaN
/// where there is none.
std::vector<double> distancesFrom(const Stages& stages, Index point, const Progress& progress = {});

/// For each point, the share of its neighbors, up to 15, that are among its 15 nearest in the map.
std::vector<float> recallByPoint(const Stages& stages, const Layout& layout, const Progress& progress = {});

/// For each point, the share of its 15 nearest in one map that are not among those in the other.
std::vector<float> changeByPoint(const Layout& one, const Layout& other, const Progress& progress = {});

/// The mean distance between a point's two positions once the maps lie on each other, over their RMS radius.
double meanShift(const Layout& one, const Layout& other);

} // namespace driftmap

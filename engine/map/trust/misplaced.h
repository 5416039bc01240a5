// How far each point's place in a map is from where its neighbors in the data lie.
#pragma once

#include "engine/map/trust/grouping.h"

namespace driftmap {

/// From 0 to 1: the geometric mean of two shares. One is that of the point's neighbors that lie far from it on the map.
/// The other is how much its surroundings in the data and on the map differ in their mix of clusters. So the disorder
/// within one island, which no flat map avoids, does not count. `near` has each point's nearest in the map.
std::vector<float> misplacedByPoint(const Stages& stages, const Grouping& grouping, const Layout& layout,
                                    const NeighborLists& near, const Progress& progress = {});

} // namespace driftmap

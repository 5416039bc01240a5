// A data set's clusters. They come from its neighbors or its edges, and never from the map.
#pragma once

#include "engine/embedding/run/stages.h"
#include "engine/map/findings/labeling.h"

namespace driftmap {

/// The stages must have their neighbors, unless the data is a network.
std::shared_ptr<const Labeling> findClusters(const Dataset& data, const Stages& stages, double resolution,
                                             std::uint64_t seed, const Progress& progress = {});

/// Finer clusters within those, to be named when one zooms in. One that is most of its cluster has no name.
std::shared_ptr<const Labeling> findFinerClusters(const Dataset& data, const Stages& stages, const Labeling& clusters,
                                                  double resolution, std::uint64_t seed, const Progress& progress = {});

} // namespace driftmap

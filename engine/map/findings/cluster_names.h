// Short names for clusters, from what sets each apart.
#pragma once

#include "engine/map/dataset/dataset.h"

namespace driftmap {

/// `of` has each point's cluster, numbered by falling size. A name tells only of what is mapped: a network's
/// best-connected member in `graph`, the words of the text that the map is about, or else the genes or features that
/// have a weight. `prepared` is the data as its run has it.
std::vector<std::string> nameClusters(const Dataset& data, const PreparedData& prepared, const Graph& graph,
                                      std::span<const Index> of, const Progress& progress = {});

} // namespace driftmap

// Short names for clusters, from what sets each apart.
#pragma once

#include "engine/dataset/dataset.h"

namespace driftmap {

/// `of` has each point's cluster, numbered by falling size. A network's are named after their best-connected members in
/// `graph`, and a table's by the telling words of its text, or else by its genes or features.
std::vector<std::string> nameClusters(const Dataset& data, const Graph& graph, std::span<const Index> of,
                                      const Progress& progress = {});

} // namespace driftmap

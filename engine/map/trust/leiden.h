// Communities of a graph, by the Leiden algorithm (Traag, Waltman and van Eck, 2019).
#pragma once

#include "engine/base/core/graph.h"
#include "engine/base/core/progress.h"

namespace driftmap {

/// Each node's community under modularity, numbered from 0 by falling size. A higher resolution gives more of them.
std::vector<Index> leidenCommunities(const Graph& graph, double resolution, std::uint64_t seed,
                                     const Progress& progress = {});

/// The same groups, numbered from 0 by falling size. `of` has numbers below its own length.
std::vector<Index> numberedBySize(std::span<const Index> of);

} // namespace driftmap

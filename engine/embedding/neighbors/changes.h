// Which of its neighbors each point keeps from one data set to another.
#pragma once

#include "engine/embedding/neighbors/search.h"

namespace driftmap {

/// A network's edges, or else lists in a space. Neighbors that were given have no space to be measured in.
struct Neighborhoods {
    const Graph* network = nullptr;
    const NeighborLists* lists = nullptr;
    const Space* space = nullptr;
};

/// By the later points, and among those that both data sets have.
struct NeighborChanges {
    std::vector<float> moved; ///< the share of its neighbors that changed. NaN if it is new, or has none to compare
    Graph lost;
    Graph gained;
};

/// `predecessors` has each later point's earlier one, or noPoint. What an approximate search has merely missed on one
/// side is no change.
NeighborChanges compareNeighbors(const Neighborhoods& earlier, const Neighborhoods& later,
                                 std::span<const Index> predecessors, const Progress& progress = {});

} // namespace driftmap

// How far a row's neighbors in the data contradict its label.
#pragma once

#include "engine/embedding/neighbors/lists.h"
#include "engine/map/cells/classes.h"

namespace driftmap {

/// A row's 15 nearest vote with their labels, and so do the rows that have it among theirs, the nearer with more
/// weight. In a network its edges vote, by their weights. Rows without a label do not vote.
struct Doubts {
    static constexpr Index none = ~Index{0};

    /// The share of the votes that go against the row's label, and slightly less if those disagree. NaN for a row that
    /// has no label, or no votes.
    std::vector<double> scores;
    std::vector<Index> likely; ///< the class that wins, or `none` if there are no votes

    /// A class that is too small to fill a row's list counts in proportion to the votes that it could get.
    Doubts(const Classes& labels, const NeighborLists& neighbors, const Progress& progress = {});
    Doubts(const Classes& labels, const Graph& network, const Progress& progress = {});
};

} // namespace driftmap

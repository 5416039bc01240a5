// Weighted lists of neighbors in compressed rows.
#pragma once

#include "engine/core/random.h"

#include <vector>

namespace driftmap {

/// Point i's edges are [offsets[i], offsets[i + 1]). An undirected edge is stored at both of its ends.
struct Graph {
    std::vector<std::size_t> offsets{0};
    std::vector<Index> targets;
    std::vector<float> weights;

    std::size_t size() const { return offsets.size() - 1; }
    std::size_t edgeCount(std::size_t i) const { return offsets[i + 1] - offsets[i]; }

    void add(Index target, float weight) {
        targets.push_back(target);
        weights.push_back(weight);
    }
    /// Ends the list of the point that is being added.
    void endPoint() { offsets.push_back(targets.size()); }

    /// Each point's sum of weights.
    std::vector<float> degrees() const;
    /// The connected components, largest first, each in breadth-first order.
    std::vector<std::vector<Index>> components() const;
};

/// The parts' lists, one after another.
Graph concatenated(const std::vector<Graph>& parts);

} // namespace driftmap

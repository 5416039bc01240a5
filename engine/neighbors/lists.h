// Each point's nearest others.
#pragma once

#include "engine/neighbors/nearest_candidates.h"

#include <span>

namespace driftmap {

/// `k` for each point, nearest first, never the point itself.
struct NeighborLists {
    std::size_t k = 0;
    std::vector<Index> indices;
    std::vector<float> distances;

    NeighborLists() = default;
    NeighborLists(std::size_t points, std::size_t each) : k(each), indices(points * each), distances(points * each) {}

    std::size_t size() const { return k == 0 ? 0 : indices.size() / k; }
    std::span<const Index> of(std::size_t i) const { return std::span(indices).subspan(i * k, k); }

    void set(std::size_t i, NearestCandidates& found) {
        found.finish();
        for (std::size_t rank = 0; rank < std::min(k, found.size()); ++rank) {
            indices[i * k + rank] = found.index(rank);
            distances[i * k + rank] = found.rankingDistance(rank);
        }
    }
};

} // namespace driftmap

// Each point's nearest others.
#pragma once

#include "engine/embedding/neighbors/nearest_candidates.h"
#include "engine/embedding/table/numeric_data.h"

#include <algorithm>
#include <limits>
#include <span>

namespace driftmap {

/// `k` for each point, nearest first, never the point itself. A point that has fewer neighbors fills its list with
/// other points, at the distance `unrelated`.
struct NeighborLists {
    static constexpr float unrelated = NumericData::noNeighbor;

    std::size_t k = 0;
    Buffer<Index> indices;
    Buffer<float> distances;

    NeighborLists() = default;
    NeighborLists(std::size_t points, std::size_t each) : k(each), indices(points * each), distances(points * each) {
        parallelEach(points, [this](std::size_t i) {
            std::fill_n(indices.data() + i * k, k, 0);
            std::fill_n(distances.data() + i * k, k, 0.0F);
        });
    }

    std::size_t size() const { return k == 0 ? 0 : indices.size() / k; }
    std::span<const Index> of(std::size_t i) const { return std::span(indices).subspan(i * k, k); }
    float farthest(std::size_t i) const { return distances[(i + 1) * k - 1]; }
    /// The list without its filling, and no longer than `most`.
    std::span<const Index> related(std::size_t i, std::size_t most = std::dynamic_extent) const {
        std::size_t count = std::min(k, most);
        while (count > 0 && distances[i * k + count - 1] == unrelated)
            --count;
        return of(i).first(count);
    }
    /// Makes those unrelated that are at `limit` or beyond, give or take a float's rounding.
    void disconnectFrom(double limit) {
        for (float& distance : distances)
            distance = distance >= limit * (1 - 2e-6) ? unrelated : distance;
    }
    /// How many points have no neighbor at all.
    std::size_t loneCount() const {
        std::size_t count = 0;
        for (std::size_t i = 0; i < size(); ++i)
            count += distances[i * k] == unrelated ? 1 : 0;
        return count;
    }

    void set(std::size_t i, NearestCandidates& found) {
        found.finish();
        for (std::size_t rank = 0; rank < std::min(k, found.size()); ++rank) {
            indices[i * k + rank] = found.index(rank);
            distances[i * k + rank] = found.rankingDistance(rank);
        }
    }
};

} // namespace driftmap

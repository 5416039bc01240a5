// Vector kernels in which sixteen points, one to a lane, go through their partners together.
#pragma once

#include "engine/base/kernels/pairs.h"

namespace driftmap {

constexpr std::size_t sliceWidth = 16;

/// A graph in slices of sixteen points. Each step of a slice has one edge of each, or else an edge of no weight.
struct SlicedEdges {
    std::vector<std::size_t> offsets{0}; ///< of each slice, in edges
    Buffer<Index> targets;
    Buffer<float> weights;
};

/// A point, or the points of a cell as one.
struct alignas(16) Body {
    Vector3 at;
    float mass;
};

/// Slices [begin, end).
void sumSlices(const PairLaw& law, const PackedPoints& points, const SlicedEdges& edges, std::size_t begin,
               std::size_t end, PairSums& sums);

/// Slice s has bodies 16 s to 16 s + 15, and is acted on by those and by the ones in its list. The sums count the
/// masses of both. `offsets` has one entry more than there are slices, which begin with `first`.
void sumBodies(const PairLaw& law, const Body* bodies, std::span<const Index> offsets, const Index* lists,
               std::size_t first, PairSums& sums);

} // namespace driftmap

// Arranges discs so that none overlaps another.
#pragma once

#include "engine/base/core/layout.h"

namespace driftmap {

/// The search for room is cubic. Discs beyond these, which are the smallest, go in rings.
constexpr std::size_t mostPacked = 300;

/// The position `step` along a sunflower's spiral, on which neighbors lie about `pitch` apart.
Vector3 onSpiral(const Vector3& center, float pitch, std::size_t step);

/// Centers for discs of the given radii, largest first. Each lands as near to where it is `wished` as there is room.
Layout packDiscs(std::span<const float> radii, const Layout& wished);

/// Arranges all discs but the first, which go from large to small, in centered rows from y = 0 down. Returns their
/// height.
float packInRows(std::span<const float> radii, float width, Layout& centers);

} // namespace driftmap

// Places discs so that none overlaps another.
#pragma once

#include "engine/core/layout.h"

namespace driftmap {

/// The search for room is cubic. Discs beyond these, which are the smallest, go in rings.
constexpr std::size_t mostPacked = 300;

/// Centers for discs of the given radii, largest first. Each lands as near to where it is `wished` as there is room.
Layout packDiscs(std::span<const float> radii, const Layout& wished);

/// Places the discs from `first` on, which go from large to small, side by side in rings beyond the radius `reach`.
void packInRings(std::span<const float> radii, std::size_t first, float reach, Layout& centers);

} // namespace driftmap

// Places discs so that none overlaps another.
#pragma once

#include "engine/core/layout.h"

namespace driftmap {

/// Centers for discs of the given radii, largest first. Each lands as near to where it is `wished` as there is room.
Layout packDiscs(std::span<const float> radii, const Layout& wished);

} // namespace driftmap

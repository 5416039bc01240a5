// The user's choices about how maps are drawn.
#pragma once

#include "engine/core/random.h"

#include <optional>

namespace driftmap {

enum class ForcePart { Attraction, Repulsion, Net };

struct Look {
    std::optional<ForcePart> overlay;
    double overlayOpacity = 0.85;
    bool arrows = false;
    std::optional<Index> focus; ///< the point that was clicked

    bool needsForces() const { return overlay || focus; }
};

} // namespace driftmap

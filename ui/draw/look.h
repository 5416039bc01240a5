// The user's choices about how maps are drawn.
#pragma once

#include "engine/core/random.h"
#include "engine/settings/settings.h"

#include <optional>

namespace driftmap {

enum class ForcePart { Attraction, Repulsion, Net };

struct Look {
    std::optional<ForcePart> overlay;
    double overlayOpacity = 0.85;
    bool arrows = false;
    bool edges = false;
    bool names = false;
    std::optional<Index> focus; ///< the point that was clicked

    /// Edges and names start out on for a graph, and off for a table.
    void suit(DataKind kind) { edges = names = kind == DataKind::Graph; }
    bool needsForces() const { return overlay || focus; }
};

} // namespace driftmap

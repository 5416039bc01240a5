// The points that stand for a large map while it moves.
#pragma once

#include "ui/draw/scene.h"

namespace driftmap {

/// A random part of the points in view, and the same one from frame to frame. Those that stand out are counted apart,
/// so that a small selection is whole.
struct Draft {
    static constexpr std::size_t mostPoints = 80'000;

    std::vector<Index> points; ///< in the order of drawing
    double share = 1;          ///< of the ordinary points in view

    Draft(const Scene& scene, QSizeF size);
};

} // namespace driftmap

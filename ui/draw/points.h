// Where a scene's points go, and how each looks.
#pragma once

#include "ui/draw/dots.h"
#include "ui/draw/scene.h"

namespace driftmap {

/// Of a point of the usual size, in a view of this size. Few points are large, and many are small. They grow as one
/// zooms in. `share` is how much of the map is drawn.
double dotRadius(const Scene& scene, QSizeF size, double share = 1);

/// In the order of drawing: shuffled in a flat map, and from back to front in space, where distance shrinks and fades
/// them. With a selection, the others are faint and lie beneath. Where many pile up, they are
/// shaded.
Buffer<Dot> placeDots(const Scene& scene, QSizeF size, double resolution, const Theme& theme = {});

} // namespace driftmap

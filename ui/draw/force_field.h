// What an overlay shows in a view, worked out afresh for each picture, so that it is sharp at any zoom.
#pragma once

#include "ui/draw/color_bar.h"
#include "ui/draw/grid.h"
#include "ui/draw/scene.h"

namespace driftmap {

struct ForceField {
    ColorScale scale{};
    Grid values;
    Grid x; ///< these two are the force, in the view's directions, if it has a direction
    Grid y;
    bool flows = false;
    bool well = false;     ///< the values are a loss above its least, and are drawn with contours
    QList<QLineF> edges{}; ///< the most stretched
};

/// The scene must have forces and an overlay. A map in space is cut at the depth of the chosen point, or of its center.
ForceField forceFieldOf(const Scene& scene, QSizeF size);

} // namespace driftmap

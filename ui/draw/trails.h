// A map over times, at one of them or between two.
#pragma once

#include "ui/draw/scene.h"

namespace driftmap {

/// With each thing on its way from one time to the next. Those that have a selected or focused row at any time stand
/// out.
Scene atItsTime(Scene scene);

/// The time's name, large and faint behind the points.
void paintTime(const Canvas& canvas, const Scene& scene);

/// Where the things that stand out have been, and their names if they are few. `scene` is from atItsTime, and `places`
/// is the layout that it had before.
void paintTrails(const Canvas& canvas, const Scene& scene, const Layout& places);

} // namespace driftmap

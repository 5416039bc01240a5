// Marks at a map's edge for the few points that its frame leaves out.
#pragma once

#include "ui/draw/scene.h"

namespace driftmap {

/// Nothing is marked in a view that is zoomed in or moved aside.
void paintStrays(const Canvas& canvas, const Scene& scene);

} // namespace driftmap

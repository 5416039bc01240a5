// A ruler in the kernel's units, which shows the growth that the camera hides.
#pragma once

#include "ui/draw/scene.h"

namespace driftmap {

/// The longest of 1, 2 and 5 times a power of ten that is at most `most`.
double roundLength(double most);

/// In the lower left corner, or the lower right one if `taken` lies there.
void paintScaleBar(const Canvas& canvas, const Camera& camera, const QRectF& taken);

} // namespace driftmap

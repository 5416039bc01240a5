// A field of forces under the points, and its key over them.
#pragma once

#include "ui/draw/force_field.h"

namespace driftmap {

void paintField(const Canvas& canvas, const ForceField& field, const Look& look);
void paintFieldKey(const Canvas& canvas, const Scene& scene, const ColorScale& scale);
/// The corner in which it covers the fewest points, once they rest.
QRectF fieldKeyRect(const Scene& scene, QSizeF size);

} // namespace driftmap

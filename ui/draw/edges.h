// A map's edges, under its points.
#pragma once

#include "ui/draw/scene.h"

namespace driftmap {

/// Heavier edges are darker, and many are fainter than few. Of a vast number, an even sample is drawn.
void forEachEdge(const Scene& scene, QSizeF size, const Theme& theme,
                 const std::function<void(QPointF, QPointF, QRgb)>& draw);

} // namespace driftmap

// Single points' and pairs' marks, over the map.
#pragma once

#include "ui/draw/scene.h"

namespace driftmap {

void paintArrow(QPainter& painter, QPointF from, QPointF along, const QColor& color, double width);

/// The focused point's edges, and its two forces if the scene has them.
void paintFocus(const Canvas& canvas, const Scene& scene);

void paintLitPairs(const Canvas& canvas, const Scene& scene);

} // namespace driftmap

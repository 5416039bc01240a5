// Makes up for what Qt's SVG generator lacks: it writes no clipping and no font that browsers know, and passes on
// characters that XML forbids.
#pragma once

#include <QByteArray>
#include <QPainter>

namespace driftmap {

/// Each leaves a mark in an SVG that is being painted, and does nothing on other devices.
void beginSvgClip(QPainter& painter, const QRectF& rect);
void endSvgClip(QPainter& painter);

/// Turns the marks into clip paths, and makes the text well-formed.
QByteArray finishedSvg(const QByteArray& generated);

} // namespace driftmap

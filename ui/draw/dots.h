// Blends antialiased, translucent discs straight into an image, many times faster than QPainter.
#pragma once

#include <QImage>
#include <span>
#include <vector>

namespace driftmap {

struct Dot {
    float x;
    float y;
    float radius;
    QRgb color; ///< with its opacity, and not premultiplied
};

/// In the order given, and in the pixels of `image`, which is premultiplied ARGB.
void blendDots(QImage& image, std::span<const Dot> dots);

/// An antialiased hairline, cut off at the image's edges.
void blendLine(QImage& image, QPointF from, QPointF to, QRgb color);

} // namespace driftmap

// The bar that explains a scale of colors.
#pragma once

#include "engine/map/view/color_scale.h"
#include "ui/draw/picture.h"

namespace driftmap {

constexpr double colorBarHeight = 44;

/// Where the colors lie on a canvas of this width.
QRectF colorBarRect(double width, const ColorScale& scale);
/// The title, the bar and its values, across the canvas.
void paintColorBar(const Canvas& canvas, const ColorScale& scale);

inline QString numberText(double value) {
    return qtText(shortNumber(value));
}

} // namespace driftmap

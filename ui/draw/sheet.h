// The blank sheet that a figure's style asks for.
#pragma once

#include "engine/map/view/figure_style.h"
#include "ui/draw/picture.h"

namespace driftmap {

/// In a drawing's units, in which the usual type has the size 11. Its height is 0 if that is left to the picture. A
/// size in pixels counts as having the area of 180 × 135 mm.
QSizeF canvasSizeOf(const FigureStyle& style);

/// A picture with nothing to paint yet. `fittingHeight` is in units, for a size that has none.
Picture sheetOf(const FigureStyle& style, double fittingHeight, const Theme& screen = {});

/// The style's font if it is installed, or else Arial or its like, or else nothing.
QString fontFamilyOf(const FigureStyle& style);

} // namespace driftmap

// Names on the map, none of which overlaps another.
#pragma once

#include "ui/draw/scene.h"

namespace driftmap {

struct Name {
    QString text;
    QRectF box;
    QFont font;
};

/// Classes come first, the largest before the others. Then the most important points in view get theirs first, so
/// zooming in reveals more.
std::vector<Name> placeNames(const Scene& scene, QSizeF size);

} // namespace driftmap

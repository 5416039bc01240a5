// Names on the map, beside what they name, and never over each other.
#pragma once

#include "ui/draw/scene.h"

namespace driftmap {

struct Name {
    QString text;
    QRectF box;
    QFont font;
    std::optional<QRgb> color{};
};

/// Classes come first, the largest before the others. Then the most important points in view get theirs first, so
/// zooming in reveals more.
std::vector<Name> placeNames(const Scene& scene, QSizeF size);

} // namespace driftmap

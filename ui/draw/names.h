// Names on the map, on or beside what they name, and never over each other.
#pragma once

#include "ui/draw/scene.h"

namespace driftmap {

struct Name {
    QString text;
    QRectF box;
    QFont font;
    std::optional<QRgb> color{};
    std::optional<Index> ofClass{};
    QPointF anchor{};               ///< the middle of its group
    std::optional<QLineF> leader{}; ///< to its group, unless that is nearer to it than any other
    bool onPlate = false;           ///< since it lies over points
};

/// At most twenty classes get one, those with most points in view first. Zooming in adds the finer clusters within
/// them. Then the most important points in view get theirs. A class of one row gets none. While the map moves, a name
/// rides on its group and has no leader.
std::vector<Name> placeNames(const Scene& scene, QSizeF size);

void paintNames(const Canvas& canvas, const std::vector<Name>& names);

/// The length in a view by which ColorStyle::Class::nameOffset is measured.
double mapRadiusIn(const Scene& scene, QSizeF size);

} // namespace driftmap

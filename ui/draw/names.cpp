#include "ui/draw/names.h"

namespace driftmap {

namespace {

/// Tries above the point and then below it.
void tryToPlace(std::vector<Name>& placed, const QString& text, const QFont& font, QPointF at, double clearance,
                const QRectF& view) {
    for (const double side : {-1, 1}) {
        const QRectF box = Canvas::tagBox(at + QPointF(0, side * clearance), text, font);
        const auto collides = [&](const Name& other) { return other.box.adjusted(-3, -2, 3, 2).intersects(box); };
        if (view.contains(box) && std::ranges::none_of(placed, collides)) {
            placed.push_back({text, box, font});
            return;
        }
    }
}

} // namespace

std::vector<Name> placeNames(const Scene& scene, QSizeF size) {
    std::vector<Name> placed;
    const Projection project(scene.camera, size);
    const QRectF view({}, size);
    const auto most = std::size_t(size.width() * size.height() / 11'000);
    const QFont font = drawingFont(11);
    std::size_t tried = 0;
    for (const Index i : scene.coloring->ranked) {
        if (!scene.look.names || placed.size() >= most || tried >= 6 * most)
            break;
        const QPointF at = project.point(scene.layout->at(i));
        if (!view.contains(at))
            continue;
        ++tried;
        const double radius = dotRadius(scene, size) * (scene.coloring->sizes.empty() ? 1 : scene.coloring->sizes[i]);
        tryToPlace(placed, qtText(scene.data->id(scene.data->rows[i])).simplified(), font, at, radius + 7, view);
    }
    return placed;
}

} // namespace driftmap
